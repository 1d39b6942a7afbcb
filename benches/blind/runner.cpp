// This file is linked into every solver, and wraps its `main`.
//
// Normally the solver runs once, and fails if it needs more than a second or 256 MiB.
//
// If POOL names a file of records `ANSWER BOARD;`, the solver is called on board after board from
// the index FIRST on, which is a hundred times as fast as a process for each. Its globals and its
// heap are put back before each call. The runner prints the index of the first board that goes
// wrong, or nothing if the pool or the time runs out.
#include <csetjmp>
#include <csignal>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <ext/stdio_sync_filebuf.h>
#include <iostream>
#include <new>
#include <sys/time.h>
#include <unistd.h>

extern "C" {
int __real_main();
[[noreturn]] void __real_exit(int);
bool __real__ZNSt8ios_base15sync_with_stdioEb(bool);
extern char __data_start, _end;
}

constexpr size_t MEMORY_LIMIT = 256 << 20;
constexpr long TICKS_PER_SECOND = 4;
constexpr long TICKS_FOR_POOL = 6;

// The runner's own state is thread-local, so that putting back the globals does not touch it.
static thread_local char *heap;
static thread_local size_t heap_used;
static thread_local volatile long ticks, tick_at_start, board_index;
static thread_local jmp_buf solver_exited;

static bool is_pool_run() {
    static const bool result = getenv("POOL");
    return result;
}

// In a pool run the heap only grows, so that it can be put back by resetting one number.
void *operator new(size_t size) {
    if (!is_pool_run()) {
        if (void *block = malloc(size)) return block;
        throw std::bad_alloc();
    }
    if (!heap) heap = static_cast<char *>(malloc(MEMORY_LIMIT));
    size = (size + 15) / 16 * 16;
    if ((heap_used += size) > MEMORY_LIMIT) abort();
    return heap + heap_used - size;
}
void operator delete(void *block) noexcept {
    if (!is_pool_run()) free(block);
}
void operator delete(void *block, size_t) noexcept { operator delete(block); }

// `exit` and `std::ios::sync_with_stdio` must not end or rewire a pool run.
extern "C" void __wrap_exit(int code) {
    if (is_pool_run()) longjmp(solver_exited, 1);
    __real_exit(code);
}
extern "C" bool __wrap__ZNSt8ios_base15sync_with_stdioEb(bool sync) {
    return is_pool_run() || __real__ZNSt8ios_base15sync_with_stdioEb(sync);
}

static void check_peak_memory() {
    char status[4096] = {};
    if (FILE *file = fopen("/proc/self/status", "r")) {
        status[fread(status, 1, sizeof status - 1, file)] = 0;
        fclose(file);
    }
    if (strtoul(strstr(status, "VmHWM:") + 6, nullptr, 10) * 1024 > MEMORY_LIMIT) _exit(1);
}

static void report_board(int) {
    dprintf(1, "%ld", board_index);
    _exit(0);
}

static void on_tick(int) {
    ticks = ticks + 1;
    if (ticks - tick_at_start > TICKS_PER_SECOND) report_board(0);
}

static void report_crashes() {
    const stack_t spare = {malloc(1 << 16), 0, 1 << 16};
    sigaltstack(&spare, nullptr);
    struct sigaction crash = {};
    crash.sa_handler = report_board;
    crash.sa_flags = SA_ONSTACK;
    for (int number : {SIGSEGV, SIGABRT, SIGFPE, SIGBUS, SIGILL, SIGTRAP}) {
        sigaction(number, &crash, nullptr);
    }
}

static bool prints(long answer, char *board, size_t length) {
    char printed[64] = {}, *end;
    stdin = fmemopen(board, length, "r");
    stdout = fmemopen(printed, sizeof printed - 1, "w");
    __gnu_cxx::stdio_sync_filebuf<char> in(stdin), out(stdout);
    std::cin.rdbuf(&in);
    std::cout.rdbuf(&out);
    if (!setjmp(solver_exited)) __real_main();
    fclose(stdin);
    fclose(stdout);
    return strtol(printed, &end, 10) == answer && end != printed;
}

[[noreturn]] static void run_pool() {
    report_crashes();
    signal(SIGPROF, on_tick);
    const timeval tick = {0, 1000000 / TICKS_PER_SECOND};
    const itimerval timer = {tick, tick};
    setitimer(ITIMER_PROF, &timer, nullptr);

    FILE *pool = fopen(getenv("POOL"), "r");
    const long first = atol(getenv("FIRST"));
    const size_t globals = uintptr_t(&_end) - uintptr_t(&__data_start), heap_at_start = heap_used;
    char *saved = static_cast<char *>(malloc(globals + heap_at_start));
    memcpy(saved, &__data_start, globals);
    memcpy(saved + globals, heap, heap_at_start);

    char *record = nullptr, *board;
    size_t room = 0;
    for (long index = 0; ticks < TICKS_FOR_POOL && getdelim(&record, &room, ';', pool) > 0; ++index) {
        if (index < first) continue;
        board_index = index;
        tick_at_start = ticks;
        memcpy(&__data_start, saved, globals);
        memcpy(heap, saved + globals, heap_used = heap_at_start);
        const long answer = strtol(record, &board, 10);
        if (!prints(answer, board + 1, strlen(board) - 2)) report_board(0);
    }
    _exit(0);
}

extern "C" int __wrap_main() {
    if (is_pool_run()) run_pool();
    const itimerval second = {{0, 0}, {1, 0}};
    setitimer(ITIMER_PROF, &second, nullptr);
    atexit(check_peak_memory);
    return __real_main();
}
