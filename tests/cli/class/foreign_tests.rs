//! Tests of `dab judge --tests`, which scores programs on someone else's tests.

use super::zips::zip_of;
use super::{RIGHT, SMALL};
use crate::support::{Folder, column};
use serde_json::json;

#[test]
fn a_failure_has_a_name_that_other_commands_take() {
    let folder = Folder::tiny();
    let entries = [
        ("1.in", "4\r\n"),
        ("1.out", "\u{feff}8\r\n"),
        ("2.in", "9\n"),
        ("2.out", "18"),
    ];
    folder
        .write("set.zip", zip_of(&entries))
        .write("class/a.sh", SMALL)
        .write("class/b.sh", RIGHT);
    let run = folder.dab(&["judge", "class/a.sh", "--tests", "set.zip", "--json"]);
    let card = run.exits(1).says("CRLF").json();
    assert_eq!(
        [&card["score"], &card["first_failure"]["test"]],
        [&json!(30), &json!("set.zip:2.in")]
    );
    folder
        .dab(&["hack", "set.zip:2.in", "class/a.sh"])
        .exits(1)
        .prints("answer: 18");
    for name in ["set.zip:2.in", "2.in", "2"] {
        let run = folder.dab(&["judge", "class/a.sh", "--tests", "set.zip", "--test", name]);
        run.exits(1).prints("input:\n9\n");
    }
    let run = folder.dab(&["judge", "class", "--tests", "set.zip", "--json"]);
    assert_eq!(
        column(&run.json()["submissions"], "score"),
        json!([30, 100])
    );
}

#[test]
fn a_bad_test_neither_gives_nor_takes_points() {
    for (input, answer, fault) in [
        (
            "9\n",
            Some("2\n"),
            "wrong answer set/2.out: expected 18, found 2",
        ),
        ("9\n", None, "missing answer set/2.in"),
        ("100\n", Some("200\n"), "invalid input set/2.in"),
    ] {
        let folder = Folder::tiny();
        folder
            .write("a.sh", RIGHT)
            .write("set/1.in", "4\n")
            .write("set/1.out", "8\n");
        folder.write("set/2.in", input);
        if let Some(answer) = answer {
            folder.write("set/2.out", answer);
        }
        let run = folder.dab(&["judge", "a.sh", "--tests", "set", "--json"]);
        assert_eq!(run.exits(2).says(fault).json().get("score"), None);
        let run = folder.dab(&["judge", "a.sh", "--tests", "set", "--skip-bad-tests"]);
        run.exits(0).says(fault).prints("score: 100/100");
    }
}

#[test]
fn a_subtask_without_a_test_gives_no_points() {
    let folder = Folder::tiny();
    folder.write("set/1.in", "9\n").write("set/1.out", "18\n");
    folder
        .write("class/a.sh", RIGHT)
        .write("class/b.sh", "echo 0");
    let run = folder
        .dab(&["judge", "class/a.sh", "--tests", "set"])
        .exits(0);
    run.prints("score: 70/70").prints("no test for subtask 1");
    let card = folder
        .dab(&["judge", "class/b.sh", "--tests", "set", "--json"])
        .exits(1)
        .json();
    assert_eq!(card["score"], 0);
    assert_eq!(column(&card["subtasks"], "verdict"), json!([null, "WA"]));
    let run = folder.dab(&["judge", "class", "--tests", "set"]).exits(1);
    run.prints("no test for subtask 1")
        .prints("1 with all 70 points");
}

#[test]
fn a_checker_that_accepts_anything_gives_no_score() {
    let folder = Folder::tiny();
    folder.edit("[generators]", "[checker]\nsource = 'lax.sh'\n[generators]");
    folder.write("lax.sh", "exit 0").write("a.sh", "echo junk");
    folder.write("set/1.in", "4\n").write("set/1.out", "8\n");
    let run = folder.dab(&["judge", "a.sh", "--tests", "set", "--json"]);
    assert_eq!(run.exits(2).says("checker").json().get("score"), None);
}
