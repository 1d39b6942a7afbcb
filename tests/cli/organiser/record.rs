//! `dab build --record` writes the measured verdicts and any new solutions into the manifest.

use crate::support::{Folder, column};
use serde_json::json;

const THIRD_SUBTASK: &str =
    "points = 60\n[[subtask]]\nid = 3\npoints = 10\ncondition = { n = { max = 3 } }";

#[test]
fn a_new_subtask_gets_its_verdicts_and_nothing_else_changes() {
    let package = Folder::tiny();
    package.edit("points = 70", THIRD_SUBTASK);
    package.edit(
        r#"expect = ["AC", "WA"]"#,
        "expect   = [ 'AC', 'WA' ]  # mod 16",
    );
    let before = format!("\u{feff}{}", package.text("subtasks.toml")).replace('\n', "\r\n");
    package.write("subtasks.toml", &before);
    package.dab(&["build"]).exits(2).says("dab build --record");

    let recorded = package.dab(&["build", "--record"]).exits(0);
    recorded.prints("small     AC WA         AC WA AC");
    let after = before
        .replace(r#""AC"]"#, r#""AC", "AC"]"#)
        .replace("'WA' ]", "'WA', 'AC' ]");
    assert_eq!(package.text("subtasks.toml"), after);
    package.dab(&["build"]).exits(0);
    package
        .dab(&["build", "--record"])
        .exits(0)
        .prints("nothing to record");
}

#[test]
fn a_wrong_missing_or_overlong_declaration_is_corrected() {
    let right = Folder::tiny().text("subtasks.toml");
    for (line, old) in [
        ("expect = [\"WA\", \"TLE\"]\n", json!(["WA", "TLE"])),
        (
            "expect = [\"AC\", \"AC\", \"WA\"]\n",
            json!(["AC", "AC", "WA"]),
        ),
        ("expect = []\n", json!([])),
        ("", json!([])),
    ] {
        let package = Folder::tiny();
        package.edit("expect = [\"AC\", \"WA\"]\n", line);
        let json = package
            .dab(&["build", "--record", "--json"])
            .exits(0)
            .json();
        let change = json!({"name": "small", "old": old, "new": ["AC", "WA"]});
        assert_eq!(json["recorded"], json!([change]));
        assert_eq!(package.text("subtasks.toml"), right);
    }
}

#[test]
fn the_failure_of_an_accepted_solution_is_never_recorded() {
    let (wrong, crashes) = ("read n; echo $((2 * n % 16))", "exit 3");
    for (code, expect, verdict) in [
        (wrong, "expect = ['AC', 'AC', 'AC']", "WA"),
        (wrong, "expect = ['AC', 'AC']", "WA"),
        (crashes, "expect = ['AC', 'AC']", "RE"),
        (wrong, "", "WA"),
    ] {
        let package = Folder::tiny();
        let entry =
            format!("[[solution]]\nsource = 'solutions/accepted/new.sh'\n{expect}\n[[test]]");
        package
            .edit("points = 70", THIRD_SUBTASK)
            .edit("[[test]]", &entry);
        let before = package
            .write("solutions/accepted/new.sh", code)
            .text("subtasks.toml");
        let refusal = package.dab(&["build", "--record"]).exits(1);
        refusal
            .says("nothing was recorded")
            .says(&format!("new gets {verdict} on test"));
        assert_eq!(package.text("subtasks.toml"), before);
        assert!(!package.at("dist/tests.zip").exists());
    }
}

#[test]
fn a_wrong_solution_that_now_passes_is_pointed_out() {
    let package = Folder::tiny();
    let recorded = package
        .edit("echo 50", "echo 7")
        .dab(&["build", "--record"]);
    recorded.exits(0).says("small passes every test");
}

#[test]
fn new_solutions_are_added_after_the_others_but_their_modules_are_not() {
    let package = Folder::tiny();
    let before = package.text("subtasks.toml");
    let uses_module = r#". "$(dirname "$0")/double.sh"; read n; double $n"#;
    package.write("solutions/accepted/new.sh", uses_module);
    package.write(
        "solutions/accepted/double.sh",
        "double() { echo $(($1 * 2)); }",
    );
    package.write("solutions/wrong/two.sh", "echo 2");
    package
        .write("solutions/common.h", "")
        .write("solutions/README.md", "");
    package
        .dab(&["build"])
        .exits(1)
        .says("let `dab build --record` add it");

    let build = package
        .dab(&["build", "--record", "--json"])
        .exits(0)
        .json();
    assert_eq!(column(&build["recorded"], "name"), json!(["new", "two"]));
    let tables = r#"
[[solution]]
source = "solutions/accepted/new.sh"
expect = ["AC", "AC"]

[[solution]]
source = "solutions/wrong/two.sh"
expect = ["WA", "WA"]
[[test]]"#;
    assert_eq!(
        package.text("subtasks.toml"),
        before.replacen("[[test]]", tables, 1)
    );
}

#[test]
fn a_new_solution_that_cannot_be_recorded_leaves_the_manifest_as_it_was() {
    for (file, code, words) in [
        ("solutions/accepted/new.sh", 1, "new gets WA on test 002"),
        (
            "solutions/wrong/small.sh",
            2,
            "has the same name as solutions/small.sh",
        ),
    ] {
        let package = Folder::tiny();
        let before = package.write(file, "echo 2").text("subtasks.toml");
        package.dab(&["build", "--record"]).exits(code).says(words);
        assert_eq!(package.text("subtasks.toml"), before);
    }
}

#[test]
fn alternative_verdicts_hold_for_any_of_them_and_are_kept_while_they_hold() {
    let package = Folder::tiny();
    let fail_by = |failure: &str| {
        let code = format!("read n; [ $n -le 5 ] && echo $((2 * n)) && exit; {failure}");
        package.write("solutions/small.sh", code)
    };
    package
        .edit("\"WA\"]", "\"TLE|MLE\"]")
        .edit("time_ms = 1000", "time_ms = 200");
    for (failure, verdict) in [
        ("while :; do :; done", "TLE"),
        ("echo MemoryError >&2; exit 1", "MLE"),
    ] {
        let build = fail_by(failure).dab(&["build", "--json"]).exits(0).json();
        let cell = &build["solutions"][1]["subtasks"][1];
        assert_eq!([&cell["verdict"], &cell["declared"]], [verdict, "TLE|MLE"]);
    }
    package
        .edit("points = 70", THIRD_SUBTASK)
        .dab(&["build", "--record"])
        .exits(0);
    assert!(
        package
            .text("subtasks.toml")
            .contains(r#"["AC", "TLE|MLE", "AC"]"#)
    );

    let build = fail_by("echo 0").dab(&["build"]).exits(1);
    build
        .says("small is declared TLE|MLE on subtask 2")
        .says("but gets WA");
    package.dab(&["build", "--record"]).exits(0);
    assert!(
        package
            .text("subtasks.toml")
            .contains(r#"["AC", "WA", "AC"]"#)
    );
}

#[test]
fn the_built_in_package_cannot_be_changed() {
    Folder::empty()
        .dab(&["build", "--record"])
        .exits(2)
        .says("dab init");
}
