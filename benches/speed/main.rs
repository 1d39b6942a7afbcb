//! `cargo bench --bench speed` measures what a user waits for, beside other ways to do that work.
//!
//! Words after `--` choose parts, as in `-- stress feedback`. The parts that compile a new clone
//! take minutes, so they run only when they are named. BAPCtools and task-maker-rust are measured
//! when they are on PATH.

mod builds;
mod class;
mod compiling;
mod judging;
mod large;
mod measure;
#[allow(dead_code, reason = "the tests use the rest of it")]
#[path = "../../tests/cli/support.rs"]
mod support;

use self::compiling::{BuiltClone, SharedClone};
use std::process::ExitCode;

const PARTS: [(&str, fn()); 10] = [
    ("one", judging::one_executable),
    ("stress", judging::stress),
    ("bapctools", judging::beside_bapctools),
    ("class", class::beside_compiling),
    ("feedback", class::feedback),
    ("task-maker", class::beside_task_maker),
    ("growth", class::growth),
    ("builds", builds::builds),
    ("generator", compiling::edited_generator),
    ("large", large::large_tests),
];

type PartWithClone = fn(&SharedClone);
const PARTS_WITH_CLONE: [(&str, PartWithClone); 4] = [
    ("fresh", compiling::fresh_clone),
    ("edit", compiling::edited_checkout),
    ("released", |_| compiling::beside_second_release()),
    ("suite", compiling::test_suite),
];

fn main() -> ExitCode {
    let words = std::env::args().skip(1).filter(|word| word != "--bench");
    let chosen: Vec<String> = words
        .map(|word| word.trim_start_matches("--").into())
        .collect();
    let mut names = Vec::from(PARTS.map(|(name, _)| name));
    names.extend(PARTS_WITH_CLONE.map(|(name, _)| name));
    if let Some(unknown) = chosen.iter().find(|word| !names.contains(&word.as_str())) {
        eprintln!(
            "there is no part `{unknown}`; the parts are {}",
            names.join(", ")
        );
        return ExitCode::from(2);
    }

    let two_threads = rayon::ThreadPoolBuilder::new().num_threads(2);
    two_threads.build_global().unwrap();
    let is_named = |name: &str| chosen.iter().any(|word| word == name);
    for (name, part) in PARTS {
        if chosen.is_empty() || is_named(name) {
            part();
        }
    }
    let clone = SharedClone::new(BuiltClone::of_last_commit);
    for (name, part) in PARTS_WITH_CLONE {
        if is_named(name) {
            part(&clone);
        }
    }
    ExitCode::SUCCESS
}
