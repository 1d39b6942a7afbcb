//! Tests of `dab build` on the real package and on the example.

use crate::support::{DAB, Folder, ROOT, Run, SAMPLE, SHARED_OUT, column, sha256, unzip};
use serde_json::{Value, json};
use std::path::Path;

fn public_archive() -> Vec<u8> {
    let folder = Folder::empty();
    folder.dab_built(&["build"]).exits(0);
    folder.read(Path::new(SHARED_OUT).join("tests.zip"))
}

#[test]
fn each_solution_gets_its_declared_score_and_every_pair_is_caught() {
    let build = Folder::empty().dab_built(&["build", "--json"]);
    let build = build.exits(0).json();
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
        let mut rows = solutions.as_array().unwrap().iter();
        let solution = rows.find(|row| row["name"] == name).unwrap();
        assert_eq!(solution["score"], score, "{name}");
    }
    assert_eq!(build["strength"]["caught"], build["strength"]["catchable"]);
    // The release caught this many pairs, and no mutant is ever removed.
    assert!(build["strength"]["caught"].as_u64().unwrap() >= 3714);
    assert_eq!(build["notes"], json!([]));
    assert_eq!(build["unreached_limits"], json!([]));
}

#[test]
fn the_archive_is_flat_complete_pinned_and_the_same_from_any_folder() {
    let copy = Folder::real().with_reference_only();
    copy.dab(&["build", "--no-cache", "--jobs", "3"]).exits(0);
    let archive = copy.read("dist/tests.zip");
    assert!(archive == public_archive());

    let files = unzip(&archive);
    assert_eq!(files["001.in"], SAMPLE.as_bytes());
    assert_eq!(files["001.ans"], b"-5\n");
    let index: Value = serde_json::from_slice(&files["manifest.json"]).unwrap();
    assert_eq!(index["format"], 1);
    assert_eq!(column(&index["subtasks"], "points"), json!(vec![20; 5]));
    let names: Vec<String> = (1..=files.len() / 2).map(|n| format!("{n:03}")).collect();

    // Every pin has its test. A test that `hack --add` made need not have its pin yet.
    let hashes = |name| ["in", "ans"].map(|end| sha256(&files[&format!("{name}.{end}")]));
    let pairs: Vec<String> = names.iter().map(|name| hashes(name).join(" ")).collect();
    let pins = copy.text("tests/hashes.txt");
    let pins: Vec<_> = pins
        .lines()
        .filter_map(|pin| pin.split_once("  "))
        .collect();
    assert!(pins.len() >= names.len() - copy.text("subtasks.toml").matches("cases/hack-").count());
    for (pin, origin) in pins {
        assert!(pairs.iter().any(|pair| pair == pin), "{origin}");
    }

    let validated = copy.dab(&["validate", "dist/tests.zip", "--json"]);
    let validated = validated.exits(0).json();
    for (place, name) in names.iter().enumerate() {
        let lists = |subtask: &&Value| subtask["tests"].as_array().unwrap().contains(&json!(name));
        let subtasks = index["subtasks"].as_array().unwrap().iter().filter(lists);
        let listed: Value = subtasks.map(|subtask| subtask["id"].clone()).collect();
        assert_eq!(listed, validated["files"][place]["subtasks"], "{name}");
    }
}

#[test]
fn another_seed_gives_other_boards_as_strong_and_later_commands_keep_it() {
    let folder = Folder::empty().with_shared_cache();
    let build = folder.dab(&["build", "--seed", "18446744073709551615"]);
    build.exits(0).prints("strength: 100%");
    let archive = folder.read("dist/tests.zip");
    let (public, secret) = (unzip(&public_archive()), unzip(&archive));
    let is_fresh = |name: &&String| name.ends_with(".in") && public[*name] != secret[*name];
    let fresh: Vec<&String> = secret.keys().filter(is_fresh).collect();
    // The other tests cannot vary, such as a 1-chain in its corner or a finished board.
    assert!(fresh.len() > secret.len() / 2 * 3 / 5, "{}", fresh.len());
    // A table of the public tests must earn no points, so each subtask needs a board that it lacks.
    let index: Value = serde_json::from_slice(&secret["manifest.json"]).unwrap();
    for subtask in index["subtasks"].as_array().unwrap() {
        let is_unknown = |name: &Value| {
            let input = &secret[&format!("{}.in", name.as_str().unwrap())];
            !public.values().any(|known| known == input)
        };
        assert!(subtask["tests"].as_array().unwrap().iter().any(is_unknown));
    }

    let last = fresh[fresh.len() - 1];
    let is_exported = |input: &Vec<u8>| {
        let files = unzip(&folder.read("dist/luogu.zip"));
        files.values().any(|bytes| bytes == input)
    };
    let export = folder.dab(&["export", "luogu"]).exits(0);
    export.says("using the seed of dist/tests.zip");
    assert!(folder.read("dist/tests.zip") == archive && is_exported(&secret[last]));

    // With no package, a subfolder has a `dist` of its own.
    let mut from_below = folder.command(DAB, &["export", "luogu"]);
    let from_below = Run::of(from_below.current_dir(folder.at("dist")));
    from_below.exits(2).says("Add `--out ../dist`");

    folder.dab(&["export", "luogu", "--seed", "2020"]).exits(0);
    assert!(is_exported(&public[last]));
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
    assert_eq!(build["notes"], json!([]));
    assert_eq!(build["solutions"][3]["name"], "minus-one");
    assert_eq!(
        column(&build["solutions"][3]["subtasks"], "verdict"),
        json!(["AC", "AC", "TLE"])
    );
    assert_eq!(unzip(&folder.read("dist/tests.zip"))["001.ans"], b"2\n");
    folder
        .dab(&["export", "kattis", "--package", &package])
        .exits(0);
    let validator = folder.text("dist/kattis/staircase/input_validators/validator.rs");
    assert!(validator.contains("largest=0..100000"));
    folder
        .dab(&["strength", "--package", &package])
        .exits(2)
        .says("this command is about boards");
}

#[test]
fn pipes_get_plain_text_and_no_color_wins() {
    let package = Folder::tiny();
    let with = |variables: &[(&str, &str)]| {
        let mut build = package.command(DAB, &["build"]);
        let run = Run::of(build.env_remove("NO_COLOR").envs(variables.iter().copied()));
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
    let error = failure["errors"][0].as_str().unwrap();
    assert!(error.starts_with("cannot read nowhere/subtasks.toml"));
}
