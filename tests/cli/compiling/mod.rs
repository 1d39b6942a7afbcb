//! Tests of how sources become programs. The tiny package's answer is twice its input.

mod caching;
mod data_files;
mod file_policy;
mod machine;
mod ordinary;
mod stale;
mod toolchains;

use crate::support::{DAB, Folder, Run, has, unzip};
use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::Path;

/// This solution is right when `TWO` is 2. It compiles as C and as C++.
const C_MAIN: &str =
    "#include <stdio.h>\nint main() { int n; scanf(\"%d\", &n); printf(\"%d\\n\", TWO * n); }\n";
const RUST_MAIN: &str = "fn main() { let line = std::io::stdin().lines().next().unwrap().unwrap();
    println!(\"{}\", TWO * line.parse::<i32>().unwrap()); }\n";

fn has_gcc() -> bool {
    has(&["gcc", "--version"]) && has(&["g++", "--version"])
}

fn has_python() -> bool {
    has(&["python3", "--version"])
}

fn including(header: &str) -> String {
    format!("#include \"{header}\"\n{C_MAIN}")
}

fn write_script(folder: &Folder, name: &str, text: &str) {
    folder.write(name, text);
    fs::set_permissions(folder.at(name), fs::Permissions::from_mode(0o755)).unwrap();
}

fn judge(package: &Folder, source: impl AsRef<Path>) -> Run {
    package.dab(&["judge", source.as_ref().to_str().unwrap()])
}

/// Runs `dab` with this folder first on the PATH.
fn dab_with(package: &Folder, tools: &Path, arguments: &[&str]) -> Run {
    let path = format!("{}:{}", tools.display(), std::env::var("PATH").unwrap());
    Run::of(package.command(DAB, arguments).env("PATH", path))
}

/// Returns a folder whose `bin/gcc` runs these lines of shell, and then the real compiler.
fn gcc_after(lines: &str) -> Folder {
    let (tools, real) = (Folder::empty(), which::which("gcc").unwrap());
    let script = format!("#!/bin/sh\n{lines}\nexec '{}' \"$@\"\n", real.display());
    write_script(&tools, "bin/gcc", &script);
    tools
}

/// Returns the tiny package with one more test, which comes from this generator.
fn package_with_generator(generator: &str, source: &str) -> Folder {
    let package = Folder::tiny();
    package.write(generator, source);
    package.edit(
        "[generators]",
        &format!("[generators]\nmine = '{generator}'"),
    );
    let entry = "[[test]]\nwhy = 'mine'\ngenerate = 'mine'\n";
    package.write("subtasks.toml", package.text("subtasks.toml") + entry);
    package
}

/// Checks that the archive follows two edits. `edit` makes the generator print a number, and
/// builds.
#[track_caller]
fn assert_build_follows(package: &Folder, edit: impl Fn(u32) -> Run) {
    for number in [64, 72] {
        edit(number).exits(0);
        let archive = unzip(&package.read("dist/tests.zip"));
        let input = format!("{number}\n").into_bytes();
        assert!(
            archive.values().any(|bytes| *bytes == input),
            "no test is {number}"
        );
    }
}
