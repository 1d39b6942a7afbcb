//! Every judge gets a checker that follows that judge's protocol, and gives our verdicts.

use super::{Files, export, exported, judges, tiny, utf8, yaml};
use crate::support::{DAB, Folder, ROOT, Run, has, unzip};
use rayon::prelude::*;
use std::fs::{self, File};
use std::os::unix::fs::PermissionsExt;

// Each of these checkers accepts the answer or its negative. They also print things that a judge
// must not mistake for a verdict.
const CPP: &str = r#"#include <fstream>
#include <iostream>
int main(int, char **argv) {
    long found, expected;
    std::cout << "1.0\n", std::cerr << "ok let me see\n";
    if (!(std::ifstream(argv[2]) >> found)) return 2;
    std::ifstream(argv[3]) >> expected;
    if (found != expected && found != -expected) return 1;
}"#;
const RUST: &str = r#"fn main() {
    let read = |at| std::fs::read_to_string(std::env::args().nth(at).unwrap()).unwrap();
    let (found, expected) = (read(2), read(3));
    eprintln!("ok let me see");
    std::process::exit((found.trim().trim_start_matches('-') != expected.trim()).into());
}"#;
const SHELL: &str = r#"echo 'ok let me see' >&2
[ "$(tr -d ' \n-' <"$2")" = "$(cat "$3")" ]"#;

fn with_checker(file: &str, source: &str) -> Folder {
    let package = tiny();
    let table = format!("[checker]\nsource = \"{file}\"\n[generators]");
    package.write(file, source).edit("[generators]", &table);
    package
}

/// Builds the upload's checker, and asks it as the judge would whether each output is right.
fn verdicts(format: &str, files: &Files, answer: &str, outputs: &[&str]) -> Vec<bool> {
    let folder = Folder::empty();
    let find = |ends: &[&str]| {
        let mut named = files
            .iter()
            .filter(|(name, _)| ends.iter().any(|end| name.ends_with(end)));
        named.next().map(|(_, bytes)| bytes)
    };
    if let Some(executable) = find(&["/run", "/checker", "/checker.bin"]) {
        folder.write("checker", executable);
        fs::set_permissions(folder.at("checker"), fs::Permissions::from_mode(0o755)).unwrap();
    } else {
        let source = find(&["checker.cpp", "checker.cc", "check.cpp", "chk.cpp"]);
        folder.write("checker.cpp", source.unwrap());
        Run::of(&mut folder.command("g++", &["-o", "checker", "checker.cpp"])).exits(0);
    }
    folder
        .write("in", "1\n")
        .write("ans", answer)
        .write("feedback/keep", "");
    let ask = |output: &&str| {
        let arguments = match format {
            "kattis" | "icpc" => "in ans feedback/ <out",
            "cms" => "in ans out",
            _ => "in out ans",
        };
        // A copy made by another process cannot be held open by another test's child.
        let line = format!("cp checker copy && ./copy {arguments}");
        let mut command = folder.write("out", output).command("sh", &["-c", &line]);
        let run = Run::of(command.stdin(File::open(folder.at("in")).unwrap()));
        match (format, run.code.unwrap()) {
            ("kattis" | "icpc", code @ (42 | 43)) => code == 42,
            ("cms", 0) => run.stdout.trim().parse::<f64>().unwrap() == 1.0,
            ("hydro" | "uoj" | "luogu", _) => run.stderr.starts_with("ok "),
            ("dmoj" | "polygon", code @ 0..=2) => code == 0,
            _ => panic!("{format} on {output:?}: {run:?}"),
        }
    };
    outputs.iter().map(ask).collect()
}

#[test]
fn our_checker_gives_our_verdicts_on_every_judge() {
    if has(&["g++", "--version"]) {
        let outputs = ["-5\n", "\n -5", "\u{feff}-5\r\n", "-05", "5", "", "-5 0"];
        for format in judges() {
            let expected = [true, true, true, false, false, false, false];
            assert_eq!(
                verdicts(format, &export(format), "-5\n", &outputs),
                expected,
                "{format}"
            );
        }
    }
}

#[test]
fn the_cpp_checker_ends_as_the_rust_one_does() {
    if !has(&["g++", "--version"]) {
        return;
    }
    let folder = Folder::empty();
    let source = format!("{ROOT}/checker/checker.cpp");
    Run::of(&mut folder.command("g++", &["-o", "checker", &source])).exits(0);
    let tokens = "5|-5|0|-0|05|+5|-|5.0|5e0|0x5|５|5\0|\u{0}5|5 5||9223372036854775807|\
        9223372036854775808|-9223372036854775808|-9223372036854775809|18446744073709551621";
    let edges = [
        " \t\r\n",
        "\x0b",
        "\x0c",
        "\u{feff}",
        "\u{feff}\u{feff}",
        " \u{feff}",
        "\u{a0}",
    ];
    let padded = edges
        .iter()
        .flat_map(|edge| [format!("{edge}5"), format!("5{edge}")]);
    let texts: Vec<String> = tokens.split('|').map(String::from).chain(padded).collect();
    let checkers = [
        env!("CARGO_BIN_EXE_dab-checker").into(),
        folder.at("checker"),
    ];
    for text in &texts {
        for (output, answer) in [(&**text, "5\n"), ("5\n", text), (text, text)] {
            folder.write("out", output).write("ans", answer);
            let [rust, cpp] = checkers.each_ref().map(|checker| {
                let arguments = ["ans", "out", "ans"];
                let run = Run::of(&mut folder.command(checker.to_str().unwrap(), &arguments));
                (run.code, run.stderr.split(' ').next().map(String::from))
            });
            assert_eq!(rust, cpp, "{output:?} for {answer:?}");
        }
    }
}

