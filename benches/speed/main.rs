//! `cargo bench --bench speed`: what a user waits for, beside other ways to do the same work.
//!
//! Words after `--` choose parts; `fresh`, the first build of a new clone, runs only when named.
//! BAPCtools and task-maker-rust are measured when they are on PATH.

mod builds;
mod class;
mod judging;
mod large;
mod measure;
#[allow(dead_code)]
#[path = "../../tests/cli/support.rs"]
mod support;

const PARTS: [(&str, fn()); 8] = [
    ("one", judging::one_executable),
    ("bapctools", judging::beside_bapctools),
    ("class", class::beside_compiling),
    ("task-maker", class::beside_task_maker),
    ("growth", class::growth),
    ("builds", builds::builds),
    ("large", large::large_tests),
    ("fresh", builds::fresh_clone),
];

fn main() {
    let two_threads = rayon::ThreadPoolBuilder::new().num_threads(2);
    two_threads.build_global().unwrap();
    let mut chosen: Vec<String> = std::env::args().skip(1).collect();
    chosen.retain(|word| word != "--bench");
    for (name, part) in PARTS {
        let is_named = chosen
            .iter()
            .any(|word| word.trim_start_matches("--") == name);
        if is_named || chosen.is_empty() && name != "fresh" {
            part();
        }
    }
}
