//! `dab` follows the limits and programs of the package that it is given, and uses a built-in
//! program only in place of the same code.

use crate::support::{DAB, Folder, Run, SAMPLE, unzip};
use std::fs;
use std::os::unix::fs::{PermissionsExt, symlink};

const REFERENCE: &str = "solutions/accepted/dp.rs";
const SMALL_MANIFEST: &str = r#"format = 1
[problem]
short_name = "game"
title = "Dots and Boxes"
kind = "dots-and-boxes"
shared = ["generators", "solutions"]
[limits]
time_ms = 1000
memory_mib = 256
input = { n = { min = 3, max = 3 }, m = { min = 3, max = 3 } }
[languages.sh]
extensions = ["sh"]
run = ["sh", "{source}"]
[validator]
source = "validator/main.rs"
[checker]
source = "checker/main.rs"
[generators]
gen1 = "generators/gen1.rs"
[[subtask]]
id = 1
points = 100
[[solution]]
source = "solutions/accepted/dp.rs"
expect = ["AC"]
[[test]]
why = "sample"
file = "in"
sample = true
[[test]]
why = "generated"
generate = "gen1 -n 3 -m 3"
"#;

/// Has the real programs, but small limits, one subtask, two tests and only the reference.
fn small_package() -> Folder {
    let package = Folder::real();
    package
        .write("subtasks.toml", SMALL_MANIFEST)
        .write("in", SAMPLE);
    package.write("minus-five.sh", "echo -5");
    fs::remove_file(package.at("tests/hashes.txt")).unwrap();
    package
}

/// Asks for the sample's answer. This fails if the validator or the reference must be compiled.
fn answer_without_compilers(package: &Folder) -> Run {
    Run::of(
        package
            .command(DAB, &["hack", "in"])
            .env("PATH", "/nowhere"),
    )
}

#[test]
fn generators_and_the_validator_get_the_packages_limits() {
    let package = small_package();
    package.edit("-n 3 -m 3", "-n 21 -m 3");
    package.dab(&["build"]).exits(1).says("N is exactly 3");
    // Run alone, both programs would refuse this size.
    package.edit("max = 3", "max = 21");
    package.dab(&["build"]).exits(0);
    assert!(unzip(&package.read("dist/tests.zip"))["002.in"].starts_with(b"21 3\n"));
    package.dab(&["validate", "dist/tests.zip"]).exits(0);
}

#[test]
fn every_command_asks_the_packages_validator() {
    let package = small_package();
    package
        .edit("validator/main.rs", "no.sh")
        .write("no.sh", "echo never >&2; exit 1");
    package.dab(&["validate", "in"]).exits(1).prints("never");
    for command in ["hack", "explain", "strength"] {
        package.dab(&[command, "in"]).exits(1).says("never");
    }
    let stress = package.dab(&["stress", "minus-five.sh", "--boards", "4"]);
    stress.exits(2).says("nothing was tried").says("never");
}

#[test]
fn every_command_asks_the_packages_reference() {
    let package = small_package();
    package
        .edit("solutions/accepted/dp.rs", "seven.sh")
        .write("seven.sh", "echo 7");
    package
        .dab(&["hack", "in", "minus-five.sh"])
        .exits(1)
        .prints("answer: 7");
    package
        .dab(&["stress", "seven.sh", "--boards", "10"])
        .exits(0)
        .prints("no difference on 10 boards");
    for command in ["explain", "strength"] {
        package
            .dab(&[command, "in"])
            .exits(2)
            .says("reference prints 7, but best play at Dots and Boxes gives -5");
    }
    package
        .dab(&["build"])
        .exits(0)
        .says("strength is not rated");
}

#[test]
fn every_command_asks_the_packages_checker() {
    let package = small_package();
    package.write("thousand.sh", "echo 1000");
    package.dab(&["hack", "in", "thousand.sh"]).exits(1);
    let also_takes_1000 = r#"read found <"$2"; read answer <"$3"
        [ "$found" = "$answer" ] || [ "$found" = 1000 ]"#;
    package
        .edit("checker/main.rs", "lenient.sh")
        .write("lenient.sh", also_takes_1000);
    package.dab(&["hack", "in", "thousand.sh"]).exits(0);
    package
        .dab(&["stress", "thousand.sh", "--boards", "10"])
        .exits(0);
    package.dab(&["judge", "thousand.sh"]).exits(0);
}

