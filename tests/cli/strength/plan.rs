//! `dab plan`: what it writes, and what it says when the tests are too few.

use crate::support::Folder;

/// Returns the real package with only small boards, which keeps the search short. Its tests are the
/// given entries.
fn small_package(longest_side: usize, tests: &str) -> Folder {
    let package = Folder::real().with_sides_up_to(longest_side);
    let manifest = package.text("subtasks.toml");
    let head = manifest.split_once("[[test]]").unwrap().0;
    package.write("subtasks.toml", format!("{head}{tests}"));
    package
}

const TESTS: &str = "[[test]]\nwhy = 'mine'\ngenerate = 'gen2 --case finished'\n\
                     [[test]]\nwhy = 'stale'\ngenerate = 'gen1'\nplanned = true\n";
const SHORT_SEARCH: [&str; 6] = ["--candidates", "10", "--rounds", "0", "--seeds", "2"];

#[test]
fn a_plan_of_too_few_tests_is_written_inline_and_names_what_it_misses() {
    let package = small_package(3, TESTS);
    package.edit("plan = \"tests/plan.toml\"\n", "");
    package.edit("{ longest_chain = \"max\" }", "{ longest_chain = 400 }");
    package
        .dab(&[&["plan", "--write", "--tests", "3"], &SHORT_SEARCH[..]].concat())
        .exits(1)
        .prints("not sure to catch in subtask 1: ")
        .prints("not sure to cover in subtask 1 at 3 x 3: ")
        .prints("not sure to reach in subtask 1: longest_chain = 400\n")
        .prints("2 tests chosen")
        .prints("or allow larger boards\n")
        .prints("wrote subtasks.toml");
    let manifest = package.text("subtasks.toml");
    assert!(manifest.contains("'mine'") && !manifest.contains("'stale'"));
    assert_eq!(manifest.matches("planned = true").count(), 2);
}

#[test]
fn a_bound_that_no_board_reaches_fails_the_plan() {
    // At 3 x 3 there are too few different boards to meet the other goals.
    let package = small_package(4, TESTS);
    package.edit("{ longest_chain = \"max\" }", "{ longest_chain = 400 }");
    package
        .dab(&[&["plan"], &SHORT_SEARCH[..]].concat())
        .exits(1)
        .prints("not sure to reach in subtask 1: longest_chain = 400\n")
        .prints("\n1 goal not met");
}
