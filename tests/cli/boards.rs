//! Tests of the commands that work on boards: `hack`, `stress` and `explain`.

use crate::support::{Folder, column, unzip};
use serde_json::json;

const MERGED: &str = env!("CARGO_BIN_EXE_dab-merged");
/// This 3 x 5 board has a 3-chain and a 4-loop.
const HACK: &str = "3 5\n01111\n01111\n00011\n01111\n111111\n110111\n110111\n";

#[test]
fn hack_lists_the_defeated_and_add_keeps_the_input_once() {
    let package = Folder::real().with_shared_cache();
    package.write("a.in", HACK.replace('\n', "\r\n"));
    package
        .dab(&["hack", "a.in", MERGED])
        .exits(1)
        .prints("answer: -1")
        .prints("WA       -3");
    let hack = package
        .dab(&["hack", "a.in", "--add", "--why", "a \"loop\"", "--json"])
        .exits(0)
        .json();
    assert_eq!(hack["subtasks"], json!([3, 4, 5]));
    let defeats = hack["defeats"].as_array().unwrap();
    assert!(
        defeats.contains(&json!("merged")) && !defeats.contains(&json!("two-components")),
        "{defeats:?}"
    );
    assert_eq!(package.text(hack["added"].as_str().unwrap()), HACK);

    let manifest = package.text("subtasks.toml");
    package.dab(&["build"]).exits(0);
    let archive = unzip(&package.read("dist/tests.zip"));
    let (file, _) = archive
        .iter()
        .find(|(_, bytes)| *bytes == HACK.as_bytes())
        .unwrap();
    let name = file.trim_end_matches(".in");
    let again = package.dab(&["hack", "a.in", "--add"]).exits(0);
    again.prints(&format!("not added: test {name} is the same already"));
    package
        .write("bad.in", "3 3\n")
        .dab(&["hack", "bad.in", "--add"])
        .exits(1)
        .says("bad.in is invalid");
    assert_eq!(package.text("subtasks.toml"), manifest);
}

#[test]
fn stress_saves_a_small_failing_board_of_the_subtask() {
    let folder = Folder::empty();
    for subtask in ["2", "3", "5"] {
        let run = folder.dab(&[
            "stress",
            MERGED,
            "--subtask",
            subtask,
            "--save",
            "found.in",
            "--seconds",
            "300",
        ]);
        run.exits(1)
            .prints("+---+")
            .prints("chains 3, loops 4\nexpected -1, found -3");
        assert!(folder.text("found.in").starts_with("3 3\n"));
        folder
            .dab(&["validate", "found.in", "--subtask", subtask])
            .exits(0);
        folder.dab(&["hack", "found.in", MERGED]).exits(1);
    }
}

#[test]
fn stress_exposes_an_exponential_program_and_stops_shrinking_early() {
    let (folder, subsets) = (Folder::empty(), env!("CARGO_BIN_EXE_dab-subsets"));
    let options = ["--boards", "70", "--seconds", "300", "--save", "slow.in"];
    let run = folder.dab(&[&["stress", subsets], &options[..]].concat());
    run.exits(1)
        .prints("TLE in subtask 5")
        .prints("components, and no closer to the limit");
    folder.dab(&["validate", "slow.in"]).exits(0);
}

#[test]
fn stress_finds_nothing_where_a_program_is_right() {
    let run = Folder::empty().dab(&[
        "stress",
        MERGED,
        "--subtask",
        "1",
        "--boards",
        "60",
        "--seconds",
        "300",
    ]);
    run.exits(0).prints("no difference on 60 boards");
}

#[test]
fn explain_draws_the_board_and_tells_the_game() {
    let folder = Folder::empty();
    let run = folder
        .write("a.in", HACK)
        .dab(&["explain", "a.in", "--svg", "a.svg"])
        .exits(0);
    run.prints("| 1 | 2   2 | . | . |")
        .prints("chains: #1 of 3\nloops: #2 of 4")
        .prints("Anna opens #2, a loop of 4    Tamta takes 4  0     4")
        .prints("Tamta opens #1, a chain of 3  Anna takes 3   3     4");
    assert!(folder.text("a.svg").starts_with("<svg xmlns="));
    let moves = &folder.dab(&["explain", "a.in", "--json"]).json()["moves"];
    assert_eq!(column(moves, "completes"), json!([0, 1, 1, 2, 0, 1, 1, 1]));
}

#[test]
fn explain_lists_what_each_first_opening_scores() {
    let folder = Folder::empty();
    folder.write("a.in", HACK);
    let run = folder.dab(&["explain", "a.in"]).exits(0);
    run.prints("a chain of 3         Tamta takes 1, hands back 2, keeps control  -3\n")
        .prints("a loop of 4          Tamta takes 4                               -1 (best)\n");
    assert_eq!(
        folder.dab(&["explain", "a.in", "--json"]).json()["openings"],
        json!([
            {"component": 1, "kind": "chain", "size": 3, "handed_back": 2, "value": -3},
            {"component": 2, "kind": "loop", "size": 4, "handed_back": 0, "value": -1},
        ])
    );
}

/// `.ci/play` plays such pages in a browser.
#[test]
fn explain_writes_a_page_with_the_tidied_board_and_its_script() {
    let folder = Folder::empty();
    folder.write("a.in", HACK.replace('\n', "\r\n"));
    folder
        .dab(&["explain", "a.in", "--html", "a.html"])
        .exits(0);
    let page = folder.text("a.html");
    assert!(page.contains(&format!("<dab-board data-board=\"{HACK}\">")));
    assert!(
        page.contains("<li>Anna opens a loop of 4. Tamta takes 4. Anna has 0 and Tamta 4.</li>")
    );
    assert_eq!(page.matches("<script").count(), 1);
    assert_eq!(page.matches("</script").count(), 1);
}
