//! `dab judge` works with each language. The tiny package's answer is twice its input.

use crate::support::{Folder, ROOT, column, has};
use serde_json::json;

fn judge(name: &str, source: &str) -> crate::support::Run {
    Folder::tiny().write(name, source).dab(&["judge", name])
}

#[test]
fn a_partial_solution_gets_its_score_and_its_first_failure() {
    let (folder, source) = (
        Folder::empty(),
        format!("{ROOT}/solutions/partial/two_components.rs"),
    );
    let result = folder
        .dab_built(&["judge", &source, "--json"])
        .exits(1)
        .json();
    assert_eq!(result["score"], 40);
    assert_eq!(column(&result["subtasks"], "id"), json!([1, 2, 3, 4, 5]));
    assert_eq!(
        column(&result["subtasks"], "verdict"),
        json!(["AC", "WA", "AC", "WA", "WA"])
    );
    let binary = env!("CARGO_BIN_EXE_dab-two-components");
    folder
        .dab_built(&["judge", binary])
        .exits(1)
        .prints("first failure: WA on test 001: expected -5, found 1");
    folder
        .dab_built(&["judge", env!("CARGO_BIN_EXE_dab-dp")])
        .exits(0)
        .prints("score: 100/100");
}

#[test]
fn c_and_cpp_compile_under_odd_file_names() {
    if has(&["gcc", "--version"]) && has(&["g++", "--version"]) {
        let source = "#include <stdio.h>\nint main() { int n; scanf(\"%d\", &n); printf(\"%d\\n\", 2 * n); }";
        judge("my çözüm.c", source).exits(0);
        judge("./-o x.cpp", &format!("\u{feff}{source}")).exits(0);
    }
}

#[test]
fn python_gets_ac_ce_and_mle() {
    if has(&["python3", "--version"]) {
        judge("random.py", "import random\nprint(2 * int(input()))").exits(0);
        judge("a.py", "print(2 *")
            .exits(1)
            .prints("CE")
            .prints("SyntaxError");
        judge("a.py", "x = bytearray(b'x') * (100 << 20)")
            .exits(1)
            .prints("MLE");
    }
}

#[test]
fn java_starts_whatever_its_class_is_called() {
    if has(&["javac", "-version"]) {
        let package = Folder::tiny();
        package
            .edit("memory_mib = 64", "memory_mib = 256")
            .edit("time_ms = 1000", "time_ms = 5000");
        let class = |body| {
            format!("public class Çözüm {{ public static void main(String[] a) {{ {body} }} }}")
        };
        package.write(
            "any name.java",
            class("System.out.println(2 * new java.util.Scanner(System.in).nextInt());"),
        );
        package.dab(&["judge", "any name.java"]).exits(0);
        package.write(
            "hog.java",
            class("System.out.println(new long[100000000].length);"),
        );
        package.dab(&["judge", "hog.java"]).exits(1).prints("MLE");
    }
}

#[test]
fn a_compile_error_is_ce_with_the_message() {
    let package = Folder::tiny();
    package.write("bad.rs", "fn main() { undefined_name }");
    package
        .dab(&["judge", "bad.rs"])
        .exits(1)
        .prints("score: 0/100")
        .prints("cannot find value `undefined_name`");
    let result = package.dab(&["judge", "bad.rs", "--json"]).json();
    assert_eq!(column(&result["subtasks"], "verdict"), json!(["CE", "CE"]));
}

#[test]
fn commands_can_be_changed_and_a_missing_compiler_is_named() {
    let package = Folder::tiny();
    package.write("a.c", "read n; echo $((n + n))");
    package.write(
        "mine.toml",
        "[languages.c]\ncompile = ['cp', '{source}', '{binary}']\nrun = ['sh', '{binary}']",
    );
    package
        .dab(&["judge", "a.c", "--languages", "mine.toml"])
        .exits(0);
    package.write("mine.toml", "[languages.c]\ncompile = ['no-such-cc']");
    package
        .dab(&["judge", "a.c", "--languages", "mine.toml"])
        .exits(2)
        .says("`no-such-cc` was not found");
}

#[test]
fn an_optional_solution_is_skipped_without_its_compiler() {
    let package = Folder::tiny();
    package
        .write("solutions/extra.c", "")
        .write("mine.toml", "[languages.c]\ncompile = ['no-such-cc']");
    package.edit(
        "[[test]]",
        "[[solution]]\nsource = 'solutions/extra.c'\nexpect = ['AC', 'AC']\n[[test]]",
    );
    package
        .dab(&["build", "--languages", "mine.toml"])
        .exits(2)
        .says("`no-such-cc` was not found");
    package.edit("[[test]]", "optional = true\n[[test]]");
    package
        .dab(&["build", "--languages", "mine.toml"])
        .exits(0)
        .says("solutions/extra.c is skipped");
}

#[test]
fn what_is_no_program_is_refused() {
    judge("notes.txt", "")
        .exits(2)
        .says("neither an executable nor a source in a known language");
    Folder::tiny()
        .dab(&["judge", "gone.cpp"])
        .exits(2)
        .says("cannot read gone.cpp");
}
