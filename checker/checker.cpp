// This is the checker of main.rs in C++, for judges that have no Rust. It is called as
// `checker INPUT OUTPUT ANSWER`, and has testlib's exit codes and messages. The output must be the
// answer's one integer, written plainly.

#include <cstdio>
#include <cstdlib>
#include <cstring>

struct Decision {
    // The code is 0 for accepted, 1 for wrong, 2 for malformed and 3 for a fault of the jury.
    int code;
    char message[96];
};

// Gives the next byte or EOF. A file that could not be opened counts as empty.
struct FileBytes {
    FILE *file;
    int operator()() const { return file ? std::getc(file) : EOF; }
};

static bool is_space(int byte) { return byte > 0 && std::strchr(" \t\n\r\f", byte); }

// Returns true if the file holds one plain 64-bit integer, with any white space around it.
template <class Bytes> static bool read_integer(Bytes next, long long &value) {
    const size_t MAX_BYTES = 64 << 20;
    char token[32] = "", printed[32];
    size_t length = 0, size = 0;
    for (int byte, before = ' '; (byte = next()) != EOF; before = byte) {
        if (++size > MAX_BYTES) return false;
        if (is_space(byte)) continue;
        if ((length > 0 && is_space(before)) || length + 1 == sizeof token) return false;
        token[length++] = static_cast<char>(byte);
        bool is_byte_order_mark = size == 3 && std::memcmp(token, "\xEF\xBB\xBF", 3) == 0;
        if (is_byte_order_mark) length = 0;
    }
    token[length] = '\0';
    // Printing the value back refuses `+5`, `05`, `-0` and an overflow.
    value = std::strtoll(token, NULL, 10);
    std::snprintf(printed, sizeof printed, "%lld", value);
    return std::strlen(printed) == length && std::strcmp(printed, token) == 0;
}

template <class Bytes> static Decision decide(Bytes output, Bytes answer) {
    const Decision BAD_ANSWER = {3, "the answer file does not hold one plain integer"};
    const Decision MALFORMED = {2, "expected one plain 64-bit integer"};
    long long expected = 0, found = 0;
    if (!read_integer(answer, expected)) return BAD_ANSWER;
    if (!read_integer(output, found)) return MALFORMED;
    Decision decision = {found == expected ? 0 : 1, ""};
    std::snprintf(decision.message, sizeof decision.message, "expected %lld, found %lld", expected,
                  found);
    return decision;
}

int main(int argc, char **argv) {
    static const char *const WORDS[] = {"ok", "wrong answer", "wrong output format", "FAIL"};
    Decision decision = {3, "expected INPUT OUTPUT ANSWER, and an answer that can be read"};
    if (argc >= 4) {
        FileBytes output = {std::fopen(argv[2], "rb")}, answer = {std::fopen(argv[3], "rb")};
        if (answer.file) decision = decide(output, answer);
    }
    std::fprintf(stderr, "%s %s\n", WORDS[decision.code], decision.message);
    return decision.code;
}
