//! The two promises: what release 0.1.0 offered keeps working, and what users stored with it opens.
//!
//! `tests/released/` holds that release's package without its Cargo project, the archive that it
//! built, and the names of its mutants.

use crate::support::{Folder, Run, column, unzip};
use serde_json::{Value, json};
use std::collections::BTreeSet;
use std::path::Path;

const PACKAGE: &[u8] = include_bytes!("../released/package.zip");
const ARCHIVE: &[u8] = include_bytes!("../released/tests.zip");
const MUTANTS: &str = include_str!("../released/mutants.txt");

/// With only its reference, since every other solution would have to be compiled.
fn released_package() -> Folder {
    let folder = Folder::empty();
    for (name, bytes) in unzip(PACKAGE) {
        let is_needed = !name.starts_with("solutions/")
            || name.ends_with("/dp.rs")
            || name.ends_with("/board.rs");
        if is_needed && !name.ends_with('/') {
            folder.write(name, bytes);
        }
    }
    let manifest = folder.text("subtasks.toml");
    let second = manifest.match_indices("[[solution]]").nth(1).unwrap().0;
    let plan = manifest.find("[[test]]").unwrap();
    folder.write(
        "subtasks.toml",
        [&manifest[..second], &manifest[plan..]].concat(),
    );
    folder
}

#[test]
fn the_released_package_builds_the_released_archive_also_with_comments_and_crlf() {
    let package = released_package();
    package.write(
        "generators/gen3.rs",
        package.text("generators/gen3.rs") + "// mine\n",
    );
    for file in [
        "generators/shared/layout.rs",
        "validator/main.rs",
        "subtasks.toml",
    ] {
        package.write(file, package.text(file).replace('\n', "\r\n"));
    }
    package.dab(&["build"]).exits(0);
    assert!(package.read("dist/tests.zip") == ARCHIVE);
}

#[test]
fn an_edited_generator_of_the_release_is_never_replaced_by_the_built_in_one() {
    let package = released_package();
    let shapes = package.text("generators/shared/shapes.rs");
    package.write(
        "generators/shared/shapes.rs",
        shapes + "const MINE: u8 = 1;\n",
    );
    package
        .dab(&["build"])
        .exits(2)
        .says("generators/gen1.rs")
        .says("Cargo.toml");
}

#[test]
fn the_released_archive_is_read_whole_and_keeps_its_seed() {
    let package = released_package();
    package.edit("seed = 2020\n", "").write("old.zip", ARCHIVE);
    let files = &package
        .dab(&["validate", "old.zip", "--json"])
        .exits(0)
        .json()["files"];
    assert_eq!(column(files, "valid"), json!(vec![true; 100]));
    let exported =
        package
            .write("dist/tests.zip", ARCHIVE)
            .dab(&["export", "contestant", "--json"]);
    assert_eq!(exported.exits(0).json()["seed"], "2020");
    assert!(package.read("dist/tests.zip") == ARCHIVE);
}

#[test]
fn a_generator_run_alone_gives_the_released_bytes() {
    let (folder, archive) = (Folder::empty(), unzip(ARCHIVE));
    let pins = String::from_utf8(unzip(PACKAGE).remove("tests/hashes.txt").unwrap()).unwrap();
    let origins = pins.lines().filter_map(|line| line.split_once("  "));
    let mut generated = 0;
    for ((_, origin), number) in origins
        .zip(1..)
        .filter(|((_, origin), _)| origin.starts_with("gen"))
    {
        let words = shlex::split(&origin.replace("\\'", "'").replace("\\\"", "\"")).unwrap();
        let program =
            Path::new(env!("CARGO_BIN_EXE_dab-gen1")).with_file_name(format!("dab-{}", words[0]));
        let board = Run::of(
            folder
                .command(program.to_str().unwrap(), &[])
                .args(&words[1..]),
        )
        .exits(0);
        assert!(
            board.stdout.as_bytes() == archive[&format!("{number:03}.in")],
            "{origin}"
        );
        generated += 1;
    }
    assert_eq!(generated, 98);
}

#[test]
fn every_released_mutant_keeps_its_name() {
    let known = dots_and_boxes::mutants::all()
        .iter()
        .map(|mutant| &*mutant.name);
    let known: BTreeSet<&str> = known.collect();
    assert_eq!(MUTANTS.lines().count(), 835);
    assert_eq!(MUTANTS.lines().find(|name| !known.contains(name)), None);
}

#[test]
fn each_command_keeps_its_json_keys() {
    let package = Folder::tiny();
    let right = "solutions/right.sh";
    for (arguments, keys) in [
        (
            &["build"][..],
            "bounds judging_seconds seed solutions strength tests",
        ),
        (&["validate", "sample.in"], "files"),
        (
            &["judge", right],
            "compile_error first_failure score subtasks",
        ),
        (
            &["hack", "sample.in"],
            "added answer defeats solutions subtasks",
        ),
        (&["stress", right, "--boards", "2"], "boards failure"),
        (&["completions", "bash"], "script"),
    ] {
        let json: Value = package
            .dab(&[arguments, &["--json"]].concat())
            .exits(0)
            .json();
        for key in keys.split(' ').chain(["ok", "errors"]) {
            assert!(json.get(key).is_some(), "{key} of {arguments:?}");
        }
    }
}
