// This checker accepts an output that has the answer's tokens, with any white space between them.
// It is called as `checker INPUT OUTPUT ANSWER`, and uses testlib's exit codes and messages.

#include <cstdio>
#include <cstring>

struct Decision {
    // The code is 0 for accepted, 1 for wrong, 2 for malformed, and 3 for a fault of the jury.
    int code;
    char message[96];
};

// Gives the next byte or EOF. A file that could not be opened counts as empty.
struct FileBytes {
    FILE *file;
    int operator()() const { return file ? std::getc(file) : EOF; }
};

static bool is_space(int byte) { return byte > 0 && std::strchr(" \t\n\r\f", byte); }

// Returns the next byte that is not white space, or EOF. `skipped` tells whether space came first.
template <class Bytes> static int after_space(Bytes &next, bool &skipped) {
    int byte = next();
    skipped = is_space(byte);
    while (is_space(byte)) byte = next();
    return byte;
}

template <class Bytes> static Decision decide(Bytes output, Bytes answer) {
    const Decision RIGHT = {0, "the tokens are the same"}, WRONG = {1, "the tokens differ"};
    for (bool is_first = true;; is_first = false) {
        bool found_space, expected_space;
        int found = after_space(output, found_space);
        if (found != after_space(answer, expected_space)) return WRONG;
        if (found == EOF) return RIGHT;
        if (found_space != expected_space && !is_first) return WRONG;
    }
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
