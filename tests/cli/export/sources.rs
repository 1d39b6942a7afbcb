//! The shipped validators and solutions compile alone, and still work.

use super::{export, readers, tiny, utf8, yaml};
use crate::support::{DAB, Folder, Run, SAMPLE, has, unzip};
use rayon::prelude::*;
use std::fs::File;

fn run_on_sample(folder: &Folder, arguments: &[&str]) -> Run {
    let input = File::open(folder.write("in", SAMPLE).at("in")).unwrap();
    let program = folder.at("main");
    Run::of(
        folder
            .command(program.to_str().unwrap(), arguments)
            .stdin(input),
    )
}

#[test]
fn shipped_sources_build_alone_in_every_edition_and_still_work() {
    let files = export("kattis");
    let sources: Vec<&String> = files.keys().filter(|name| name.ends_with(".rs")).collect();
    let manifest: toml::Table = include_str!("../../../subtasks.toml").parse().unwrap();
    let is_rust = |solution: &&toml::Value| solution["source"].as_str().unwrap().ends_with(".rs");
    let solutions = manifest["solution"].as_array().unwrap().iter();
    // The one source that is not a solution is the validator.
    assert_eq!(sources.len(), solutions.filter(is_rust).count() + 1);
    sources.par_iter().for_each(|&name| {
        let folder = Folder::empty();
        folder.write("main.rs", &files[name]);
        for edition in ["2015", "2018", "2021", "2024"] {
            let arguments = ["--edition", edition, "-Dwarnings", "main.rs"];
            Run::of(&mut folder.command("rustc", &arguments)).exits(0);
            if name.contains("validator") {
                run_on_sample(&folder, &["area=..12"]).exits(42);
                run_on_sample(&folder, &["components=1..1"]).exits(43);
                continue;
            }
            let printed: i32 = run_on_sample(&folder, &[])
                .exits(0)
                .stdout
                .trim()
                .parse()
                .unwrap();
            assert!(
                printed == -5 || !name.contains("/accepted/"),
                "{name} prints {printed}"
            );
        }
    });
}

#[test]
fn polygons_validator_knows_the_groups() {
    let folder = Folder::empty();
    folder.write("main.rs", &export("polygon")["files/validator.rs"]);
    Run::of(&mut folder.command("rustc", &["-Dwarnings", "main.rs"])).exits(0);
    run_on_sample(&folder, &[]).exits(0);
    run_on_sample(&folder, &["--testset", "tests", "--group", "2"]).exits(0);
    run_on_sample(&folder, &["--testset", "tests", "--group", "1"]).exits(3);
}

#[test]
fn the_validator_for_kattis_is_compiled_and_tried() {
    let package = tiny();
    package.write("kattis.sh", "read n; [ \"$n\" -lt 50 ] && exit 42; exit 43");
    for format in ["kattis", "icpc"] {
        let run = package.dab(&["export", format]).exits(1);
        run.says("kattis.sh must end with exit code 42 on test 003");
    }
    package
        .write("kattis.rs", "fn main() { exit(42) }")
        .edit("kattis.sh", "kattis.rs");
    package
        .dab(&["export", "kattis"])
        .exits(1)
        .says("kattis.rs does not compile");
    assert!(!package.at("dist/kattis.zip").exists());
}

#[test]
fn a_solution_is_tried_as_the_file_that_is_shipped() {
    let package = tiny();
    // It fails under the name that it is shipped with.
    let source = "#!/bin/sh\nread n; case $0 in */s2_*) echo 0 ;; *) echo $((2 * n)) ;; esac";
    package.write("solutions/_odd", source);
    Run::of(&mut package.command("chmod", &["+x", "solutions/_odd"])).exits(0);
    let entry = "[[solution]]\nsource = \"solutions/_odd\"\nexpect = [\"AC\", \"AC\"]\n[[test]]";
    package.edit("[[test]]", entry);
    package
        .dab(&["export", "kattis"])
        .exits(1)
        .says("as one file, solutions/_odd gets WA");
}

#[test]
fn a_built_in_solution_is_tried_too_once_its_comments_are_edited() {
    let package = Folder::real().with_shared_cache();
    let source = "solutions/wrong/take_all.rs";
    package.write(source, package.text(source) + "// A note.");
    // Without a compiler, the list of untried sources shows which ones the export wants to try.
    let mut command = package.command(DAB, &["export", "icpc", "--json"]);
    let result = Run::of(command.env("PATH", "/nonexistent")).exits(0).json();
    let untried = result["untried"].to_string();
    assert!(
        untried.contains(source) && !untried.contains("dp.rs"),
        "{untried}"
    );
}

/// The two groups of this validator overlap, and neither contains the other.
const GROUP_VALIDATOR: &str = r#"#include <cstdio>
#include <string>
int main(int argc, char **argv) {
    int n;
    if (argc != 5 || std::scanf("%d", &n) != 1) return 3;
    std::string group = argv[4];
    return (group == "small" && n <= 5) || (group == "2" && n != 3) ? 0 : 3;
}"#;

#[test]
fn a_testlib_package_exports_its_validator_with_its_groups() {
    if !has(&["g++", "--version"]) {
        return;
    }
    let package = Folder::with_statement("{{subtasks}}");
    package
        .write("validator.cpp", GROUP_VALIDATOR)
        .edit("validator.sh", "validator.cpp");
    package.write("generators/echo.sh", "echo \"$1\"");
    package.edit("format = 1", "format = 1\nconventions = \"testlib\"");
    package.edit("input = { n = { min = 1, max = 99 } }\n", "");
    package.edit("condition = { n = { max = 5 } }", "group = \"small\"");
    for format in ["kattis", "polygon"] {
        package
            .dab(&["export", format])
            .exits(0)
            .says("add \"small\" = \"...\" under [groups]");
        let upload = readers::read(
            format,
            "twice",
            &unzip(&package.read(format!("dist/{format}.zip"))),
        );
        assert!(
            upload.subtasks == readers::built(&package.read("dist/tests.zip")),
            "{format}"
        );
    }
    let settings = yaml(&package.read("dist/kattis/twice/data/secret/subtask1/testdata.yaml"));
    assert_eq!(
        settings["input_validator_flags"],
        "--testset tests --group small"
    );
    let tex = package.text("dist/kattis/twice/problem_statement/problem.en.tex");
    assert!(
        tex.contains("test group small") && !tex.contains("no further"),
        "{tex}"
    );

    let described =
        "+++\ntitle = 'Twice'\n[groups]\nsmall = 'at most 5'\n2 = 'not 3'\n+++\n{{subtasks}}";
    package
        .write("statement/en.md", described)
        .dab(&["export", "icpc"])
        .exits(0);
    let files = unzip(&package.read("dist/icpc.zip"));
    assert!(utf8(&files["problem.html"]).contains("<td>at most 5</td>"));
    assert_eq!(
        yaml(&files["data/secret/002.yaml"])["input_validator_args"][3],
        "small"
    );
}
