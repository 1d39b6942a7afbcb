//! Compiles C++ solvers together with `runner.cpp`, and runs them.

use super::pool::Pool;
use super::{CACHE, cache_path};
use dots_and_boxes::game::Position;
use rayon::prelude::*;
use std::collections::BTreeMap;
use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

const FLAGS: [&str; 3] = ["-std=c++17", "-O2", "-w"];
const WRAPPED: &str = "-Wl,--wrap=main,--wrap=exit,--wrap=_ZNSt8ios_base15sync_with_stdioEb";
const WHOLE_LIBRARY: &str = "bits/stdc++.h";
/// A search of a pool gives up once this many of its suspects have passed a real run.
const FALSE_ALARMS: usize = 3;

pub struct Solver {
    pub name: String,
    /// This is the first line of the source, which says what is wrong with it.
    pub mistake: String,
    executable: PathBuf,
}

impl Solver {
    /// Leaves out, with a message, any source that does not compile.
    pub fn compile_all(sources: BTreeMap<String, String>) -> Vec<Solver> {
        if sources
            .values()
            .any(|source| source.contains(WHOLE_LIBRARY))
        {
            precompile_header();
        }
        let runner = compile(include_str!("runner.cpp"), &["-c"]).expect("the runner compiles");
        let arguments = [runner.to_str().unwrap(), WRAPPED, "-I", CACHE];
        let solver = |(name, source): (String, String)| {
            let Some(executable) = compile(&source, &arguments) else {
                println!("{name} does not compile, and is left out");
                return None;
            };
            let first_line = source.lines().next().unwrap_or_default();
            let mistake = first_line.trim_start_matches(['/', ' ']).into();
            Some(Solver {
                name,
                mistake,
                executable,
            })
        };
        sources.into_par_iter().filter_map(solver).collect()
    }

    /// Runs the solver as a judge would. A wrong answer, a crash, a second of CPU time and 256 MiB
    /// are all failures.
    pub fn fails_on(&self, position: &Position) -> bool {
        let mut command = Command::new(&self.executable);
        command
            .env_remove("POOL")
            .stdin(Stdio::piped())
            .stdout(Stdio::piped());
        let mut child = command.stderr(Stdio::null()).spawn().unwrap();
        let input = position.board.to_string();
        // The write fails if the solver has crashed already, and its exit status shows that.
        let _ = child.stdin.take().unwrap().write_all(input.as_bytes());
        let output = child.wait_with_output().unwrap();
        let printed = String::from_utf8_lossy(&output.stdout);
        !output.status.success() || printed.trim() != position.answer.to_string()
    }

    /// Finds a board of the pool on which the solver fails. The result is cached.
    pub fn witness(&self, pool: &Pool) -> Option<Position> {
        let cached = cache_path((&self.executable, &pool.path));
        if !cached.exists() {
            fs::write(&cached, self.search(pool).unwrap_or_default()).unwrap();
        }
        let board = fs::read_to_string(cached).unwrap().parse().ok()?;
        Some(Position::new(board))
    }

    /// The quick run through the pool only names a suspect, and a real run decides.
    fn search<'a>(&self, pool: &'a Pool) -> Option<&'a str> {
        let mut first = 0;
        for _ in 0..FALSE_ALARMS {
            let mut command = Command::new(&self.executable);
            command
                .env("POOL", &pool.path)
                .env("FIRST", first.to_string());
            let printed = command.output().unwrap().stdout;
            let suspect: usize = String::from_utf8_lossy(&printed).parse().ok()?;
            let board = &pool.boards[suspect];
            if self.fails_on(&Position::new(board.parse().unwrap())) {
                return Some(board);
            }
            first = suspect + 1;
        }
        None
    }
}

/// Most of the time of compiling a solver goes into this header. GCC finds the result through `-I`.
fn precompile_header() {
    let link = Path::new(CACHE).join(format!("{WHOLE_LIBRARY}.gch"));
    if !link.exists() {
        let source = format!("#include <{WHOLE_LIBRARY}>\n");
        let header = compile(&source, &["-x", "c++-header"]).expect("the header compiles");
        fs::create_dir_all(link.parent().unwrap()).unwrap();
        fs::hard_link(header, link).unwrap();
    }
}

fn compile(source: &str, arguments: &[&str]) -> Option<PathBuf> {
    let output = cache_path((source, FLAGS, arguments));
    if !output.exists() {
        let file = output.with_extension("cpp");
        fs::write(&file, source).unwrap();
        let mut command = Command::new("g++");
        command.args(FLAGS).args(arguments).arg(&file);
        let status = command.arg("-o").arg(&output).status().expect("g++");
        status.success().then_some(())?;
    }
    Some(output)
}