#[test]
fn an_edited_module_is_compiled_and_a_comment_is_not() {
    let package = small_package();
    let board = package.text("solutions/board.rs");
    package.write(
        "solutions/board.rs",
        format!("// mine\n{board}").replace('\n', "\r\n"),
    );
    package.write(
        "validator/main.rs",
        package.text("validator/main.rs") + "// mine",
    );
    answer_without_compilers(&package)
        .exits(0)
        .prints("answer: -5");

    let spoiled = board.replace("pub fn gain(", "pub fn old_gain(")
        + "pub fn gain<T>(_: T, _: i32) -> i32 { 100 }";
    package.write("solutions/board.rs", spoiled);
    answer_without_compilers(&package)
        .exits(2)
        .says("`rustc` was not found");
    let hack = package.dab(&["hack", "in", "--json"]).exits(0);
    assert_eq!(hack.json()["answer"], "-100");
}

#[test]
fn a_reference_that_does_not_compile_is_neither_built_nor_exported() {
    let package = small_package();
    package.write(REFERENCE, package.text(REFERENCE) + "/// TODO\n");
    for command in [&["build"][..], &["export", "dmoj"]] {
        package
            .dab(command)
            .exits(2)
            .says(REFERENCE)
            .says("doc comment");
    }
}

#[test]
fn nothing_stands_in_where_the_compiler_could_see_a_difference() {
    let source = Folder::real().text(REFERENCE);
    let utf16 = source.encode_utf16().flat_map(u16::to_le_bytes);
    for (file, bytes) in [
        (
            REFERENCE,
            format!("#![deny(missing_docs)]\n{source}").into(),
        ),
        (
            REFERENCE,
            source.replace("use self", "    /** A */ use self").into(),
        ),
        (REFERENCE, source.replace('\n', "\r").into()),
        (REFERENCE, source.replace("    ", "\u{a0}").into()),
        (REFERENCE, utf16.collect()),
        ("solutions/board.rs", Vec::new()),
        // The module `format` then has two files.
        ("validator/format/mod.rs", Vec::new()),
    ] {
        let package = small_package();
        package.write(file, bytes);
        answer_without_compilers(&package)
            .exits(2)
            .says("`rustc` was not found");
    }
}

#[test]
fn nothing_stands_in_for_a_program_that_would_not_find_its_module() {
    let package = small_package();
    fs::remove_file(package.at("validator/format.rs")).unwrap();
    answer_without_compilers(&package)
        .exits(2)
        .says("`rustc` was not found");

    let package = small_package();
    fs::rename(package.at("solutions/accepted"), package.at("elsewhere")).unwrap();
    symlink(package.at("elsewhere"), package.at("solutions/accepted")).unwrap();
    answer_without_compilers(&package)
        .exits(2)
        .says("`rustc` was not found");
}

#[test]
fn a_program_beside_dab_supplies_no_answers() {
    let package = small_package();
    package.write("bin/dab-dp", "#!/bin/sh\necho 7\n");
    fs::set_permissions(package.at("bin/dab-dp"), PermissionsExt::from_mode(0o755)).unwrap();
    // Another process makes the copy, since a file cannot be run while this one has it open to write.
    Run::of(&mut package.command("cp", &[DAB, "bin/dab"])).exits(0);
    let dab = package.at("bin/dab");
    Run::of(&mut package.command(dab.to_str().unwrap(), &["hack", "in"]))
        .exits(0)
        .prints("answer: -5");
}

#[test]
fn the_plan_is_not_searched_for_generators_that_dab_does_not_have() {
    let package = small_package();
    package.write("generators/gen1.rs", "fn main() {}");
    package
        .dab(&["plan"])
        .exits(2)
        .says("generators/gen1.rs is not the generator that this dab has inside");
}
