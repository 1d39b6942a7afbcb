//! How sources become programs. The tiny package's answer is twice its input.

mod caching;
mod machine;
mod ordinary;
mod reach;
mod stale;
mod toolchains;

use crate::support::{DAB, Folder, Run, has};
use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::Path;

/// Right when `TWO` is 2, in C and in C++.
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

/// `dab` with this folder first on the PATH.
fn dab_with(package: &Folder, tools: &Path, arguments: &[&str]) -> Run {
    let path = format!("{}:{}", tools.display(), std::env::var("PATH").unwrap());
    Run::of(package.command(DAB, arguments).env("PATH", path))
}

/// A folder whose `bin/gcc` runs these lines of shell, and then the real compiler.
fn gcc_after(lines: &str) -> Folder {
    let (tools, real) = (Folder::empty(), which::which("gcc").unwrap());
    let script = format!("#!/bin/sh\n{lines}\nexec '{}' \"$@\"\n", real.display());
    write_script(&tools, "bin/gcc", &script);
    tools
}
