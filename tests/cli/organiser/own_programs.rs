//! A build checks the package's own checker, generators and validator, and names the one at fault.

use crate::support::{Folder, Run, column, has, unzip};
use serde_json::json;

/// This checker is sound: it compares the words of the output with those of the answer.
const COMPARE_WORDS: &str = r#"set -f; [ "$(echo $(cat "$2"))" = "$(echo $(cat "$3"))" ]"#;
/// This generator prints its argument, and then its seed, which the tiny solutions do not read.
const USES_SEED: &str = "echo $3; echo $2";

/// Returns the tiny package with a generator that uses its seed, so that a build has no notes.
fn sound_package() -> Folder {
    let package = Folder::tiny();
    package.write("generators/echo.sh", USES_SEED);
    package
}

fn with_checker(file: &str, code: &str) -> Folder {
    let package = sound_package();
    let table = format!("[checker]\nsource = '{file}'\n[generators]");
    package.edit("[generators]", &table).write(file, code);
    package
}

fn with_python_generator(code: &str) -> Folder {
    let package = Folder::tiny();
    std::fs::remove_file(package.at("generators/echo.sh")).unwrap();
    package
        .edit("echo.sh", "echo.py")
        .write("generators/echo.py", code);
    package
}

/// Leaves the package with only its reference.
fn without_wrong_solution(package: &Folder) -> &Folder {
    std::fs::remove_file(package.at("solutions/small.sh")).unwrap();
    let table = "[[solution]]\nsource = \"solutions/small.sh\"\nexpect = [\"AC\", \"WA\"]\n";
    package.edit(table, "")
}

fn has_python() -> bool {
    has(&["python3", "--version"])
}

/// Builds the package, which must pass, and returns its notes.
#[track_caller]
fn notes(package: &Folder) -> Vec<String> {
    let build = package.dab(&["build", "--json"]).exits(0).json();
    serde_json::from_value(build["notes"].clone()).unwrap()
}

#[track_caller]
fn has_one_note(package: &Folder, words: &str) {
    let notes = notes(package);
    assert!(notes.len() == 1 && notes[0].contains(words), "{notes:#?}");
}

#[track_caller]
fn fails(package: &Folder) -> Run {
    let build = package.dab(&["build"]).exits(1);
    assert!(!package.at("dist/tests.zip").exists());
    build
}

#[test]
fn a_sound_package_gets_no_note_and_an_unchanged_build_runs_none_of_its_programs() {
    let package = with_checker("check.sh", "");
    let log = format!("echo run >> '{}'", package.at("log").display());
    package.write("check.sh", format!("{log}; {COMPARE_WORDS}"));
    package.write("generators/echo.sh", format!("{log}; {USES_SEED}"));
    package.write("validator.sh", format!("{log}; read n; echo n $n"));
    assert_eq!(notes(&package), [""; 0]);
    let runs = package.text("log");
    assert_eq!(notes(&package), [""; 0]);
    assert_eq!(package.text("log"), runs);
}

