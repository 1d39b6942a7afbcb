//! Tests of `dab audit`.

use super::zips::zip_of;
use crate::support::{Folder, SAMPLE, column};
use dots_and_boxes::game::Position;
use dots_and_boxes::mutants;
use serde_json::json;

/// This set has a sound test, and then one for each kind of finding. `None` is an absent file.
const FLAWED: [(&str, Option<&str>); 5] = [
    ("4\n", Some("8\n")),
    ("100\n", Some("200\n")),
    ("9\n", Some("19\n")),
    ("10\n", None),
    ("4\n", Some("8\n")),
];

/// Lists the files of the flawed set. In the two names, `#` stands for the test's number.
fn flawed(names: [&str; 2], save: fn(&str) -> Vec<u8>) -> Vec<(String, Vec<u8>)> {
    let mut entries = Vec::new();
    for ((input, answer), number) in FLAWED.into_iter().zip(1..) {
        let [input_name, answer_name] = names.map(|name| name.replace('#', &number.to_string()));
        entries.push((input_name, save(input)));
        entries.extend(answer.map(|answer| (answer_name, save(answer))));
    }
    entries
}

#[track_caller]
fn assert_finds_the_flaws(folder: &Folder, set: &str) {
    let audit = folder.dab(&["audit", set, "--json"]).exits(1).json();
    let kinds = json!([
        "invalid_input",
        "wrong_answer",
        "missing_answer",
        "duplicate"
    ]);
    assert_eq!(column(&audit["findings"], "kind"), kinds, "{audit}");
    assert_eq!(audit["findings"][1]["detail"], "expected 18, found 19");
    assert_eq!(
        column(&audit["tests"], "subtasks"),
        json!([[1, 2], [], [2], [2], [1, 2]])
    );
    assert_eq!(column(&audit["subtasks"], "tests"), json!([1, 3]));
    assert_eq!(audit["strength"], json!(null));
}

#[test]
fn every_layout_gives_the_same_findings() {
    for names in [
        ["#.in", "#.out"],
        ["top/game#.in", "top/game#.ans"],
        ["input/input#.txt", "output/output#.txt"],
        ["game.in.#", "game.out.#"],
        ["tests/0#", "tests/0#.a"],
    ] {
        let (folder, entries) = (Folder::tiny(), flawed(names, |text| text.into()));
        for (name, bytes) in &entries {
            folder.write(format!("set/{name}"), bytes);
        }
        assert_finds_the_flaws(&folder, "set");
        assert_finds_the_flaws(folder.write("set.zip", zip_of(&entries)), "set.zip");
    }
}

#[test]
fn everyday_forms_give_the_same_findings_and_are_named() {
    fn utf16(text: &str) -> Vec<u8> {
        let marked = format!("\u{feff}{text}").replace('\n', "\r\n");
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect()
    }
    let usual = ["#.in", "#.out"];
    let mut from_a_mac = flawed(usual, |text| text.into());
    from_a_mac.push(("__MACOSX/._1.in".into(), vec![0, 5, 22, 7]));
    let folder = Folder::tiny();
    for (entries, form) in [
        (
            flawed(usual, |text| text.replace('\n', "\r\n").into()),
            "CRLF",
        ),
        (
            flawed(usual, |text| format!("\u{feff}{text}").into()),
            "byte-order mark",
        ),
        (flawed(usual, utf16), "UTF-16"),
        (
            flawed(["set\\#.IN", "set\\#.OUT"], |text| text.into()),
            "upper-case extensions",
        ),
        (from_a_mac, "__MACOSX"),
    ] {
        assert_finds_the_flaws(folder.write("set.zip", zip_of(&entries)), "set.zip");
        let run = folder.dab(&["audit", "set.zip"]).prints(form);
        run.prints("failed: 1 invalid input, 1 wrong answer, 1 missing answer, 1 duplicate");
    }
}

#[test]
fn a_duplicate_is_named_but_is_no_fault() {
    let folder = Folder::tiny();
    folder.write("set/1.in", "4\n").write("set/1.out", "8\n");
    let clean = folder.dab(&["audit", "set", "--json"]).exits(0);
    assert_eq!(clean.json()["findings"], json!([]));
    folder
        .write("set/2.in", "4\r\n")
        .write("set/2.out", "8")
        .write("set/3.out", "1");
    let run = folder.dab(&["audit", "set"]).exits(0);
    let run = run.prints("duplicate set/2.in: the same input as set/1.in");
    run.prints("1 answer without an input: set/3.out");
}

#[test]
fn an_unclear_layout_is_named() {
    let folder = Folder::tiny();
    let audit = |entries: &[(&str, &str)]| {
        folder
            .write("a.zip", zip_of(entries))
            .dab(&["audit", "a.zip"])
            .exits(2)
    };
    let run = audit(&[("1.in", "4\n"), ("1.out", "8\n"), ("1.ans", "9\n")]);
    run.says("ambiguous: each of a.zip:1.ans, a.zip:1.out may be the answer to a.zip:1.in");
    audit(&[("1.in", "4\n"), ("1.in", "5\n"), ("1.out", "8\n")]).says("a.zip:1.in#2");
    audit(&[("first.txt", "4\n")]).says("no inputs in a known layout, only a.zip:first.txt");
}

#[test]
fn many_findings_fit_on_one_screen() {
    let folder = Folder::tiny();
    for number in 60..140 {
        folder.write(format!("set/{number}.in"), format!("{number}\n"));
    }
    let run = folder
        .dab(&["audit", "set"])
        .exits(1)
        .prints("40 invalid inputs, 40 missing answers");
    assert!(run.stdout.lines().count() <= 24, "{}", run.stdout);
    folder
        .dab(&["audit", "set", "--all"])
        .prints("invalid input set/139.in");
}

#[test]
fn boards_are_rated_and_only_harmless_forms_pass() {
    let folder = Folder::empty();
    folder
        .write("set/1.in", SAMPLE.trim_end())
        .write("set/1.out", "-5\n");
    folder
        .write("set/2.in", SAMPLE.replace("1010", "1 0 1 0"))
        .write("set/2.out", "-5\n");
    let audit = folder.dab(&["audit", "set", "--json"]).exits(1).json();
    assert_eq!(audit["forms"], json!({"no final newline": 1}));
    assert_eq!(column(&audit["tests"], "subtasks"), json!([[2, 4, 5], []]));
    // The board is in three subtasks, and in each it catches the mutants that fail on it.
    let sample = Position::new(SAMPLE.parse().unwrap());
    let failing = mutants::all()
        .iter()
        .filter(|mutant| mutant.fails_on(&sample));
    assert_eq!(audit["strength"]["caught"], 3 * failing.count());
    assert_eq!(
        column(&audit["strength"]["cost"], "reached"),
        json!(vec![false; 8])
    );
}
