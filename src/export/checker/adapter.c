/* Lets a program with testlib's arguments and exit codes speak a judge's protocol. It runs before
 * the program's own `main`, and is both C and C++. One of ADAPT_KATTIS, ADAPT_CMS, ADAPT_MESSAGES and
 * ADAPT_VALIDATOR says which protocol. */

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#if defined(ADAPT_VALIDATOR)
static void adapter_start(char **argv) { (void)argv; }
static int adapter_end(int code) { return code == 0 || code == 42 ? 42 : 43; }

#elif defined(ADAPT_KATTIS)
/* Kattis passes INPUT ANSWER FEEDBACK_FOLDER and the output on stdin. It expects exit 42 or 43. */
static char adapter_output[4096];

static void adapter_start(char **argv) {
    char block[4096];
    ssize_t size;
    int file;
    if (!argv[1] || !argv[2] || !argv[3]) _exit(1);
    snprintf(adapter_output, sizeof adapter_output, "%s/outputXXXXXX", argv[3]);
    if ((file = mkstemp(adapter_output)) < 0) _exit(1);
    while ((size = read(0, block, sizeof block)) != 0) {
        if (size < 0 || write(file, block, (size_t)size) != size) _exit(1);
    }
    close(file);
    snprintf(block, sizeof block, "%s/judgemessage.txt", argv[3]);
    if ((file = open(block, O_WRONLY | O_CREAT | O_TRUNC, 0666)) < 0) _exit(1);
    dup2(file, 1);
    dup2(file, 2);
    argv[3] = argv[2];
    argv[2] = adapter_output;
}

static int adapter_end(int code) {
    unlink(adapter_output);
    return code == 0 ? 42 : code == 1 || code == 2 ? 43 : 1;
}

#else
/* These judges read what is printed, so the program's own words must not reach them. */
static int adapter_stdout, adapter_stderr;

static void adapter_start(char **argv) {
    int nowhere = open("/dev/null", O_WRONLY);
    adapter_stdout = dup(1);
    adapter_stderr = dup(2);
    if (nowhere < 0 || dup2(nowhere, 1) < 0 || dup2(nowhere, 2) < 0) _exit(3);
    if (!argv[1] || !argv[2] || !argv[3]) _exit(3);
#if defined(ADAPT_CMS)
    /* CMS passes INPUT ANSWER OUTPUT, so the last two arguments change places. */
    char *answer = argv[2];
    argv[2] = argv[3];
    argv[3] = answer;
#endif
}

static int adapter_end(int code) {
    if (code < 0 || code > 2) return 3;
#if defined(ADAPT_CMS)
    dprintf(adapter_stdout, "%s\n", code == 0 ? "1.0" : "0.0");
    dprintf(adapter_stderr, "translate:%s\n", code == 0 ? "success" : "wrong");
    return 0;
#else
    dprintf(adapter_stderr, "%s\n", code == 0 ? "ok accepted" : "wrong answer rejected");
    return code;
#endif
}
#endif

static void adapter_exit(int code, void *unused) {
    (void)unused;
    fflush(NULL);
    _exit(adapter_end(code));
}

__attribute__((constructor(101))) static void adapter_main(int argc, char **argv) {
    (void)argc;
    adapter_start(argv);
#if defined(__GLIBC__)
    /* Some sandboxes forbid a second process. */
    on_exit(adapter_exit, NULL);
#else
    int status;
    pid_t child = fork();
    if (child == 0) return;
    if (child < 0 || waitpid(child, &status, 0) < 0 || !WIFEXITED(status)) adapter_exit(3, NULL);
    adapter_exit(WEXITSTATUS(status), NULL);
#endif
}