#[test]
fn a_checker_that_lets_nonsense_earn_points_fails_the_build_and_scores_nothing() {
    let prints_a_score = format!("if {COMPARE_WORDS}; then echo 1.0; else echo 0.0; fi");
    let allows_no_output = format!(r#"[ -s "$2" ] || exit 0; {COMPARE_WORDS}"#);
    let allows_nan = format!(r#"grep -q nan "$2" && exit 0; {COMPARE_WORDS}"#);
    let skips_small_tests = format!(r#"read n < "$1"; [ $n -le 5 ] && exit 0; {COMPARE_WORDS}"#);
    let has_another_order = r#"read n < "$1"; read output < "$3"; [ "$output" = $((2 * n)) ]"#;
    for (code, accepted) in [
        (&*prints_a_score, "junk"),
        (&allows_no_output, "an empty output"),
        (&allows_nan, "`nan`"),
        (&skips_small_tests, "junk"),
        (has_another_order, "junk"),
    ] {
        let package = with_checker("check.sh", code);
        let fault = format!("the checker check.sh accepts {accepted}");
        let names_the_order = fails(&package).says(&fault).stderr.contains("INPUT OUTPUT");
        assert_eq!(names_the_order, accepted == "junk");
        let judged = package
            .write("junk.sh", "echo banana")
            .dab(&["judge", "junk.sh"]);
        assert_eq!(judged.exits(2).says(&fault).stdout, "");
    }
}

#[test]
fn a_problem_with_many_right_answers_builds() {
    let any_divisor = r#"read n < "$1"; read d rest < "$2"; [ $(wc -w < "$2") = 1 ] || exit 1
        case $d in 0|*[!0-9]*) exit 1;; esac; [ $((n % d)) = 0 ]"#;
    let package = with_checker("check.sh", any_divisor);
    package.write("solutions/right.sh", "read n; echo $n");
    package.write("solutions/small.sh", "read n; echo $((n < 6 ? 1 : 7))");
    assert_eq!(notes(&package), [""; 0]);

    let any_other_word = r#"read n < "$1"; read word < "$2"; [ -n "$word" ] && [ "$word" != $n ]"#;
    package.write("check.sh", any_other_word);
    package.write("solutions/right.sh", "echo word");
    package.write("solutions/small.sh", "echo 50");
    has_one_note(
        &package,
        "accepts junk (the word `junk?`) on test 001; is that output right?",
    );

    let any_output = r#"[ -s "$2" ]"#;
    let build = package.write("check.sh", any_output).dab(&["build"]);
    build.exits(1).says("the checker check.sh accepts junk");
}

#[test]
fn a_checkers_lesser_flaws_are_noted() {
    let crashes_on_junk = format!(r#"grep -q junk "$2" && kill -SEGV $$; {COMPARE_WORDS}"#);
    let reads_one_line = r#"read output < "$2"; read answer < "$3"; [ "$output" = $answer ]"#;
    for (code, note) in [
        (
            r#"cmp -s "$2" "$3""#,
            "refuses a right answer without its final newline on test 001",
        ),
        (&crashes_on_junk, "gives no verdict for junk"),
        (
            reads_one_line,
            "accepts an answer with junk after it on test 001",
        ),
    ] {
        has_one_note(
            &with_checker("check.sh", code),
            &format!("the checker check.sh {note}"),
        );
    }
}

#[test]
fn a_checker_that_refuses_the_answer_itself_is_named_on_any_test() {
    let refuses_one_test = format!(r#"grep -qx 3 "$1" && echo odd >&2 && exit 1; {COMPARE_WORDS}"#);
    let build = fails(&with_checker("check.sh", &refuses_one_test));
    let build = build.says("test 002: the checker check.sh refuses the reference's own answer");
    assert!(!build.says("exit code 1: odd").stderr.contains("disagree"));
}

#[test]
fn a_python_checkers_exception_is_shown_with_its_last_line() {
    if !has_python() {
        return;
    }
    let code = "import sys\ndef number(path):\n    return int(open(path).read())\n\
                sys.exit(number(sys.argv[2]) != number(sys.argv[3]))\n";
    let package = with_checker("check.py", &code.replace("read", "reed"));
    fails(&package)
        .says("the checker check.py throws an exception")
        .says("has no attribute 'reed'");
    has_one_note(
        package.write("check.py", code),
        "throws an exception for junk",
    );
    has_one_note(&package, "ValueError: invalid literal");
}

#[test]
fn a_seed_that_changes_no_test_is_noted_with_the_generator() {
    let package = Folder::tiny();
    let note = "the seed changes no test, so it hides nothing: it is ignored by generators/echo.sh";
    let build = package.dab(&["build", "--seed", "99"]).exits(0);
    build
        .says(note)
        .prints("But any other seed gives the same tests.");
    assert!(package.text("dist/report.html").contains(note));

    package.write("generators/echo.sh", "echo $3; [ $3 -le 5 ] || echo $2");
    has_one_note(
        &package,
        "the seed changes no test of subtask 1: it is ignored by generators/",
    );
}

#[test]
fn a_generator_that_reads_the_clock_fails_every_build() {
    let package = Folder::tiny();
    package.write(
        "generators/echo.sh",
        "echo $3; echo $(($(date +%s) + $3))$2",
    );
    for _ in 0..2 {
        fails(&package).says("is not deterministic");
    }
}

#[test]
fn copies_that_are_equal_point_to_the_seed() {
    let package = Folder::tiny();
    package.edit("\"echo 50\"", "\"echo 50\"\ncount = 2");
    fails(&package).says("does the generator use its seed?");
}

#[test]
fn a_python_set_gives_the_same_tests_in_every_build_and_a_note() {
    if !has_python() {
        return;
    }
    let code = "import sys\nprint(sys.argv[3])\nprint(*{sys.argv[2], *'abcdefgh'})\n";
    let package = with_python_generator(code);
    has_one_note(
        &package,
        "generators/echo.py depends on the order of a Python set",
    );
    let archive = package.read("dist/tests.zip");
    package.dab(&["build", "--no-cache"]).exits(0);
    assert!(package.read("dist/tests.zip") == archive);
}

#[test]
fn an_untidy_test_that_the_validator_accepts_is_noted() {
    let package = sound_package();
    package.write("sample.in", "1\n2\r\n");
    has_one_note(
        &package,
        "validator.sh accepts Windows line endings (CRLF) in 1 test (001)",
    );
    package.write("sample.in", "1\n");
    package.write("generators/echo.sh", "echo $3; echo \"$2 \"");
    has_one_note(
        &package,
        "validator.sh accepts a trailing space in 2 tests (002, 003)",
    );
}

#[test]
fn subtasks_with_the_same_tests_are_noted() {
    let package = sound_package();
    without_wrong_solution(&package).edit("max = 5", "max = 50");
    has_one_note(&package, "subtasks 1 and 2 have exactly the same tests");
}

#[test]
fn a_case_that_no_test_uses_is_noted() {
    let package = sound_package();
    package.edit("\"sample.in\"", "\"./tests/cases/used.in\"");
    package
        .write("tests/cases/used.in", "1\n")
        .write("tests/cases/old/tricky.in", "2\n");
    has_one_note(&package, "no test uses tests/cases/old/tricky.in;");
}

#[test]
fn a_change_to_a_generators_data_file_is_noticed() {
    for (code, argument, file) in [
        (
            r#"cat "$(dirname "$0")/data/words.txt""#,
            "",
            "generators/data/words.txt",
        ),
        ("cat words.txt", "", "generators/words.txt"),
        ("cat generators/words.txt", "", "generators/words.txt"),
        (r#"cat "$4""#, " lists/words.txt", "lists/words.txt"),
        (r#"cat "$4""#, " words.txt", "generators/words.txt"),
        (r#"cat "${4#*=}""#, " --list=words.txt", "words.txt"),
    ] {
        let package = Folder::tiny();
        package.write(
            "generators/echo.sh",
            format!("echo $3; [ $3 = 3 ] || {code}"),
        );
        package.edit("echo 50", &format!("echo 50{argument}"));
        for words in ["old\n", "new\n"] {
            package.write(file, words).dab(&["build"]).exits(0);
            let input = &unzip(&package.read("dist/tests.zip"))["003.in"];
            assert_eq!(*input, format!("50\n{words}").as_bytes(), "{code}");
        }
    }
}

#[test]
fn a_long_traceback_keeps_its_last_line_however_many_tests_fail() {
    let traceback = "seq -f 'frame %g' 60 >&2; echo \"Error: $n is too large\" >&2; exit 1";
    for most in [5, 1] {
        let package = Folder::tiny();
        let validator = format!("read n; echo n $n; [ $n -le {most} ] && exit 0; {traceback}");
        let build = fails(package.write("validator.sh", validator));
        assert!(build.says("Error: 50 is too large").stderr.lines().count() <= 24);
    }
}

#[test]
fn an_input_or_an_answer_over_its_limit_names_the_key() {
    let large = "echo 1; seq 1000";
    for (file, contents, code, key) in [
        ("generators/echo.sh", large.into(), 1, "`input_kib`"),
        ("sample.in", "1\n".repeat(1000), 2, "`input_kib`"),
        ("solutions/right.sh", large.into(), 1, "`output_kib`"),
    ] {
        let package = Folder::tiny();
        package.edit("[limits]", "[limits]\ninput_kib = 1\noutput_kib = 1");
        package
            .write(file, contents)
            .dab(&["build"])
            .exits(code)
            .says(key);
    }
}

#[test]
fn one_solution_may_exist_in_two_languages() {
    if !has_python() || !has(&["gcc", "--version"]) {
        return;
    }
    let package = Folder::tiny();
    let c =
        "#include <stdio.h>\nint main(void) { int n; scanf(\"%d\", &n); printf(\"%d\", n + n); }";
    package.write("solutions/accepted/sum.c", c);
    package.write("solutions/accepted/sum.py", "print(2 * int(input()))");
    let build = package
        .dab(&["build", "--record", "--json"])
        .exits(0)
        .json();
    assert_eq!(
        column(&build["solutions"], "name"),
        json!(["right", "small", "sum.c", "sum.py"])
    );
    assert_eq!(
        column(&build["solutions"], "score"),
        json!([100, 30, 100, 100])
    );
}
