//! What the exports hold. `.ci/judges` gives three of them to the judges' own tools.

use crate::support::{Folder, Run, SAMPLE, SHARED_OUT, column, has_typst, unzip};
use rayon::prelude::*;
use serde_json::{Value, json};
use std::collections::{BTreeMap, BTreeSet};

type Files = BTreeMap<String, Vec<u8>>;

fn export(format: &str) -> Files {
    let folder = Folder::empty();
    folder.dab_built(&["export", format]).exits(0);
    unzip(&folder.read(format!("{SHARED_OUT}/{format}.zip")))
}

fn yaml(bytes: &[u8]) -> Value {
    serde_saphyr::from_slice(bytes).unwrap()
}

fn items(list: &Value) -> impl Iterator<Item = &Value> {
    list.as_array().unwrap().iter()
}

fn text(value: &Value) -> &str {
    value.as_str().unwrap()
}

/// Inputs with their answers.
type Cases = BTreeSet<[Vec<u8>; 2]>;

/// The cases of each subtask of `tests.zip`; call it after an export.
fn subtasks() -> Vec<Cases> {
    let files = unzip(&std::fs::read(format!("{SHARED_OUT}/tests.zip")).unwrap());
    let index: Value = serde_json::from_slice(&files["manifest.json"]).unwrap();
    let case = |name: &Value| {
        ["in", "ans"].map(|extension| files[&format!("{}.{extension}", text(name))].clone())
    };
    items(&index["subtasks"])
        .map(|subtask| items(&subtask["tests"]).map(case).collect())
        .collect()
}

/// Each `.in` below a folder with its `.ans`, through any links.
fn cases_below(files: &Files, folder: &str) -> Cases {
    let read = |name: &str| match files[name].strip_prefix(b"../../") {
        Some(target) => files[&format!("game/data/{}", String::from_utf8_lossy(target))].clone(),
        None => files[name].clone(),
    };
    let stems = files
        .keys()
        .filter(|name| name.starts_with(folder))
        .filter_map(|name| name.strip_suffix(".in"));
    stems
        .map(|stem| ["in", "ans"].map(|extension| read(&format!("{stem}.{extension}"))))
        .collect()
}

#[test]
fn kattis_has_each_subtask_as_a_group() {
    let files = export("kattis");
    assert!(
        (1..=5)
            .map(|id| cases_below(&files, &format!("game/data/secret/subtask{id}/")))
            .eq(subtasks())
    );
    assert_eq!(
        yaml(&files["game/data/secret/subtask4/testdata.yaml"])["input_validator_flags"],
        "n=..7 m=..7"
    );
}

#[test]
fn icpc_has_every_test_once_and_no_links() {
    let files = export("icpc");
    assert!(cases_below(&files, "data/") == subtasks()[4]);
    assert_eq!(
        files.keys().filter(|name| name.ends_with(".in")).count(),
        subtasks()[4].len()
    );
    assert_eq!(yaml(&files["problem.yaml"])["limits"]["time_limit"], 1.0);
}

#[test]
fn dmoj_has_each_subtask_as_a_batch() {
    let files = export("dmoj");
    let (data, batches) = (
        unzip(&files["game/data.zip"]),
        &yaml(&files["game/init.yml"])["test_cases"],
    );
    let case = |case: &Value| ["in", "out"].map(|key| data[text(&case[key])].clone());
    assert!(
        items(batches)
            .map(|batch| items(&batch["batched"]).map(case).collect::<Cases>())
            .eq(subtasks())
    );
    assert_eq!(column(batches, "points"), json!([20, 20, 20, 20, 20]));
}

#[test]
fn cms_has_each_subtask_as_a_pattern() {
    if has_typst() {
        let files = export("cms");
        let case = |code: &str| {
            let number: usize = code.parse().unwrap();
            ["input", "output"]
                .map(|kind| files[&format!("game/{kind}/{kind}{number}.txt")].clone())
        };
        let group = |group: &Value| {
            text(&group[1])
                .trim_matches(['^', '(', ')', '$'])
                .split('|')
                .map(case)
                .collect::<Cases>()
        };
        assert!(
            items(&yaml(&files["game/task.yaml"])["score_type_parameters"])
                .map(group)
                .eq(subtasks())
        );
        assert!(files["game/statement/chinese.pdf"].starts_with(b"%PDF-"));
    }
}

#[test]
fn hydro_reaches_each_subtask_through_its_dependencies() {
    let (files, mut reached) = (export("hydro"), Vec::<Cases>::new());
    let case = |case: &Value| {
        ["input", "output"].map(|key| files[&format!("game/testdata/{}", text(&case[key]))].clone())
    };
    for subtask in items(&yaml(&files["game/testdata/config.yaml"])["subtasks"]) {
        let inherited =
            items(&subtask["if"]).flat_map(|id| reached[id.as_u64().unwrap() as usize - 1].clone());
        reached.push(
            items(&subtask["cases"])
                .map(case)
                .chain(inherited)
                .collect(),
        );
    }
    assert!(reached == subtasks());
    Folder::empty()
        .dab_built(&["export", "hydro"])
        .prints("Raise the judge's `testcases_max`");
}

#[test]
fn luogu_has_a_copy_of_a_test_for_each_of_its_subtasks() {
    let (files, mut groups) = (export("luogu"), vec![Cases::new(); 5]);
    let config = yaml(&files["config.yml"]);
    for (name, settings) in config.as_object().unwrap() {
        let case = [name.clone(), name.replace(".in", ".out")].map(|name| files[&name].clone());
        groups[settings["subtaskId"].as_u64().unwrap() as usize - 1].insert(case);
    }
    assert!(groups == subtasks());
    assert_eq!(files.len(), 2 * config.as_object().unwrap().len() + 1);
}

