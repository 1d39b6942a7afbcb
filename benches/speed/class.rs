//! Judging C++ sources, where compiling is most of the time.

use crate::measure::{command, dab, dab_with_peak, medians, row, seconds, timed};
use crate::support::{DAB, Folder, unzip};
use rayon::prelude::*;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

const SOLUTION: &str = include_str!("../../solutions/accepted/dp_cpp.cpp");
const SOLVERS: &[u8] = include_bytes!("../blind/solvers.zip");

/// Writes copies of one right solution, on which every test is run.
fn write_sources(package: &Folder, folder: &str, count: usize) -> Vec<String> {
    write_class(package, folder, &vec![SOLUTION.into(); count])
}

/// Takes every sixth model-written solver. Each has a mistake, as most programs of a class do.
fn different_solvers(count: usize) -> Vec<String> {
    let sources = unzip(SOLVERS).into_values().step_by(6).take(count);
    assert_eq!(sources.len(), count);
    sources
        .map(|bytes| String::from_utf8(bytes).unwrap())
        .collect()
}

/// Writes the sources with the header that contestants include. A serial number makes each one new
/// to the cache.
fn write_class(package: &Folder, folder: &str, sources: &[String]) -> Vec<String> {
    static WRITTEN: AtomicUsize = AtomicUsize::new(0);
    let write = |(student, source): (usize, &String)| {
        let body = source.lines().filter(|line| !line.starts_with("#include"));
        let (body, serial) = (
            Vec::from_iter(body).join("\n"),
            WRITTEN.fetch_add(1, Relaxed),
        );
        let name = format!("{folder}/s{student}.cpp");
        package.write(
            &name,
            format!("#include <bits/stdc++.h>\nint serial = {serial};\n{body}\n"),
        );
        name
    };
    sources.iter().enumerate().map(write).collect()
}

/// Copies the package and builds its tests. No submission has been compiled there yet.
fn built_package() -> Folder {
    let package = Folder::real();
    dab(&package, &["build"]);
    package
}

/// Times `dab judge class`, which exits with 1 unless every student has full marks.
fn judge_class(package: &Folder, flags: &[&str]) -> f64 {
    let mut judge = command(package, DAB, &[&["judge", "class", "-j2"], flags].concat());
    seconds(|| assert!(matches!(judge.output().unwrap().status.code(), Some(0 | 1))))
}

pub fn feedback() {
    let (package, class) = (built_package(), different_solvers(30));
    let judge_new_sources = |flags: &[&str]| {
        write_class(&package, "class", &class);
        judge_class(&package, flags)
    };
    // The first run also precompiles the header, which would weigh on one side only.
    judge_new_sources(&[]);
    let plain = judge_new_sources(&[]);
    let with_pages = judge_new_sources(&["--feedback", "pages"]);
    println!("30 different C++ solvers, warm, all sources new");
    row("dab judge", format!("{plain:.1} s"));
    row(
        "dab judge --feedback",
        format!("{with_pages:.1} s, {:.2} times that", with_pages / plain),
    );
}

pub fn beside_compiling() {
    compare(
        "20 copies of a right C++ solution",
        &vec![SOLUTION.into(); 20],
    );
    compare("20 different C++ solvers", &different_solvers(20));
}

fn compare(title: &str, class: &[String]) {
    let [compiling, cold, warm, one_changed] = medians(3, || {
        let package = built_package();
        let judge = || judge_class(&package, &[]);
        let compile = |source: &String| {
            let binary = source.replace('/', "-") + ".out";
            timed(command(
                &package,
                "g++",
                &["-O2", "-std=gnu++17", "-o", &binary, source],
            ));
        };
        let sources = write_class(&package, "class", class);
        let compiling = seconds(|| sources.par_iter().with_max_len(1).for_each(compile));
        let cold = judge();
        write_class(&package, "class", class);
        let warm = judge();
        write_class(&package, "class", &class[..1]);
        [compiling, cold, warm, judge()]
    });
    println!("{title}");
    row(
        "merely compiling, two at a time",
        format!("{compiling:.1} s"),
    );
    for (name, time) in [
        ("cold", cold),
        ("warm, all sources new", warm),
        ("one source changed", one_changed),
    ] {
        row(
            &format!("dab judge, {name}"),
            format!("{time:.1} s, {:.2} of that", time / compiling),
        );
    }
}

pub fn growth() {
    let package = built_package();
    write_sources(&package, "first", 20);
    dab(&package, &["judge", "first"]);
    println!("new C++ sources, warm");
    let judge = |count| {
        write_sources(&package, "class", count);
        dab_with_peak(&package, &["judge", "class"])
    };
    let ((few, few_mib), (many, many_mib)) = (judge(20), judge(200));
    row("20", format!("{few:.1} s, {few_mib} MiB"));
    row(
        "200",
        format!("{many:.1} s, {:.1} times that, {many_mib} MiB", many / few),
    );
}

/// Writes the package's tests as a task in the IOI format, with no checker.
fn write_task(package: &Folder) {
    let tests = unzip(&package.read("dist/tests.zip"));
    let inputs = tests.iter().filter(|(name, _)| name.ends_with(".in"));
    for (index, (name, input)) in inputs.enumerate() {
        let answer = &tests[&name.replace(".in", ".ans")];
        package.write(format!("task/input/input{index}.txt"), input);
        package.write(format!("task/output/output{index}.txt"), answer);
    }
    let task =
        "name: game\ntitle: game\ntime_limit: 1\nmemory_limit: 256\ninfile: ''\noutfile: ''\n";
    package.write("task/task.yaml", task);
}

pub fn beside_task_maker() {
    println!("five C++ solutions from source");
    let names = ["task-maker-rust", "task-maker"];
    let Some(name) = names.into_iter().find(|name| which::which(name).is_ok()) else {
        return row("task-maker-rust", "not measured: it is not on PATH");
    };
    let [theirs, cold, warm] = medians(3, || {
        let package = built_package();
        write_task(&package);
        let judge = || {
            write_sources(&package, "task/sol", 5);
            dab(&package, &["judge", "task/sol"])
        };
        let (cold, warm) = (judge(), judge());
        let flags = "--task-dir task --store-dir store --ui json --num-cores 2 --no-statement";
        let mut task_maker = command(&package, name, &flags.split(' ').collect::<Vec<_>>());
        // It takes the current folder from this variable.
        task_maker.env("PWD", &package.path);
        task_maker.stdout(std::fs::File::create(package.at("log")).unwrap());
        let theirs = timed(task_maker);
        let scores = package.text("log");
        let scores = scores.lines().filter(|line| line.contains("IOITaskScore"));
        assert_eq!(
            scores.filter(|line| line.contains("\"score\":100")).count(),
            5
        );
        [theirs, cold, warm]
    });
    row("task-maker-rust", format!("{theirs:.1} s"));
    for (name, time) in [("cold", cold), ("warm, all sources new", warm)] {
        row(
            &format!("dab judge, {name}"),
            format!("{time:.1} s, {:.1} times as fast", theirs / time),
        );
    }
}
