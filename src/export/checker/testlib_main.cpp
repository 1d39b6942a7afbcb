
// Programs that import a Polygon package bring a testlib.h of their own, which speaks their
// protocol.
#undef main
#if __has_include("testlib.h")
#include "testlib.h"

struct StreamBytes {
    InStream &stream;
    int operator()() const { return stream.eof() ? EOF : stream.readChar() & 255; }
};

int main(int argc, char **argv) {
    registerTestlibCmd(argc, argv);
    static const TResult RESULTS[] = {_ok, _wa, _pe, _fail};
    Decision decision = decide(StreamBytes{ouf}, StreamBytes{ans});
    quit(RESULTS[decision.code], decision.message);
}
#else
int main(int argc, char **argv) { return main_without_testlib(argc, argv); }
#endif
