//! Each test breaks one part of the tiny package. The build must name it, and keep the old archive.

use crate::support::{Folder, Run};

/// Builds the tiny package, damages it, and asserts that the next build exits with `code`.
#[track_caller]
fn fails(code: i32, damage: impl Fn(&Folder) -> &Folder) -> Run {
    let package = Folder::tiny();
    package.dab(&["build"]).exits(0);
    let archive = package.read("dist/tests.zip");
    let run = damage(&package).dab(&["build"]).exits(code);
    assert!(
        package.read("dist/tests.zip") == archive,
        "the archive changed"
    );
    if code == 1 {
        let report = package.text("dist/report.html");
        assert!(report.contains("The build failed."));
    }
    run
}

#[test]
fn an_invalid_test() {
    fails(1, |package| package.edit("echo 50", "echo 100"))
        .says("is invalid: expected 1 <= n <= 99, found 100");
    fails(1, |package| {
        package.write("validator.sh", "echo no good >&2; exit 1")
    })
    .says("test 001 (sample.in; subtasks.toml:36) is invalid: no good");
}

#[test]
fn a_validator_that_crashes() {
    fails(2, |package| package.write("validator.sh", "exit 7"))
        .says("the validator failed: exit code 7");
}

#[test]
fn a_duplicate() {
    fails(1, |package| package.edit("echo 3", "echo 1"))
        .says("test 002")
        .says("is a duplicate of test 001");
}

#[test]
fn a_generator_that_is_not_deterministic() {
    fails(1, |package| package.write("generators/echo.sh", "echo $$"))
        .says("the generator is not deterministic");
}

#[test]
fn a_generator_that_fails() {
    fails(1, |package| {
        package.write("generators/echo.sh", "echo no room >&2; exit 2")
    })
    .says("the generator failed: exit code 2: no room");
}

#[test]
fn an_empty_subtask() {
    fails(1, |package| package.edit("max = 5", "min = 60"))
        .says("subtask 1 is empty: no test has 60 <= n");
}

#[test]
fn accepted_solutions_that_disagree() {
    fails(1, |package| {
        package.edit(r#"["AC", "WA"]"#, r#"["AC", "AC"]"#)
    })
    .says("accepted solutions disagree on test 003: right prints `100`, and small prints `4`");
}

#[test]
fn a_solution_that_does_worse_than_declared() {
    fails(1, |package| package.write("solutions/small.sh", "echo 2"))
        .prints("WA, not AC")
        .says("small is declared AC on subtask 1 (subtasks.toml:28), but gets WA on test 002")
        .says("on test 002: expected 6, found 2");
}

#[test]
fn a_solution_that_does_better_than_declared() {
    fails(1, |package| {
        package.write("solutions/small.sh", "read n; echo $((n + n))")
    })
    .says("small is declared WA on subtask 2 (subtasks.toml:28), but gets AC");
}

#[test]
fn a_solution_that_fails_in_another_way() {
    fails(1, |package| package.edit(r#""WA"]"#, r#""TLE"]"#))
        .says("is declared TLE on subtask 2")
        .says("but gets WA");
}

#[test]
fn a_reference_that_misses_a_known_answer() {
    fails(1, |package| {
        package.edit("sample = true", "sample = true\nanswer = \"3\"")
    })
    .says("the answer is declared as 3, but the reference prints 2");
}

#[test]
fn a_checker_that_blames_the_jury() {
    let checker = "[checker]\nsource = \"checker.sh\"\n[generators]";
    fails(1, |package| {
        package
            .edit("[generators]", checker)
            .write("checker.sh", "echo bad answer >&2; exit 3")
    })
    .says("a fault of the jury, and not of the solution (exit code 3): bad answer");
}

#[test]
fn a_bound_that_is_not_reached() {
    fails(1, |package| {
        package.edit(
            "points = 70",
            "points = 70\nreach = [{ n = 99 }, { answer = 100 }]",
        )
    })
    .prints("NOT REACHED in subtask 2: n = 99\n")
    .says("no test of subtask 2 has n = 99");
}

#[test]
fn an_unused_source() {
    fails(1, |package| package.write("solutions/wrong/spare.sh", ""))
        .says("solutions/wrong/spare.sh is unused");
    fails(1, |package| package.write("generators/spare.rs", ""))
        .says("generators/spare.rs is unused");
    fails(1, |package| {
        package.edit("[generators]", "[generators]\nspare = \"validator.sh\"")
    })
    .says("subtasks.toml:15: validator.sh is unused: no test calls `spare`");
}

#[test]
fn a_missing_program() {
    fails(2, |package| package.edit("small.sh", "gone.sh"))
        .says("subtasks.toml:27: the file solutions/gone.sh does not exist");
}

#[test]
fn a_condition_on_an_unknown_fact() {
    fails(2, |package| {
        package.edit("condition = { n", "condition = { m")
    })
    .says("subtasks.toml:19: the validator reports no fact `m`; there are: n");
}

#[test]
fn a_test_that_no_longer_has_its_hash() {
    fails(1, |package| {
        package.dab(&["build", "--pin"]).exits(0);
        package.write("sample.in", "2\n")
    })
    .says("no longer match 1 test:\n  test 001 (sample.in) has another input");
}
