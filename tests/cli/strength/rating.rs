//! Tests of `dab strength`.

use crate::support::{Folder, SAMPLE, column};
use dots_and_boxes::game::{Conditions, extremes};
use serde_json::json;

#[test]
fn strength_rates_any_tests_against_the_same_pairs() {
    let folder = Folder::empty();
    let own = folder.dab_built(&["strength", "--json"]).exits(0).json();
    // Every mutant is wrong somewhere, and subtask 2 is decided in full.
    assert_eq!(own["subtasks"][4]["caught"], own["mutants"]);
    assert_eq!(own["subtasks"][1]["no_witness"], 0);
    assert_eq!(
        column(&own["coverage"], "covered"),
        column(&own["coverage"], "parts")
    );
    assert_eq!(own["coverage"].as_array().unwrap().len(), 22);
    assert_eq!(column(&own["cost"], "reached"), json!(vec![true; 8]));
    assert_eq!(column(&own["extremes"], "reached"), json!(vec![true; 50]));

    let weak = folder
        .write("weak/1.in", SAMPLE)
        .dab(&["strength", "weak", "--json"])
        .exits(1)
        .json();
    assert_eq!(weak["catchable"], own["catchable"]);
    assert_eq!(column(&weak["subtasks"], "caught")[0], 0);
    let survivor = &weak["survivors"][0];
    folder.write("witness.in", survivor["witness"].as_str().unwrap());
    assert_eq!(
        folder.dab(&["explain", "witness.in", "--json"]).json()["answer"],
        survivor["expected"]
    );
}

#[test]
fn a_weak_set_ends_on_one_screen_unless_the_detail_is_asked_for() {
    let package = Folder::real().with_sides_up_to(3);
    package.write("weak/1.in", SAMPLE);
    let short = package
        .dab(&["strength", "weak"])
        .exits(1)
        .prints("--verbose");
    assert!(short.stdout.lines().count() <= 24, "{}", short.stdout);
    let long = package.dab(&["strength", "weak", "--verbose"]).exits(1);
    let long = long.prints("not covered in subtask 1 at 3 x 3: no test has this size");
    let survivors = long.stdout.matches("witness: 3 3").count();
    short.prints(&format!("\n{survivors} survivors;"));
}

#[test]
fn tests_for_smaller_limits_are_not_rated_100_percent() {
    let package = Folder::real().with_sides_up_to(30);
    let old_limits = Conditions::parse(&["n=3..20", "m=3..20"]).unwrap();
    for (index, extreme) in extremes(&old_limits).iter().enumerate() {
        package.write(
            format!("old/{index}.in"),
            extreme.position.board.to_string(),
        );
    }
    let run = package.dab(&["strength", "old"]).exits(1);
    assert!(run.stdout.lines().count() <= 24, "{}", run.stdout);
    run.prints("no test has n = 30 in subtask 5, m = 30 in subtask 5")
        .prints("cost in subtask 5, in states: subsets 1.3e30, multisets 101 (too few)");
}
