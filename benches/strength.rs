//! `cargo bench --bench strength` rates the plan against the mutants on 20 seeds, and plain random
//! boards for comparison.
//!
//! `cargo bench --bench strength -- SOLVERS [TESTS...] [--scores-only]` measures it against whole
//! C++ solvers, which are in a folder or a zip. Each of TESTS is a seed, or a zip or a folder of
//! inputs. With `--scores-only` it says only which solvers score 100, which is much quicker.

mod blind;
#[allow(dead_code)]
#[path = "../tests/cli/support.rs"]
mod support;

use self::blind::TestSet;
use self::support::{DAB, Folder, Run};
use serde_json::Value;

const SEEDS: u64 = 20;
const SEEDS_FOR_SOLVERS: [&str; 6] = ["2020", "1", "2", "3", "4", "5"];

/// Builds the package with no solution but the reference, which is the first.
fn built(seed: &str) -> Folder {
    let package = Folder::real().with_reference_only();
    package.dab(&["build", "--seed", seed]).exits(0);
    package
}

fn rating_of_plan(seed: u64) -> Value {
    built(&seed.to_string()).dab(&["strength", "--json"]).json()
}

/// Rates 120 boards of random size and with no design, 24 from each generator.
fn rating_of_plain_boards(seed: u64) -> Value {
    let folder = Folder::empty();
    for index in 0..120 {
        let (generator, seed) = (
            format!("{DAB}-gen{}", index % 5 + 1),
            (120 * seed + index).to_string(),
        );
        let board =
            Run::of(&mut folder.command(&generator, &["--seed", &seed, "--shape", "plain"]))
                .exits(0);
        folder.write(format!("{index}.in"), board.stdout);
    }
    folder.dab(&["strength", ".", "--json"]).json()
}

fn test_set(name: &str) -> TestSet {
    match name.parse::<u64>() {
        Ok(_) => TestSet::read(&format!("seed {name}"), &built(name).at("dist/tests.zip")),
        Err(_) => TestSet::read(name, name.as_ref()),
    }
}

fn main() {
    let (flags, words): (Vec<String>, Vec<String>) = std::env::args()
        .skip(1)
        .partition(|word| word.starts_with("--"));
    let sets: Vec<TestSet> = match &words[..] {
        [] => return against_mutants(),
        [_] => SEEDS_FOR_SOLVERS.map(test_set).into(),
        [_, names @ ..] => names.iter().map(|name| test_set(name)).collect(),
    };
    let scores_only = flags.iter().any(|flag| flag == "--scores-only");
    blind::measure(words[0].as_ref(), &sets, scores_only);
}

fn against_mutants() {
    for (name, rate) in [
        ("the plan", rating_of_plan as fn(u64) -> Value),
        ("plain random boards", rating_of_plain_boards),
    ] {
        let ratings: Vec<Value> = (1..=SEEDS).map(rate).collect();
        let range = |figure: &dyn Fn(&Value) -> f64| {
            let figures = || ratings.iter().map(figure);
            format!(
                "{} to {}",
                figures().fold(f64::MAX, f64::min),
                figures().fold(f64::MIN, f64::max)
            )
        };
        let number = |value: &Value| value.as_f64().unwrap();
        let unharmed =
            |rating: &Value| number(&rating["mutants"]) - number(&rating["subtasks"][4]["caught"]);
        println!(
            "{name}, seeds 1 to {SEEDS}, {} mutants",
            ratings[0]["mutants"]
        );
        for key in ["percent", "caught", "catchable", "caught_twice"] {
            println!("  {key:24}{}", range(&|rating| number(&rating[key])));
        }
        println!("  {:24}{}", "mutants that score 100", range(&unharmed));
    }
}
