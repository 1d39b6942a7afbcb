//! Judging programs that are compiled already.

use crate::measure::{command, dab, medians, row, seconds, timed};
use crate::support::{Folder, unzip};
use rayon::prelude::*;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;

/// Copies the package with only the Rust solutions that never time out.
pub fn quick_package() -> Folder {
    let is_quick = |source: &str, expect: &str| source.ends_with(".rs") && !expect.contains("TLE");
    Folder::real().with_solutions_where(is_quick)
}

fn unpack_inputs(package: &Folder) -> Vec<PathBuf> {
    let mut files = unzip(&package.read("dist/tests.zip"));
    files.retain(|name, _| name.ends_with(".in"));
    let unpack = |(name, bytes): (String, Vec<u8>)| package.write(&name, bytes).at(name);
    files.into_iter().map(unpack).collect()
}

fn spawn(program: &Path, input: &Path) {
    let mut command = Command::new(program);
    command.env_clear().stdin(File::open(input).unwrap());
    assert!(command.output().unwrap().status.success());
}

pub fn one_executable() {
    let package = Folder::real();
    dab(&package, &["build"]);
    let inputs = unpack_inputs(&package);
    let compile = ["-O2", "-o", "cpp", "solutions/accepted/dp_cpp.cpp"];
    timed(command(&package, "g++", &compile));
    fs::copy(env!("CARGO_BIN_EXE_dab-dp"), package.at("rust")).unwrap();
    println!(
        "one executable on {} tests, start-up included",
        inputs.len()
    );
    for name in ["cpp", "rust"] {
        let program = package.at(name);
        let spawn_all = || inputs.par_iter().for_each(|input| spawn(&program, input));
        let [bare, ours] = medians(31, || [seconds(spawn_all), dab(&package, &["judge", name])]);
        row(&format!("{name}: bare spawns"), format!("{bare:.3} s"));
        row(
            &format!("{name}: dab judge"),
            format!("{ours:.3} s, {:.2} times that", ours / bare),
        );
    }
}

/// The program is right, so the search runs through all of its boards.
pub fn stress() {
    let package = Folder::real();
    dab(&package, &["build"]);
    let inputs = unpack_inputs(&package);
    let program = package.at("right");
    fs::copy(env!("CARGO_BIN_EXE_dab-dp"), &program).unwrap();
    let search = package.dab(&["stress", "right", "--json"]).exits(0).json();
    let boards = search["boards"].as_u64().unwrap() as usize;
    let spawn_all = || {
        let numbers = (0..boards).into_par_iter();
        numbers.for_each(|number| spawn(&program, &inputs[number % inputs.len()]));
    };
    let [bare, ours] = medians(5, || {
        [seconds(spawn_all), dab(&package, &["stress", "right"])]
    });
    println!("a right executable on {boards} boards");
    row("bare spawns, on the tests in turn", format!("{bare:.2} s"));
    row(
        "dab stress",
        format!("{ours:.2} s, {:.1} times that", ours / bare),
    );
}

pub fn beside_bapctools() {
    println!("the Rust solutions that never time out, each on every test");
    if which::which("bt").is_err() {
        return row("bt run -a -j2", "not measured: no `bt` on PATH");
    }
    let package = quick_package();
    dab(&package, &["export", "icpc"]);
    // BAPCtools warns when its settings recall another copy of the problem.
    let home = tempfile::tempdir().unwrap();
    let bt = || {
        let mut bt = command(&package, "bt", &["run", "-a", "-j2", "--no-bar"]);
        bt.current_dir(package.at("dist/icpc/game"));
        bt.env("TMPDIR", home.path())
            .env("XDG_CONFIG_HOME", home.path());
        timed(bt)
    };
    bt();
    let (theirs, ours) = (bt(), dab(&package, &["build", "--no-cache"]));
    row("dab build --no-cache", format!("{ours:.1} s"));
    row(
        "bt run -a -j2, warm",
        format!("{theirs:.1} s, {:.1} times that", theirs / ours),
    );
}
