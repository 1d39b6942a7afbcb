
// Programs that import a Polygon package bring a testlib.h of their own, which speaks their protocol.
#undef main
#if __has_include("testlib.h")
#include "testlib.h"

static std::string rest_of(InStream &stream) {
    std::string text;
    while (!stream.eof()) text += stream.readChar();
    return text;
}

int main(int argc, char **argv) {
    registerTestlibCmd(argc, argv);
    static const TResult RESULTS[] = {_ok, _wa, _pe, _fail};
    Decision decision = compare_texts(rest_of(ouf), rest_of(ans));
    quit(RESULTS[decision.code], decision.message);
}
#else
int main(int argc, char **argv) { return main_without_testlib(argc, argv); }
#endif
