//! Runs `build.rs` on a miniature checkout, and checks what it embeds, watches and hashes.

use std::fs;
use std::path::Path;
use std::process::Command;

const CHECKOUT: [&str; 13] = [
    "Cargo.lock",
    "Cargo.toml",
    "checker/main.rs",
    "generators/gen1.rs",
    "solutions/accepted/dp.rs",
    "src/game/mod.rs",
    "src/main.rs",
    "src/mutants/mod.rs",
    "statement/en.md",
    "subtasks.toml",
    "tests/cases/sample1.in",
    "validator/main.rs",
    "validator/tests.rs",
];

#[derive(Debug, PartialEq)]
struct ScriptOutput {
    embedded: Vec<String>,
    watched: Vec<String>,
    build_id: String,
}

/// Appends to each of the files, which need not exist, and then runs the compiled script.
fn run_after_editing(root: &Path, files: &[&str]) -> ScriptOutput {
    for file in files {
        let path = root.join(file);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(&path, fs::read_to_string(&path).unwrap_or_default() + "x").unwrap();
    }
    let mut script = Command::new(root.join("build"));
    let output = script
        .current_dir(root)
        .env("OUT_DIR", root)
        .output()
        .unwrap();
    assert!(output.status.success(), "{output:?}");
    let printed = String::from_utf8(output.stdout).unwrap();
    let values = |prefix| {
        printed
            .lines()
            .filter_map(move |line| line.strip_prefix(prefix))
    };
    let array = fs::read_to_string(root.join("package.rs")).unwrap();
    let embedded = array.lines().filter_map(|line| line.split('"').nth(1));
    ScriptOutput {
        embedded: embedded.map(String::from).collect(),
        watched: values("cargo::rerun-if-changed=")
            .map(String::from)
            .collect(),
        build_id: values("cargo::rustc-env=DAB_BUILD_ID=").collect(),
    }
}

#[test]
fn new_files_are_embedded_strays_are_not_and_only_code_changes_the_build_id() {
    let folder = tempfile::tempdir().unwrap();
    let root = folder.path();
    let mut rustc = Command::new("rustc");
    rustc
        .args(["--edition=2024", "build.rs", "--out-dir"])
        .arg(root);
    assert!(rustc.status().unwrap().success());

    let before = run_after_editing(root, &CHECKOUT);
    assert!(!before.embedded.contains(&"validator/tests.rs".into()));
    let strays = [
        "solutions/accepted/.dp.rs.swp",
        "solutions/accepted/dp.rs~",
        "solutions/accepted/#dp.rs#",
        "statement/en.md.orig",
        "src/main.rs.bk",
    ];
    assert_eq!(run_after_editing(root, &strays), before);
    assert_eq!(
        run_after_editing(root, &["subtasks.toml", "statement/en.md"]),
        before
    );

    let new_files = ["statement/de.md", "tests/cases/hack.in", "tests/plan.toml"];
    let after = run_after_editing(root, &new_files);
    assert_eq!(after.build_id, before.build_id);
    for file in new_files {
        assert!(after.embedded.contains(&file.into()), "{file}");
        assert!(
            after.watched.iter().any(|path| file.starts_with(path)),
            "{file}"
        );
    }
    // An edit to the manifest must not run the script, or Cargo would compile the library again.
    assert!(!after.watched.contains(&"subtasks.toml".into()));

    let mut build_id = after.build_id;
    for file in ["src/main.rs", "solutions/accepted/dp.rs", "Cargo.lock"] {
        let edited = run_after_editing(root, &[file]);
        assert_ne!(edited.build_id, build_id, "{file}");
        build_id = edited.build_id;
    }
}
