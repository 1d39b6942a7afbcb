//! `dab build` on the real package and on the example.

use crate::support::{DAB, Folder, ROOT, Run, SAMPLE, SHARED_OUT, column, unzip};
use serde_json::{Value, json};
use sha2::{Digest, Sha256};
use std::path::Path;

#[test]
fn each_solution_gets_its_declared_score_and_every_pair_is_caught() {
    let build = Folder::empty()
        .dab_built(&["build", "--json"])
        .exits(0)
        .json();
    let solutions = &build["solutions"];
    assert_eq!(column(solutions, "score"), column(solutions, "declared"));
    let ladder = [
        ("dp", 100),
        ("one-component", 20),
        ("minimax", 20),
        ("two-components", 40),
        ("subsets", 80),
    ];
    for (name, score) in ladder {
        let solution = solutions
            .as_array()
            .unwrap()
            .iter()
            .find(|solution| solution["name"] == name)
            .unwrap();
        assert_eq!(solution["score"], score, "{name}");
    }
    assert_eq!(build["strength"]["caught"], build["strength"]["catchable"]);
    assert!(build["strength"]["caught"].as_u64().unwrap() > 2000);
}

#[test]
fn the_archive_is_flat_complete_pinned_and_the_same_from_any_folder() {
    let (built_in, copy) = (Folder::empty(), Folder::real());
    built_in.dab_built(&["build"]).exits(0);
    copy.dab(&["build", "--no-cache", "--jobs", "3"]).exits(0);
    let archive = copy.read("dist/tests.zip");
    assert!(archive == built_in.read(Path::new(SHARED_OUT).join("tests.zip")));

    let files = unzip(&archive);
    assert_eq!(
        (&files["001.in"][..], &files["001.ans"][..]),
        (SAMPLE.as_bytes(), &b"-5\n"[..])
    );
    let index: Value = serde_json::from_slice(&files["manifest.json"]).unwrap();
    assert_eq!(
        (&index["format"], column(&index["subtasks"], "points")),
        (&json!(1), json!([20, 20, 20, 20, 20]))
    );
    let hash = |name: String| {
        Sha256::digest(&files[&name])
            .iter()
            .map(|b| format!("{b:02x}"))
            .collect::<String>()
    };
    // Every pin has its test. A test that `hack --add` made need not have its pin yet.
    let pairs = (1..=files.len() / 2).map(|number| {
        ["in", "ans"]
            .map(|end| hash(format!("{number:03}.{end}")))
            .join(" ")
    });
    let pairs: Vec<String> = pairs.collect();
    let pins = copy.text("tests/hashes.txt");
    let pins: Vec<&str> = pins
        .lines()
        .filter_map(|line| Some(line.split_once("  ")?.0))
        .collect();
    assert!(pins.len() >= 100);
    for pin in pins {
        assert!(pairs.iter().any(|pair| pair == pin), "{pin}");
    }
    let validated = copy
        .dab(&["validate", "dist/tests.zip", "--json"])
        .exits(0)
        .json();
    for number in 1..=files.len() / 2 {
        let name = format!("{number:03}");
        let lists = |subtask: &&Value| subtask["tests"].as_array().unwrap().contains(&json!(name));
        let listed: Value = index["subtasks"]
            .as_array()
            .unwrap()
            .iter()
            .filter(lists)
            .map(|s| s["id"].clone())
            .collect();
        assert_eq!(listed, validated["files"][number - 1]["subtasks"], "{name}");
    }
}

#[test]
fn another_seed_gives_other_boards_as_strong_and_later_commands_keep_it() {
    let folder = Folder::empty();
    folder.dab_built(&["build"]).exits(0);
    folder
        .dab(&["build", "--seed", "18446744073709551615"])
        .exits(0)
        .prints("strength: 100%");
    let archive = folder.read("dist/tests.zip");
    let (public, secret) = (
        unzip(&folder.read(Path::new(SHARED_OUT).join("tests.zip"))),
        unzip(&archive),
    );
    let fresh = secret
        .iter()
        .filter(|(name, bytes)| name.ends_with(".in") && public[*name] != **bytes)
        .count();
    assert!(fresh > 80, "{fresh}");

    folder
        .dab(&["export", "luogu"])
        .exits(0)
        .says("using the seed of dist/tests.zip");
    assert!(folder.read("dist/tests.zip") == archive);
    assert!(
        unzip(&folder.read("dist/luogu.zip"))
            .values()
            .any(|bytes| *bytes == secret["100.in"])
    );
    folder.dab(&["export", "luogu", "--seed", "2020"]).exits(0);
    assert!(
        unzip(&folder.read("dist/luogu.zip"))
            .values()
            .any(|bytes| *bytes == public["100.in"])
    );
}

#[test]
fn git_cannot_convert_the_line_endings_of_fixed_cases() {
    // Cargo's own package of this crate has no repository.
    if Path::new(ROOT).join(".git").exists() && crate::support::has(&["git", "--version"]) {
        let mut git =
            Folder::empty().command("git", &["check-attr", "text", "tests/cases/sample1.in"]);
        Run::of(git.current_dir(ROOT))
            .exits(0)
            .prints("text: unset");
    }
}

#[test]
fn the_staircase_builds_and_times_out_the_memo_that_takes_minus_one_for_unknown() {
    let (folder, package) = (Folder::empty(), format!("{ROOT}/examples/staircase"));
    let build = folder
        .dab(&["build", "--json", "--package", &package])
        .exits(0)
        .json();
    assert_eq!(
        column(&build["solutions"], "score"),
        json!([100, 50, 15, 50])
    );
    assert_eq!(build["solutions"][3]["name"], "minus-one");
    assert_eq!(
        column(&build["solutions"][3]["subtasks"], "verdict"),
        json!(["AC", "AC", "TLE"])
    );
    assert_eq!(unzip(&folder.read("dist/tests.zip"))["001.ans"], b"2\n");
    folder
        .dab(&["export", "kattis", "--package", &package])
        .exits(0);
    assert!(
        folder
            .text("dist/kattis/staircase/input_validators/validator.rs")
            .contains("largest=0..100000")
    );
    folder
        .dab(&["strength", "--package", &package])
        .exits(2)
        .says("this command is about boards");
}

#[test]
fn pipes_get_plain_text_and_no_color_wins() {
    let package = Folder::tiny();
    let with = |variables: &[(&str, &str)]| {
        let run = Run::of(
            package
                .command(DAB, &["build"])
                .env_remove("NO_COLOR")
                .envs(variables.iter().copied()),
        );
        (run.stdout + &run.stderr).contains('\x1b')
    };
    assert!(!with(&[]));
    assert!(with(&[("CLICOLOR_FORCE", "1")]));
    assert!(!with(&[("CLICOLOR_FORCE", "1"), ("NO_COLOR", "1")]));
}

#[test]
fn help_has_examples_and_completions_know_the_commands() {
    let folder = Folder::empty();
    folder
        .dab(&["--help"])
        .exits(0)
        .prints("Examples:\n  dab build");
    for shell in ["bash", "zsh", "fish"] {
        folder
            .dab(&["completions", shell])
            .exits(0)
            .prints("strength");
    }
    folder.dab(&["frobnicate"]).exits(2);
}

#[test]
fn json_is_one_document_even_when_the_command_fails() {
    let failure = Folder::empty()
        .dab(&["build", "--json", "--package", "nowhere"])
        .exits(2)
        .json();
    assert_eq!(failure["ok"], false);
    assert!(
        failure["errors"][0]
            .as_str()
            .unwrap()
            .starts_with("cannot read nowhere/subtasks.toml")
    );
}
