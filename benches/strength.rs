//! `cargo bench --bench strength`: the plan's strength on 20 seeds, beside that of plain random boards.

#[allow(dead_code)]
#[path = "../tests/cli/support.rs"]
mod support;

use self::support::{DAB, Folder, Run};
use serde_json::Value;

const SEEDS: u64 = 20;

fn planned(seed: u64) -> Value {
    let folder = Folder::empty();
    folder.dab(&["build", "--seed", &seed.to_string()]).exits(0);
    folder.dab(&["strength", "--json"]).json()
}

/// 100 boards, 20 from each generator, of random size and with no design.
fn plain(seed: u64) -> Value {
    let folder = Folder::empty();
    for index in 0..100 {
        let (generator, seed) = (
            format!("{DAB}-gen{}", index % 5 + 1),
            (100 * seed + index).to_string(),
        );
        let board =
            Run::of(&mut folder.command(&generator, &["--seed", &seed, "--shape", "plain"]))
                .exits(0);
        folder.write(format!("{index}.in"), board.stdout);
    }
    folder.dab(&["strength", ".", "--json"]).json()
}

fn main() {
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
