//! `cargo bench --bench speed`: judging beside bare spawns and BAPCtools, then whole builds.
//!
//! BAPCtools is measured when `bt` is on PATH. `-- --fresh` also times the first build of a new clone.

#[allow(dead_code)]
#[path = "../tests/cli/support.rs"]
mod support;

use self::support::{DAB, Folder, ROOT, Run, unzip};
use rayon::prelude::*;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

fn seconds<T>(work: impl FnOnce() -> T) -> f64 {
    let started = Instant::now();
    work();
    started.elapsed().as_secs_f64()
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

fn median_seconds<T>(times: usize, work: impl Fn() -> T) -> f64 {
    median((0..times).map(|_| seconds(&work)).collect())
}

/// The package with only the Rust solutions that never time out, and their binaries.
fn quick_package() -> (Folder, Vec<PathBuf>) {
    let (package, mut binaries) = (Folder::real(), Vec::new());
    let mut manifest: toml_edit::DocumentMut = package.text("subtasks.toml").parse().unwrap();
    manifest["solution"]
        .as_array_of_tables_mut()
        .unwrap()
        .retain(|solution| {
            let source = Path::new(solution["source"].as_str().unwrap());
            let quick = source.extension().unwrap() == "rs"
                && !solution["expect"].to_string().contains("TLE");
            if quick {
                let name = source
                    .file_stem()
                    .unwrap()
                    .to_str()
                    .unwrap()
                    .replace('_', "-");
                binaries.push(Path::new(DAB).with_file_name(format!("dab-{name}")));
            } else {
                fs::remove_file(package.at(source)).unwrap();
            }
            quick
        });
    package.write("subtasks.toml", manifest.to_string());
    (package, binaries)
}

fn judging() {
    let (package, binaries) = quick_package();
    package.dab(&["export", "icpc"]).exits(0);
    let inputs = unzip(&package.read("dist/tests.zip"))
        .into_iter()
        .filter(|(name, _)| name.ends_with(".in"));
    let inputs: Vec<PathBuf> = inputs
        .map(|(name, bytes)| package.write(&name, bytes).at(name))
        .collect();
    let pairs: Vec<_> = binaries
        .iter()
        .flat_map(|binary| inputs.iter().map(move |input| (binary, input)))
        .collect();
    let spawn = |&(binary, input): &(&PathBuf, &PathBuf)| {
        // Cargo's library path would slow every start, and the driver does not pass it on either.
        assert!(
            Command::new(binary)
                .env_clear()
                .stdin(File::open(input).unwrap())
                .output()
                .unwrap()
                .status
                .success()
        );
    };
    let ours = || {
        let build = package
            .dab(&["build", "--no-cache", "--json", "-j2"])
            .exits(0)
            .json();
        let runs = build["solutions"]
            .as_array()
            .unwrap()
            .iter()
            .map(|solution| solution["runs"].as_u64().unwrap());
        assert_eq!(runs.sum::<u64>(), pairs.len() as u64);
        build["judging_seconds"].as_f64().unwrap()
    };
    // In turns, so that a busy moment weighs on both.
    let (bare, ours) = (0..7)
        .map(|_| (seconds(|| pairs.par_iter().for_each(spawn)), ours()))
        .unzip();
    let (bare, ours) = (median(bare), median(ours));
    println!(
        "judging {} solutions on {} tests, two at a time",
        binaries.len(),
        inputs.len()
    );
    println!("  bare spawns            {bare:.2} s");
    println!(
        "  dab                    {ours:.2} s, {:.2} times the bare spawns",
        ours / bare
    );

    // BAPCtools warns when its settings recall another copy of the problem.
    let home = tempfile::tempdir().unwrap();
    let bt = |arguments: &[&str]| {
        let mut command = package.command("bt", arguments);
        command
            .current_dir(package.at("dist/icpc/game"))
            .env_remove("LD_LIBRARY_PATH");
        command
            .env("TMPDIR", home.path())
            .env("XDG_CONFIG_HOME", home.path());
        command
    };
    if bt(&["--help"]).output().is_err() {
        return println!("  bt run -a -j2          not measured: no `bt` on PATH");
    }
    let run = || Run::of(&mut bt(&["run", "-a", "-j2", "--no-bar"])).exits(0);
    run();
    let theirs = median_seconds(3, run);
    println!(
        "  bt run -a -j2, warm    {theirs:.2} s, {:.1} times dab",
        theirs / ours
    );
}

/// The driver's own peak, without the programs that it runs. Linux only.
fn peak_mib(package: &Folder) -> String {
    let mut dab = package
        .command(DAB, &["build", "--no-cache"])
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    let mut peak = None;
    while dab.try_wait().unwrap().is_none() {
        let status = fs::read_to_string(format!("/proc/{}/status", dab.id())).unwrap_or_default();
        let kib = status
            .split_once("VmHWM:")
            .and_then(|(_, rest)| rest.split_whitespace().next()?.parse::<u64>().ok());
        peak = peak.max(kib);
        std::thread::sleep(Duration::from_millis(1));
    }
    assert!(dab.wait().unwrap().success());
    peak.map_or("not measured".into(), |kib| {
        format!("{:.0} MiB", kib as f64 / 1024.0)
    })
}

fn builds() {
    let folder = Folder::empty();
    let build = |flags: &[&str]| {
        folder
            .dab(&[&["build", "--package", ROOT], flags].concat())
            .exits(0)
    };
    build(&[]);
    println!("the whole package, in its checkout");
    println!(
        "  nothing cached         {:.2} s",
        median_seconds(3, || build(&["--no-cache"]))
    );
    println!(
        "  nothing changed        {:.3} s",
        median_seconds(11, || build(&[]))
    );

    let copy = Folder::real();
    println!("  the driver's memory    {}", peak_mib(&copy));
    copy.dab(&["build"]).exits(0);
    let source = "solutions/wrong/merged.rs";
    let rebuilt = copy
        .write(source, copy.text(source) + "// changed\n")
        .dab(&["build"])
        .exits(0);
    println!(
        "  one solution changed   {}",
        rebuilt
            .stdout
            .lines()
            .find(|line| line.starts_with("judged"))
            .unwrap()
    );
}

/// Without timeouts, which would hide the cost of the tests.
fn scaling() {
    let (package, _) = quick_package();
    let measure = || median_seconds(3, || package.dab(&["build", "--no-cache"]).exits(0));
    let few = measure();
    let more = "\n[[test]]\nwhy = 'bulk'\ngenerate = 'gen5 -n 14 -m 14'\ncount = 900\n";
    package.write("subtasks.toml", package.text("subtasks.toml") + more);
    let many = measure();
    println!("the solutions that never time out, nothing cached");
    println!("  the plan               {few:.2} s");
    println!(
        "  with 900 more tests    {many:.2} s, {:.1} times as long, {}",
        many / few,
        peak_mib(&package)
    );
}

fn stress() {
    let (folder, sources) = (
        Folder::empty(),
        fs::read_dir(format!("{ROOT}/solutions/wrong")).unwrap(),
    );
    let time = |source: PathBuf| {
        let with = |flags: &[&str]| {
            seconds(|| {
                folder
                    .dab(&[&["stress", source.to_str().unwrap()], flags].concat())
                    .exits(1)
            })
        };
        with(&[]).max(with(&["--subtask", "5"]))
    };
    let slowest = sources
        .map(|source| time(source.unwrap().path()))
        .fold(0.0, f64::max);
    println!("dab stress on each wrong solution's source\n  the slowest            {slowest:.2} s");
}

fn fresh_clone() {
    let folder = Folder::empty();
    Run::of(&mut folder.command("git", &["clone", "--quiet", ROOT, "."])).exits(0);
    let mut cargo = folder.command("cargo", &["run", "--release", "--", "build"]);
    let time = seconds(|| Run::of(cargo.env_remove("CARGO_TARGET_DIR")).exits(0));
    println!(
        "a new clone, with the crates already downloaded\n  the first build        {time:.0} s"
    );
}

fn main() {
    rayon::ThreadPoolBuilder::new()
        .num_threads(2)
        .build_global()
        .unwrap();
    judging();
    builds();
    scaling();
    stress();
    if std::env::args().any(|argument| argument == "--fresh") {
        fresh_clone();
    }
}
