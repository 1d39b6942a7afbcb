//! The packages, programs and output folders of the second release.

use super::{binary, check_pinned_generator_commands, generator, unpack_into};
use crate::support::{DAB, Folder, Run, sha256, unzip};
use serde_json::Value;
use std::fs::{self, File};

pub const INIT_FOLDER: &[u8] = include_bytes!("../../released/second/init.zip");
/// A checkout has these files in place of those that `dab init` wrote.
const CHECKOUT_FILES: &[u8] = include_bytes!("../../released/second/checkout.zip");
const WORKED_FOLDER: &[u8] = include_bytes!("../../released/second/worked.zip");

/// These are the digests of the `tests.zip` that the release built from each package.
const INIT_ARCHIVE: &str = "eae8bb9f5d8a18f108f69d80f954e97bb0f85bee86c4960f5461cd980bac6ea6";
const PUBLIC_ARCHIVE: &str = "4712a44d9b238b3d6201c87f3e9f37d4084a5c4108eacc38b3ceacea931726ff";

fn unpacked(zips: &[&[u8]]) -> Folder {
    let folder = Folder::empty();
    zips.iter().for_each(|zip| unpack_into(&folder, zip));
    folder
}

/// The release needed no compiler for its own package, so today's `dab` gets none.
fn without_compilers(package: &Folder, arguments: &[&str]) -> Run {
    let mut dab = package.command(DAB, arguments);
    Run::of(dab.env("PATH", "/nowhere").env("CARGO", "/nowhere"))
}

/// Gives the lines of a stored table without its comment.
fn rows(table: &str) -> impl Iterator<Item = &str> {
    table.lines().filter(|line| !line.starts_with('#'))
}

#[test]
fn a_folder_from_init_builds_the_same_archive() {
    let package = unpacked(&[INIT_FOLDER]);
    without_compilers(&package, &["hack", "tests/cases/sample1.in"])
        .exits(0)
        .prints("take-all");
    let package = package.with_reference_only();
    without_compilers(&package, &["build"]).exits(0);
    assert_eq!(sha256(package.read("dist/tests.zip")), INIT_ARCHIVE);
}

#[test]
fn a_copy_of_the_package_builds_the_pinned_archive_with_or_without_its_cargo_project() {
    let package = unpacked(&[INIT_FOLDER, CHECKOUT_FILES]).with_reference_only();
    let check_build = || {
        let build = without_compilers(&package, &["build"]).exits(0);
        assert!(!build.stderr.contains("hashes.txt"), "{}", build.stderr);
        assert_eq!(sha256(package.read("dist/tests.zip")), PUBLIC_ARCHIVE);
        fs::remove_file(package.at("dist/tests.zip")).unwrap();
    };
    check_build();
    fs::remove_file(package.at("Cargo.toml")).unwrap();
    check_build();
    fs::remove_dir_all(package.at("src")).unwrap();
    check_build();

    // The released hashes are really read: one that is wrong fails the build.
    let hashes = package.text("tests/hashes.txt");
    package.write("tests/hashes.txt", hashes.replacen("\n9c18", "\n0c18", 1));
    package.dab(&["build"]).exits(1).says("tests/hashes.txt");
}

#[test]
fn an_edited_generator_or_project_of_the_release_goes_to_cargo() {
    for (file, addition) in [
        ("generators/shared/shapes.rs", "/// TODO\n"),
        ("src/game/mutants/mod.rs", "const MINE: u8 = 1;\n"),
        ("Cargo.toml", "[features]\n"),
    ] {
        let package = unpacked(&[INIT_FOLDER]);
        package.write(file, package.text(file) + addition);
        without_compilers(&package, &["build"])
            .exits(2)
            .says("cannot run `cargo`");
    }
}

#[test]
fn each_generator_command_gives_the_released_bytes() {
    let hashes = &unzip(CHECKOUT_FILES)["tests/hashes.txt"];
    assert_eq!(check_pinned_generator_commands(hashes), 118);

    let table = include_str!("../../released/second/generators.txt");
    assert_eq!(rows(table).count(), 80);
    for row in rows(table) {
        let (digest, rest) = row.split_once("  ").unwrap();
        let (limits, command_line) = rest.split_once("  ").unwrap();
        let board = Run::of(generator(command_line).env("DAB_LIMITS", limits));
        assert_eq!(sha256(board.exits(0).stdout), digest, "{rest}");
    }
}

/// Today's solutions stand in for the released sources, so even the wrong ones must not change.
#[test]
fn each_solution_gives_the_released_answers() {
    let tests = unpacked(&[include_bytes!("../../released/first/tests.zip")]);
    let index: Value = serde_json::from_str(&tests.text("manifest.json")).unwrap();
    let table = include_str!("../../released/second/answers.txt");
    assert_eq!(rows(table).count(), 18);
    for row in rows(table) {
        let words: Vec<&str> = row.split(' ').collect();
        let (solution, subtask) = (words[0], words[1].parse::<usize>().unwrap());
        let answer = |test: &Value| {
            let input = File::open(tests.at(format!("{}.in", test.as_str().unwrap())));
            let output = Run::of(binary(solution).stdin(input.unwrap()))
                .exits(0)
                .stdout;
            output.trim().to_string()
        };
        let members = index["subtasks"][subtask - 1]["tests"].as_array().unwrap();
        assert_eq!(
            Vec::from_iter(members.iter().map(answer)),
            words[2..],
            "{solution}"
        );
    }
}

#[test]
fn the_seed_record_keeps_its_seeds_even_without_the_archive() {
    let package = unpacked(&[WORKED_FOLDER]);
    let archive = package.read("dist/tests.zip");
    fs::remove_file(package.at("dist/tests.zip")).unwrap();
    let export = package.dab(&["export", "contestant", "--json"]).exits(0);
    assert_eq!(export.json()["seed"], "731904265");
    assert!(package.read("dist/tests.zip") == archive);
    assert!(package.text("dist/.seed").contains("555000111"));
}

#[test]
fn an_exports_record_still_tells_its_files_from_the_users() {
    let package = unpacked(&[WORKED_FOLDER]);
    package.edit("\"echo 50\"", "\"echo 60\"");
    package.dab(&["export", "luogu"]).exits(0);
    let exported = unzip(&package.read("dist/luogu.zip"));
    assert!(exported.values().any(|file| file == b"60\n"));
    assert!(exported.values().all(|file| file != b"50\n"));

    let package = unpacked(&[WORKED_FOLDER]);
    package.write("dist/luogu/twice/config.yml", "mine");
    package
        .dab(&["export", "luogu"])
        .exits(2)
        .says("config.yml");
    assert_eq!(package.text("dist/luogu/twice/config.yml"), "mine");
}
