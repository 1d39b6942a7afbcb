//! `dab build --record`.

use crate::support::Folder;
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
fn the_built_in_package_cannot_be_changed() {
    Folder::empty()
        .dab(&["build", "--record"])
        .exits(2)
        .says("dab init");
}
