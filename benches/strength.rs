//! `cargo bench --bench strength`: the plan's strength on 20 seeds, beside that of plain random
//! boards.
//!
//! `cargo bench --bench strength -- SOLVERS [TESTS...]`: its strength against whole C++ solvers, in
//! a folder or a zip. Each of TESTS is a seed or a `tests.zip`.

mod blind;
#[allow(dead_code)]
#[path = "../tests/cli/support.rs"]
mod support;

use self::support::{DAB, Folder, Run};
use serde_json::Value;
use std::fs;

const SEEDS: u64 = 20;
const SEEDS_FOR_SOLVERS: [&str; 6] = ["2020", "1", "2", "3", "4", "5"];

/// The package built with its reference alone, as the other solutions' verdicts are not needed.
fn built(seed: &str) -> Folder {
    let package = Folder::real();
    let manifest = package.text("subtasks.toml");
    let second = manifest.match_indices("[[solution]]").nth(1).unwrap().0;
    let plan = manifest.find("[[test]]").unwrap();
    let shorter = [&manifest[..second], &manifest[plan..]].concat();
    package.write("subtasks.toml", shorter);
    for folder in ["partial", "wrong"] {
        fs::remove_dir_all(package.at("solutions").join(folder)).unwrap();
    }
    for file in ["closed_form.rs", "dp_cpp.cpp"] {
        fs::remove_file(package.at("solutions/accepted").join(file)).unwrap();
    }
    package.dab(&["build", "--seed", seed]).exits(0);
    package
}

fn planned(seed: u64) -> Value {
    built(&seed.to_string()).dab(&["strength", "--json"]).json()
}

/// 120 boards, 24 from each generator, of random size and with no design.
fn plain(seed: u64) -> Value {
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

fn test_set(name: &str) -> blind::TestSet {
    match name.parse::<u64>() {
        Ok(_) => (format!("seed {name}"), built(name).read("dist/tests.zip")),
        Err(_) => (name.into(), fs::read(name).expect("a seed or a zip")),
    }
}

fn main() {
    // Cargo adds `--bench`.
    let arguments: Vec<String> = std::env::args().filter(|word| word != "--bench").collect();
    let Some(solvers) = arguments.get(1) else {
        return against_mutants();
    };
    let sets: Vec<blind::TestSet> = match &arguments[2..] {
        [] => SEEDS_FOR_SOLVERS.map(test_set).into(),
        names => names.iter().map(|name| test_set(name)).collect(),
    };
    blind::measure(solvers.as_ref(), &sets);
}

fn against_mutants() {
    for (name, rate) in [
        ("the plan", planned as fn(u64) -> Value),
        ("plain random boards", plain),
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
