//! Tests of `dab judge --test` and `--each-test`, and of naming a test in other commands.

use super::SMALL;
use crate::support::{Folder, column};
use serde_json::json;

#[test]
fn one_test_shows_all_that_went_in_and_came_out() {
    let folder = Folder::tiny();
    folder.write("a.sh", format!("echo thinking >&2; {SMALL}"));
    let run = folder.dab(&["judge", "a.sh", "--test", "003"]).exits(1);
    let run = run.prints("input:\n50\n\noutput:\n4\n\nanswer:\n100\n\nstderr:\nthinking\n");
    run.prints("WA on test 003");
    let shown = folder
        .dab(&["judge", "a.sh", "--test", "2", "--json"])
        .exits(0)
        .json();
    let parts = ["test", "verdict", "input", "output", "answer", "stderr"].map(|key| &shown[key]);
    assert_eq!(
        json!(parts),
        json!(["002", "AC", "3\n", "6\n", "6\n", "thinking\n"])
    );

    let run = folder.dab(&["judge", "a.sh", "--test", "037"]);
    run.exits(2).says("the tests are 001 to 003");
    let run = folder
        .write("own.in", "100\n")
        .dab(&["judge", "a.sh", "--test", "own.in"]);
    run.exits(2).says("own.in is invalid");
    let run = folder
        .write("long.sh", "seq 9999")
        .dab(&["judge", "long.sh", "--test", "1"]);
    run.exits(1).prints("50\n... and 48747 more bytes");
}

#[test]
fn each_test_gets_a_verdict_also_after_a_failure() {
    let folder = Folder::tiny();
    folder.write("a.sh", "echo 100");
    let run = folder
        .dab(&["judge", "a.sh", "--each-test", "--json"])
        .exits(1);
    assert_eq!(
        column(&run.json()["tests"], "verdict"),
        json!(["WA", "WA", "AC"])
    );
}

#[test]
fn hack_takes_a_tests_name_and_a_real_file_wins() {
    let folder = Folder::tiny();
    for name in ["003", "3", "tests.zip:003.in", "dist/tests.zip:003.in"] {
        assert_eq!(
            folder.dab(&["hack", name, "--json"]).exits(0).json()["answer"],
            "100"
        );
    }
    folder
        .dab(&["hack", "dist/tests.zip:004.in"])
        .exits(2)
        .says("no such file");
    for name in ["003", "dist/tests.zip:003.in"] {
        let run = folder.write(name, "7\n").dab(&["hack", name, "--json"]);
        assert_eq!(run.json()["answer"], "14");
    }
}

#[test]
fn explain_takes_a_tests_name() {
    let folder = Folder::empty();
    folder
        .dab_built(&["explain", "001"])
        .exits(0)
        .prints("answer: -5");
    folder
        .dab_built(&["explain", "tests.zip:002.in"])
        .exits(0)
        .prints("answer: 6");
}

#[test]
fn a_failure_names_commands_that_can_be_pasted() {
    let package = Folder::tiny();
    let folder = Folder::empty();
    folder.write("my class/a b.sh", SMALL);
    let root = package.path.to_str().unwrap();
    for target in ["my class/a b.sh", "my class"] {
        let run = folder.dab(&["judge", target, "--package", root]).exits(1);
        let lines = run.stdout.lines();
        let commands: Vec<_> = lines.filter_map(|line| line.split_once(": dab ")).collect();
        assert_eq!(commands.len(), 2, "{}", run.stdout);
        let words = |index: usize| shlex::split(commands[index].1).unwrap();
        assert_eq!(words(1), ["stress", "my class/a b.sh", "--package", root]);
        let show_test = words(0);
        let run = folder.dab(&Vec::from_iter(show_test.iter().map(String::as_str)));
        run.exits(1).prints("WA on test 003");
    }
}

#[test]
fn a_prompt_is_shown_as_text_with_the_advice_to_remove_it() {
    let folder = Folder::tiny();
    let prompt = "Введите количество строк и столбцов:";
    folder.write("class/a.sh", format!("printf '{prompt} '; {SMALL}"));
    let advice = format!("remove the prompt `{prompt}`, and print only the answer");
    for arguments in [
        &["class"][..],
        &["class/a.sh"],
        &["class/a.sh", "--test", "3"],
    ] {
        let run = folder.dab(&[&["judge"], arguments].concat());
        run.exits(1).prints(&advice);
    }
}
