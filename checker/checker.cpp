// The checker of main.rs in C++, for judges that have no Rust: `checker INPUT OUTPUT ANSWER`, with
// testlib's exit codes and messages. The output must be the answer's one integer, written plainly.

#include <cstdio>
#include <cstdlib>
#include <string>

struct Decision {
    // 0 accepted, 1 wrong, 2 malformed, 3 a fault of the jury.
    int code;
    std::string message;
};

static const size_t MAX_BYTES = 64 << 20;
static const char SPACE[] = " \t\n\r\f";

// The file's only token, or an empty string unless that is a plain 64-bit integer.
static std::string only_integer(const std::string &text) {
    size_t after_mark = text.compare(0, 3, "\xEF\xBB\xBF") == 0 ? 3 : 0;
    size_t first = text.find_first_not_of(SPACE, after_mark);
    if (text.size() > MAX_BYTES || first == std::string::npos) return "";
    std::string token = text.substr(first, text.find_last_not_of(SPACE) + 1 - first);
    // Printing the value back refuses `+5`, `05`, `-0`, an overflow and a second token.
    char printed[32];
    std::snprintf(printed, sizeof printed, "%lld", std::strtoll(token.c_str(), NULL, 10));
    return token == printed ? token : "";
}

static Decision compare_texts(const std::string &output, const std::string &answer) {
    std::string expected = only_integer(answer), found = only_integer(output);
    Decision decision = {0, "the answer is " + found};
    if (expected.empty()) {
        decision.code = 3;
        decision.message = "the answer file does not hold one plain integer";
    } else if (found.empty()) {
        decision.code = 2;
        decision.message = "expected one plain 64-bit integer";
    } else if (found != expected) {
        decision.code = 1;
        decision.message = "expected " + expected + ", found " + found;
    }
    return decision;
}

// A file that cannot be read counts as empty.
static std::string file_text(const char *path) {
    std::string text;
    FILE *file = std::fopen(path, "rb");
    if (!file) return text;
    char block[4096];
    while (size_t size = text.size() > MAX_BYTES ? 0 : std::fread(block, 1, sizeof block, file)) {
        text.append(block, size);
    }
    std::fclose(file);
    return text;
}

int main(int argc, char **argv) {
    static const char *const WORDS[] = {"ok", "wrong answer", "wrong output format", "FAIL"};
    Decision decision = {3, "usage: checker INPUT OUTPUT ANSWER"};
    if (argc >= 4) decision = compare_texts(file_text(argv[2]), file_text(argv[3]));
    std::fprintf(stderr, "%s %s\n", WORDS[decision.code], decision.message.c_str());
    return decision.code;
}
