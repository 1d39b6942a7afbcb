//! The choice of tests for `--max-tests`, and for a judge that takes only so many.

use super::{items, judges, readers, text, tiny};
use crate::support::{Folder, SAMPLE, unzip};
use serde_json::Value;

#[test]
fn no_judge_lists_more_than_asked_and_the_wrong_solution_still_fails() {
    let package = tiny();
    // The largest tests are ones that the wrong solution passes.
    package.write(
        "solutions/small.sh",
        "read n; [ $n = 7 ] || echo $((2 * n))",
    );
    let more = [7, 4, 60, 70, 80, 90]
        .map(|n| format!("[[test]]\nwhy = \"more\"\ngenerate = \"echo {n}\"\n"));
    package.edit("[[test]]", &format!("{}[[test]]", more.concat()));
    for format in judges() {
        let result = package
            .dab(&["export", format, "--max-tests", "4", "--json"])
            .exits(0)
            .json();
        let upload = readers::read(
            format,
            "twice",
            &unzip(&package.read(format!("dist/{format}.zip"))),
        );
        assert_eq!(upload.listed, 4, "{format}");
        assert_eq!(result["cases"], 4);
        let has = |input: &str| {
            let mut cases = upload.subtasks.last().unwrap().1.iter();
            cases.any(|case| case[0] == input.as_bytes())
        };
        assert!(has("1\n") && has("7\n"), "{format}");
    }
    let run = package
        .dab(&["export", "luogu", "--max-tests", "2"])
        .exits(2);
    run.says("--max-tests 2 is too few").says("lists 3 cases");
    package
        .dab(&["export", "luogu", "--max-tests", "3"])
        .exits(0);
    assert_eq!(unzip(&package.read("dist/tests.zip")).len(), 2 * 9 + 1);
}

#[test]
fn hydro_chooses_the_120_tests_that_it_takes_unless_more_are_allowed() {
    let package = tiny();
    package.write(
        "solutions/small.sh",
        "read n; [ $n = 7 ] || echo $((2 * n))",
    );
    let entry = |n| format!("[[test]]\nwhy = \"more\"\ngenerate = \"echo {n}\"\n");
    let more: String = (100..220).chain([7]).map(entry).collect();
    package
        .edit("[[test]]", &format!("{more}[[test]]"))
        .edit("max = 99", "max = 999");
    let run = package.dab(&["export", "hydro"]).exits(0);
    run.prints("Kept 120 of 124 tests.")
        .prints("This judge takes 120 cases");
    let upload = readers::read("hydro", "twice", &unzip(&package.read("dist/hydro.zip")));
    assert_eq!(upload.listed, 120);
    assert!(
        upload.subtasks[1]
            .1
            .iter()
            .any(|[input, _]| input == b"7\n")
    );

    let run = package.dab(&["export", "hydro", "--max-tests", "200"]);
    run.exits(0)
        .prints("Kept 124 of 124 tests.")
        .prints("`testcases_max` to 124");
}

#[test]
fn a_timeout_is_kept_through_a_test_where_it_was_seen() {
    let package = tiny();
    package.write(
        "solutions/small.sh",
        "read n; while [ $n = 7 ]; do :; done; echo $((2 * n))",
    );
    package
        .edit("[\"AC\", \"WA\"]", "[\"AC\", \"TLE\"]")
        .edit("time_ms = 1000", "time_ms = 300");
    package.edit("echo 3", "echo 7");
    let result = package
        .dab(&["export", "icpc", "--max-tests", "2", "--json"])
        .exits(0)
        .json();
    assert_eq!(result["subset"]["dropped"], serde_json::json!(["003"]));
}

#[test]
fn hydros_own_choice_of_boards_lets_no_wrong_or_slow_solution_earn_the_full_score() {
    let run = Folder::real()
        .with_shared_cache()
        .dab(&["export", "hydro", "--json"]);
    let result = run.exits(0).json();
    assert_eq!(result["cases"], 120);
    let loss = &result["subset"]["strength"];
    assert_eq!(loss["no_longer_stopped"], serde_json::json!([]));
    let count = |key: &str| loss[key].as_u64().unwrap();
    assert!(
        count("caught") * 100 >= count("caught_before") * 99,
        "{loss}"
    );
}

#[test]
fn sixty_boards_keep_the_samples_every_score_and_most_of_the_strength() {
    let package = Folder::real().with_shared_cache();
    let result = package
        .dab(&["export", "hydro", "--max-tests", "60", "--json"])
        .exits(0)
        .json();
    let upload = readers::read("hydro", "game", &unzip(&package.read("dist/hydro.zip")));
    assert_eq!(upload.listed, 60);
    assert!(
        upload.subtasks[4]
            .1
            .iter()
            .any(|case| case[0] == SAMPLE.as_bytes())
    );

    // The same tests as a plan of their own must build with the same declarations and strength.
    let mut manifest: toml::Table = package.text("subtasks.toml").parse().unwrap();
    let entry = |name: &Value| {
        let file = format!("dist/hydro/game/testdata/{}.in", text(name));
        toml::Value::from(toml::toml! { why = "kept" file = file })
    };
    let entries: Vec<_> = items(&result["subset"]["kept"]).map(entry).collect();
    manifest.insert("test".into(), entries.into());
    if let Some(plan) = manifest.remove("plan") {
        std::fs::remove_file(package.at(plan.as_str().unwrap())).unwrap();
    }
    for subtask in manifest["subtask"].as_array_mut().unwrap() {
        subtask.as_table_mut().unwrap().remove("reach");
    }
    manifest.remove("generators");
    manifest["problem"].as_table_mut().unwrap().remove("shared");
    std::fs::remove_dir_all(package.at("generators")).unwrap();
    package.write("subtasks.toml", manifest.to_string());
    std::fs::remove_file(package.at("tests/hashes.txt")).unwrap();
    let rebuilt = package.dab(&["build", "--json"]).exits(0).json();

    let count = |key: &str| result["subset"]["strength"][key].as_u64().unwrap();
    assert_eq!(rebuilt["strength"]["caught"], count("caught"));
    let lost = items(&result["subset"]["strength"]["lost"]).count() as u64;
    assert_eq!(count("caught_before") - count("caught"), lost);
    assert!(lost * 10 < count("caught_before"), "{lost}");
}
