// `checker INPUT OUTPUT ANSWER`, with testlib's exit codes and messages. The output must have the
// answer's tokens, with any white space between them.

#include <cstdio>
#include <string>

struct Decision {
    // 0 accepted, 1 wrong, 3 a fault of the jury.
    int code;
    std::string message;
};

// Empty at the end of the text.
static std::string next_token(const std::string &text, size_t &at) {
    static const char SPACE[] = " \t\n\r\f";
    size_t first = text.find_first_not_of(SPACE, at);
    if (first == std::string::npos) return "";
    at = text.find_first_of(SPACE, first);
    return text.substr(first, at - first);
}

static Decision compare_texts(const std::string &output, const std::string &answer) {
    size_t in_output = 0, in_answer = 0;
    for (long number = 1;; number++) {
        std::string found = next_token(output, in_output);
        if (found != next_token(answer, in_answer)) {
            Decision wrong = {1, "token " + std::to_string(number) + " differs"};
            return wrong;
        }
        if (found.empty()) {
            Decision right = {0, "the tokens are the same"};
            return right;
        }
    }
}

static bool read_text(const char *path, std::string &text) {
    FILE *file = std::fopen(path, "rb");
    if (!file) return false;
    char block[4096];
    while (size_t size = std::fread(block, 1, sizeof block, file)) text.append(block, size);
    std::fclose(file);
    return true;
}

int main(int argc, char **argv) {
    std::string output, answer;
    if (argc < 4 || !read_text(argv[3], answer)) {
        std::fprintf(stderr, "FAIL expected INPUT OUTPUT ANSWER, and an answer that can be read\n");
        return 3;
    }
    // An output that cannot be read counts as empty.
    read_text(argv[2], output);
    Decision decision = compare_texts(output, answer);
    std::fprintf(stderr, "%s %s\n", decision.code ? "wrong answer" : "ok", decision.message.c_str());
    return decision.code;
}