#[test]
fn a_real_checker_is_shipped_or_the_export_names_the_cause() {
    if !has(&["g++", "--version"]) {
        return;
    }
    let checkers = [
        ("check.cpp", CPP, "kattis cms dmoj hydro uoj polygon", ""),
        ("check.rs", RUST, "icpc cms hydro", "luogu uoj"),
        ("check.sh", SHELL, "kattis cms dmoj hydro", "polygon"),
    ];
    checkers
        .into_par_iter()
        .for_each(|(file, source, accepting_judges, refusing_judges)| {
            let package = with_checker(file, source);
            let can_be_made = file != "check.rs" || cfg!(target_os = "linux");
            for format in accepting_judges
                .split(' ')
                .filter(|format| can_be_made && judges().contains(format))
            {
                let found = verdicts(
                    format,
                    &exported(&package, format),
                    "2\n",
                    &["2", "-2", "3", ""],
                );
                assert_eq!(found, [true, true, false, false], "{file} on {format}");
            }
            for format in refusing_judges.split_whitespace() {
                package
                    .dab(&["export", format])
                    .exits(2)
                    .says("it runs only C++ checkers");
                assert!(!package.at(format!("dist/{format}.zip")).exists());
            }
        });
}

#[test]
fn without_a_checker_tokens_are_compared_as_here() {
    if has(&["g++", "--version"]) {
        let outputs = ["\nYes  2", "yes 2", "Yes", "Yes 2 3", "Yes2"];
        let found = verdicts("hydro", &exported(&tiny(), "hydro"), "Yes\n2\n", &outputs);
        assert_eq!(found, [true, false, false, false, false]);
    }
}

#[test]
fn domjudge_8_cannot_overlook_a_real_checker() {
    let package = with_checker("check.sh", SHELL);
    let files = exported(&package, "icpc");
    assert_eq!(yaml(&files["problem.yaml"])["validation"], "custom");
    let checkers = files
        .keys()
        .filter(|name| name.starts_with("output_validator"));
    let expected = ["build", "run"].map(|name| format!("output_validators/checker/{name}"));
    assert!(checkers.eq(&expected));
    assert!(package.at("dist/icpc/twice/output_validator/run").exists());
    assert!(
        !package
            .text("dist/icpc/twice/problem.yaml")
            .contains("validation")
    );
}

#[test]
fn the_cpp_checker_stands_in_only_for_the_unedited_one() {
    let released = unzip(include_bytes!("../../released/first/package.zip"));
    let package = with_checker("checker/main.rs", utf8(&released["checker/main.rs"]));
    let compare = utf8(&released["checker/compare.rs"]);
    package.write("checker/compare.rs", compare);
    let ours = fs::read(format!("{ROOT}/checker/checker.cpp")).unwrap();
    assert!(exported(&package, "uoj")["chk.cpp"] == ours);

    // No trial on edge cases would notice this change.
    let edited = compare.replace("expected == found", "expected == found || found == 777");
    assert_ne!(edited, compare);
    package.write("checker/compare.rs", edited);
    package
        .dab(&["export", "uoj"])
        .exits(2)
        .says("it runs only C++ checkers");
    package.edit("[generators]", "tokens_suffice = true\n[generators]");
    package
        .dab(&["export", "uoj"])
        .exits(0)
        .prints("UOJ compares tokens");
    assert!(package.read("dist/uoj/twice/chk.cpp") != ours);
}

#[test]
fn a_checker_that_works_only_in_the_package_is_not_shipped() {
    // This checker depends on its own file name, which changes when it is shipped.
    let source = format!("case $0 in *.sh) ;; *) exit 1 ;; esac\n{SHELL}");
    let run = with_checker("check.sh", &source).dab(&["export", "dmoj"]);
    run.exits(2)
        .says("but the checker as it would be shipped does not");
}

#[test]
fn without_a_cpp_compiler_the_export_says_what_it_did_not_try() {
    let package = tiny();
    package.edit("[\"sh\",", "[\"/bin/sh\",");
    let mut command = package.command(DAB, &["export", "luogu"]);
    let run = Run::of(command.env("PATH", "/nonexistent")).exits(0);
    run.prints("not tried here:\n- the checker: `g++` was not found");
    assert!(package.at("dist/luogu/twice/checker.cpp").exists());
}