#[test]
fn contestants_get_no_secret_test_no_solution_and_no_editorial() {
    let files = export("contestant");
    let names: Vec<&str> = files
        .keys()
        .map(String::as_str)
        .filter(|name| !name.ends_with(".pdf"))
        .collect();
    let expected = "samples/001.ans samples/001.in samples/002.ans samples/002.in statement/en.html statement/tr.html statement/zh.html";
    assert_eq!(names.join(" ").replace("game/", ""), expected);
    assert!(
        files
            .keys()
            .filter(|name| name.ends_with(".pdf"))
            .all(|name| names.contains(&&*name.replace(".pdf", ".html")))
    );

    let all =
        String::from_utf8_lossy(&files.into_values().collect::<Vec<_>>().concat()).into_owned();
    let shown = subtasks()[4]
        .iter()
        .filter(|[input, _]| all.contains(std::str::from_utf8(input).unwrap()))
        .count();
    assert_eq!(shown, 2);
    for secret in [
        "fn main",
        "#include",
        "editorial",
        "controlled value",
        "keeps control",
    ] {
        assert!(!all.contains(secret), "{secret}");
    }
}

#[test]
fn shipped_sources_build_alone_in_every_edition_and_still_work() {
    let (files, folder) = (export("kattis"), Folder::empty());
    let sources: Vec<&String> = files.keys().filter(|name| name.ends_with(".rs")).collect();
    assert!(sources.len() >= 17);
    let input = folder.write("in", SAMPLE).at("in");
    sources.par_iter().for_each(|&name| {
        let folder = Folder::empty();
        folder.write("main.rs", &files[name]);
        let run = |arguments: &[&str]| {
            Run::of(
                folder
                    .command(folder.at("main").to_str().unwrap(), arguments)
                    .stdin(std::fs::File::open(&input).unwrap()),
            )
        };
        for edition in ["2015", "2018", "2021", "2024"] {
            Run::of(&mut folder.command("rustc", &["--edition", edition, "-Dwarnings", "main.rs"]))
                .exits(0);
            if name.contains("validator") {
                run(&["area=..12"]).exits(42);
                run(&["components=1..1"]).exits(43);
            } else {
                let printed: i32 = run(&[]).exits(0).stdout.trim().parse().unwrap();
                assert!(
                    printed == -5 || !name.contains("/accepted/"),
                    "{name} prints {printed}"
                );
            }
        }
    });
}

#[test]
fn exports_are_the_same_bytes_from_another_folder() {
    let copy = Folder::real();
    let formats = ["kattis", "icpc", "dmoj", "hydro", "luogu", "contestant"].into_iter();
    for format in formats.chain(has_typst().then_some("cms")) {
        export(format);
        copy.dab(&["export", format]).exits(0);
        assert!(
            copy.read(format!("dist/{format}.zip"))
                == copy.read(format!("{SHARED_OUT}/{format}.zip")),
            "{format}"
        );
    }
}

#[test]
fn a_failing_build_exports_nothing() {
    let package = Folder::with_statement("Print twice the number.");
    package
        .write("solutions/small.sh", "echo 0")
        .dab(&["export", "dmoj"])
        .exits(1)
        .says("nothing was exported");
    assert!(!package.at("dist/dmoj").exists() && !package.at("dist/dmoj.zip").exists());
}

#[test]
fn an_export_removes_only_what_it_wrote() {
    let package = Folder::with_statement("Print twice the number.");
    package
        .write("dist/hydro/twice/problem.yaml", "mine")
        .dab(&["export", "hydro"])
        .exits(2)
        .says("is in the way");
    assert_eq!(package.text("dist/hydro/twice/problem.yaml"), "mine");
    std::fs::rename(
        package.at("dist/hydro/twice/problem.yaml"),
        package.at("dist/hydro/twice/notes.txt"),
    )
    .unwrap();
    package.dab(&["export", "hydro"]).exits(0);

    package.write("dist/hydro/twice/testdata/003.ans", "edited");
    package.edit("[[test]]\nwhy = \"small\"\ngenerate = \"echo 3\"\n", "");
    package
        .dab(&["export", "hydro"])
        .exits(0)
        .says("003.ans is no longer exported, but was edited");
    assert!(!package.at("dist/hydro/twice/testdata/003.in").exists());
    assert_eq!(package.text("dist/hydro/twice/notes.txt"), "mine");
    assert!(
        !unzip(&package.read("dist/hydro.zip"))
            .keys()
            .any(|name| name.contains("notes") || name.contains("003"))
    );
}

#[test]
fn any_title_stays_text_in_yaml() {
    for title in ["no", "1e3", "null", "a: [b] # c", "*x 'y'", "2020-09-01"] {
        let package = Folder::with_statement("Print twice the number.");
        package
            .edit("\"Twice\"", &format!("\"{title}\""))
            .dab(&["export", "hydro"])
            .exits(0);
        let written = package.text("dist/hydro/twice/problem.yaml");
        assert_eq!(yaml(written.as_bytes())["title"], title);
        // Judges read YAML 1.1, where more bare words than in 1.2 are not text.
        assert!(
            written.contains("title: \"") || written.contains("title: '"),
            "{written}"
        );
    }
}
