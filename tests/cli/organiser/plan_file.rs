//! The manifest's key `plan` names a file with more tests, which `dab plan` has chosen.

use crate::support::{Folder, unzip};

const PLAN: &str = "tests/plan.toml";

/// Returns the tiny package with a plan file that has one entry for each number.
fn with_plan(numbers: impl IntoIterator<Item = u32>) -> Folder {
    let entry = |n| format!("[[test]]\nwhy = 'planned'\ngenerate = 'echo {n}'\n");
    let entries: String = numbers.into_iter().map(entry).collect();
    let package = Folder::tiny();
    package.edit("format = 1", &format!("format = 1\nplan = '{PLAN}'"));
    package.write(PLAN, format!("format = 1\n{entries}"));
    package
}

#[test]
fn its_tests_follow_those_of_the_manifest_and_are_the_same_as_inline_ones() {
    let (package, inline) = (with_plan([5, 99]), Folder::tiny());
    let entries = package.text(PLAN).replace("format = 1\n", "");
    inline.write("subtasks.toml", inline.text("subtasks.toml") + &entries);
    for package in [&package, &inline] {
        package.write("generators/echo.sh", "echo $3; echo $2");
        package.dab(&["build"]).exits(0).prints("5 tests from");
    }
    let archive = package.read("dist/tests.zip");
    assert!(archive == inline.read("dist/tests.zip"));
    assert!(unzip(&archive)["005.in"].starts_with(b"99\n"));
}

#[test]
fn an_optional_test_gives_way_to_another_with_the_same_input() {
    let package = with_plan([5, 99]);
    let entry = |n| format!("[[test]]\nwhy = 'spare'\ngenerate = 'echo {n}'\noptional = true\n");
    let entries = ["99 x", "7", "7 x"].map(entry).concat();
    package.write("subtasks.toml", package.text("subtasks.toml") + &entries);
    package.dab(&["build"]).exits(0).prints("6 tests from");
    let archive = unzip(&package.read("dist/tests.zip"));
    let inputs = ["004.in", "005.in", "006.in"].map(|name| &archive[name][..]);
    assert_eq!(inputs, [&b"7\n"[..], b"5\n", b"99\n"]);
}

#[test]
fn a_mistake_in_it_is_reported_with_its_name_and_line() {
    for (old, new, code, message) in [
        (
            "format = 1",
            "format = 2",
            2,
            "tests/plan.toml:1: this is format 2",
        ),
        (
            "generate = 'echo 99'",
            "generat = ''",
            2,
            "tests/plan.toml:7: unknown field",
        ),
        (
            "echo 99",
            "nope 99",
            2,
            "tests/plan.toml:7: there is no generator `nope`",
        ),
        (
            "generate = 'echo 99'",
            "file = 'gone'",
            2,
            "tests/plan.toml:7: the file gone does not",
        ),
        ("echo 99", "echo 100", 1, "tests/plan.toml:6) is invalid"),
    ] {
        let package = with_plan([5, 99]);
        package.write(PLAN, package.text(PLAN).replace(old, new));
        package.dab(&["build"]).exits(code).says(message);
    }
}

#[test]
fn a_missing_file_is_an_error_that_says_how_to_write_it() {
    let package = with_plan([]);
    std::fs::remove_file(package.at(PLAN)).unwrap();
    let build = package.dab(&["build"]).exits(2);
    build.says("subtasks.toml:2: the file tests/plan.toml does not exist; `dab plan --write`");
}

#[test]
fn hack_and_record_edit_the_manifest_and_leave_the_plan_file_alone() {
    let package = with_plan([5, 99]);
    let plan = package.text(PLAN);
    for input in ["60\n", "99\n"] {
        package
            .write("hack.in", input)
            .dab(&["hack", "hack.in", "--add"])
            .exits(0);
    }
    package.edit(r#"["AC", "WA"]"#, r#"["WA", "WA"]"#);
    package
        .dab(&["build", "--record"])
        .exits(0)
        .prints("6 tests from");
    let manifest = package.text("subtasks.toml");
    assert_eq!(manifest.matches("[[test]]").count(), 4);
    assert!(manifest.contains(r#"["AC", "WA"]"#));
    assert_eq!(package.text(PLAN), plan);
}

#[test]
fn after_a_change_of_limits_a_few_lines_say_what_to_run() {
    let advice = "run `dab plan --write`, and then `dab build --record`\n";
    let package = with_plan((60..=99).chain([5]));
    let lowered = package
        .edit("max = 99", "max = 59")
        .dab(&["build"])
        .exits(1);
    let lowered = lowered.says("40 that `dab plan` chose, such as test 004");
    assert!(lowered.stderr.ends_with(advice));
    assert_eq!(lowered.stderr.lines().count(), 3);

    package
        .edit("max = 59", "max = 200")
        .dab(&["build"])
        .exits(0)
        .says(advice);

    let bounds: Vec<String> = (170..=200).map(|n| format!("{{ n = {n} }}")).collect();
    package.edit(
        "points = 70",
        &format!("points = 70\nreach = [{}]", bounds.join(", ")),
    );
    let raised = package.dab(&["build"]).exits(1);
    assert!(raised.stderr.ends_with(advice));
    assert_eq!(raised.stderr.matches("error: ").count(), 5);
}
