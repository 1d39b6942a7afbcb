//! A build names every difference from `tests/hashes.txt`, and `--locked` allows none.

use super::SECRET;
use crate::support::{Folder, column};
use serde_json::json;

fn pinned() -> Folder {
    let package = Folder::with_statement("Double it.");
    let pin = package.dab(&["build", "--pin"]).exits(0);
    pin.prints("pinned the tests in tests/hashes.txt");
    package
}

#[test]
fn a_change_of_the_plan_is_named_and_fails_only_a_locked_build() {
    let (small, large) = ("generate = \"echo 3\"", "generate = \"echo 50\"");
    let small_entry = format!("[[test]]\nwhy = \"small\"\n{small}\n");
    let swapped = format!("{large}\n[[test]]\nwhy = \"large\"\n{small}");
    let in_order = format!("{small}\n[[test]]\nwhy = \"large\"\n{large}");
    let twice = format!("{small}\n[[test]]\nwhy = 'more'\ngenerate = 'echo 4'");
    for (old, new, changes, words) in [
        (
            "echo 50",
            "echo 51",
            json!(["added", "removed"]),
            " 51) is not pinned",
        ),
        (small, &*twice, json!(["added"]), " 4) is not pinned"),
        (
            &small_entry,
            "",
            json!(["removed"]),
            " 3 is pinned, but is no longer a test",
        ),
        (
            &in_order,
            &swapped,
            json!(["moved"]),
            "has changed its place",
        ),
        (
            "format = 1",
            "format = 1\nseed = 7",
            json!(["seed", "seed"]),
            "made 2 generated tests",
        ),
    ] {
        let package = pinned();
        let build = package.edit(old, new).dab(&["build", "--json"]).exits(0);
        let build = build.says(words).json();
        assert_eq!(column(&build["pin_differences"], "change"), changes);
        package.dab(&["build", "--locked"]).exits(1).says(words);
        package.dab(&["build", "--pin"]).exits(0);
        package.dab(&["build", "--locked"]).exits(0);
    }
}

#[test]
fn a_long_command_is_cut_short_in_the_note_and_whole_in_the_json() {
    let (package, padding) = (pinned(), "x".repeat(500));
    package.edit("echo 50", &format!("echo 50 {padding}"));
    let build = package.dab(&["build", "--json"]).exits(0);
    let build = build.says("xxx...) is not pinned");
    assert!(build.stderr.lines().all(|line| line.len() <= 120));
    let origin = &build.json()["pin_differences"][0]["origin"];
    assert!(origin.as_str().unwrap().ends_with(&padding));
}

#[test]
fn every_test_whose_bytes_have_changed_is_named_and_fails_the_build() {
    let package = pinned();
    package.write("sample.in", "2\n");
    package.write("solutions/right.sh", "read n; echo $((n < 50 ? 2 * n : 0))");
    let build = package.dab(&["build"]).exits(1);
    build
        .says("no longer match 2 tests")
        .says("test 001 (sample.in) has another input")
        .says(" 50) has another answer")
        .says("if that is intended, run `dab build --pin`");
}

#[test]
fn a_locked_export_needs_exactly_the_pinned_tests() {
    let package = pinned();
    let export = |flags: &[&str]| package.dab(&[&["export", "dmoj", "--locked"], flags].concat());
    export(&["--seed", SECRET])
        .exits(1)
        .says("another seed than the pinned one");
    assert!(!package.at("dist/dmoj.zip").exists());
    export(&["--seed", "0"]).exits(0);
    std::fs::remove_file(package.at("tests/hashes.txt")).unwrap();
    export(&[]).exits(1).says("--locked needs tests/hashes.txt");
}

#[test]
fn a_pin_after_a_build_with_another_seed_says_which_tests_it_pins() {
    let package = pinned();
    package.dab(&["build", "--seed", SECRET]).exits(0);
    let pin = package.dab(&["build", "--pin"]).exits(0);
    pin.says("pins the tests of the seed in subtasks.toml, and not those just built");
}

#[test]
fn record_renews_the_pins_only_after_a_change_of_limits() {
    let package = Folder::tiny();
    package.write("generators/echo.sh", "echo $3; echo $DAB_LIMITS");
    package.dab(&["build", "--pin"]).exits(0);
    package.edit("max = 99", "max = 60");
    package
        .dab(&["build"])
        .exits(1)
        .says("`dab build --record`");
    package
        .dab(&["build", "--record"])
        .exits(0)
        .prints("pinned the tests in tests/hashes.txt");
    package.dab(&["build", "--locked"]).exits(0);

    let record = package
        .write("sample.in", "2\n")
        .dab(&["build", "--record"]);
    record.exits(1).says("has another input");
}

#[test]
fn a_pin_file_is_read_however_it_was_saved_and_a_broken_line_is_named() {
    let package = pinned();
    let pins = package.text("tests/hashes.txt");
    let resaved = format!(
        "\u{feff}{}",
        pins.replace("  ", "\t").replace('\n', " \r\n")
    );
    package
        .write("tests/hashes.txt", resaved)
        .dab(&["build", "--locked"])
        .exits(0);
    let build = package
        .write("tests/hashes.txt", pins + "12 34  echo\n")
        .dab(&["build"]);
    build
        .exits(2)
        .says("tests/hashes.txt:6: expected two hashes");
}
