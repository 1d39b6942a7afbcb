//! A C++ solver, compiled so that it can also run through a pool in one process.

use super::CACHE;
use super::pool::Pool;
use dots_and_boxes::game::Position;
use rayon::prelude::*;
use std::collections::BTreeMap;
use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

/// Wraps `main`. With no arguments the solver runs as it is, for at most a second. With a pool and
/// an index it is called on board after board, its globals and heap put back each time, and the
/// index of the first board that goes wrong is printed. A process a board would cost a hundred
/// times as much. A solver so slow that it uses up 4 s sees only the start of the pool.
const RUNNER: &str = r#"
#include <csetjmp>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <sys/time.h>
#include <unistd.h>
extern "C" { int __real_main(); [[noreturn]] void __real_exit(int); extern char __data_start, _end; }
static thread_local char *heap; static thread_local size_t used;
static thread_local volatile long at = -1, at_last_tick = -1, ticks;
static thread_local jmp_buf done;
void *operator new(size_t size) {
  if (!heap) heap = (char *)malloc(1 << 28);
  if (at < 0 && used > 1 << 27) return malloc(size);
  if ((used += (size = (size + 15) / 16 * 16)) > 1 << 28) abort();
  return heap + used - size;
}
void operator delete(void *block) noexcept { if (size_t((char *)block - heap) > 1 << 28) free(block); }
void operator delete(void *block, size_t) noexcept { operator delete(block); }
static void suspect(int) { dprintf(1, "%ld", at); _exit(0); }
static void tick(int) { if (at == at_last_tick) suspect(0); if (++ticks == 4) _exit(0); at_last_tick = at; }
extern "C" void __wrap_exit(int code) { if (at < 0) __real_exit(code); longjmp(done, 1); }
extern "C" int __wrap_main(int count, char **arguments) {
  itimerval second = {{1, 0}, {1, 0}};
  setitimer(ITIMER_PROF, &second, nullptr);
  if (count == 1) return __real_main();
  signal(SIGPROF, tick);
  stack_t spare = {malloc(1 << 16), 0, 1 << 16};
  sigaltstack(&spare, nullptr);
  struct sigaction crash = {}; crash.sa_handler = suspect; crash.sa_flags = SA_ONSTACK;
  for (int number : (int[]){SIGSEGV, SIGABRT, SIGFPE, SIGBUS, SIGILL, SIGTRAP}) sigaction(number, &crash, nullptr);
  FILE *pool = fopen(arguments[1], "r");
  const size_t globals = &_end - &__data_start, kept = used;
  char *saved = (char *)malloc(globals + kept), *record = nullptr, *board, printed[64];
  memcpy(saved, &__data_start, globals); memcpy(saved + globals, heap, kept);
  size_t room = 0;
  for (at = 0; getdelim(&record, &room, ';', pool) > 0; at = at + 1) {
    if (at < atol(arguments[2])) continue;
    const long answer = strtol(record, &board, 10);
    memcpy(&__data_start, saved, globals); memcpy(heap, saved + globals, used = kept);
    stdin = fmemopen(board + 1, strlen(board) - 2, "r"); stdout = fmemopen(printed, 64, "w");
    printed[0] = 0;
    if (!setjmp(done)) __real_main();
    fclose(stdin); fclose(stdout);
    if (strtol(printed, &board, 10) != answer || board == printed) suspect(0);
  }
  _exit(0);
}
"#;

pub struct Solver {
    pub name: String,
    /// The first line of the source.
    pub mistake: String,
    executable: PathBuf,
}

impl Solver {
    pub fn compile_all(sources: BTreeMap<String, Vec<u8>>) -> Vec<Solver> {
        let runner = compile(RUNNER.as_bytes(), &["-c"]);
        let linked = [runner.to_str().unwrap(), "-Wl,--wrap=main,--wrap=exit"];
        let solver = |(name, source): (String, Vec<u8>)| {
            let text = String::from_utf8_lossy(&source);
            let first_line = text.lines().next().unwrap_or_default();
            Solver {
                name,
                mistake: first_line.trim_start_matches(['/', ' ']).into(),
                executable: compile(&source, &linked),
            }
        };
        sources.into_par_iter().map(solver).collect()
    }

    /// In a process of its own, as on a judge.
    pub fn fails_on(&self, position: &Position) -> bool {
        let mut command = Command::new(&self.executable);
        command.stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut child = command.stderr(Stdio::null()).spawn().unwrap();
        let input = position.board.to_string();
        // A solver may have crashed before it read anything; its status tells.
        let _ = child.stdin.take().unwrap().write_all(input.as_bytes());
        let output = child.wait_with_output().unwrap();
        let printed = String::from_utf8_lossy(&output.stdout);
        !output.status.success() || printed.trim() != position.answer.to_string()
    }

    /// A board of the pool on which it fails, in words.
    pub fn witness(&self, pool: &Pool) -> Option<String> {
        let pool_name = pool.path.file_name().unwrap();
        let known = self.executable.with_extension(pool_name);
        if !known.exists() {
            fs::write(&known, self.search(pool).unwrap_or_default()).unwrap();
        }
        Some(fs::read_to_string(known).unwrap()).filter(|witness| !witness.is_empty())
    }

    /// The run through the pool only names suspects, and a real run decides.
    fn search(&self, pool: &Pool) -> Option<String> {
        let mut from = 0;
        loop {
            let mut command = Command::new(&self.executable);
            command.arg(&pool.path).arg(from.to_string());
            let printed = command.output().unwrap().stdout;
            let suspect: usize = String::from_utf8_lossy(&printed).parse().ok()?;
            let position = Position::new(pool.boards[suspect].parse().unwrap());
            if self.fails_on(&position) {
                let words = pool.boards[suspect].replace('\n', " ");
                return Some(format!("{}: {}", position.profile, words.trim_end()));
            }
            from = suspect + 1;
        }
    }
}

fn compile(source: &[u8], arguments: &[&str]) -> PathBuf {
    let mut hasher = DefaultHasher::new();
    (source, arguments).hash(&mut hasher);
    let output = Path::new(CACHE).join(format!("{:016x}", hasher.finish()));
    if !output.exists() {
        let file = output.with_extension("cpp");
        fs::write(&file, source).unwrap();
        let mut command = Command::new("g++");
        command.args(["-std=c++17", "-O1", "-w", "-o"]).arg(&output);
        let status = command.arg(&file).args(arguments).status().unwrap();
        assert!(status.success(), "{} does not compile", file.display());
    }
    output
}
