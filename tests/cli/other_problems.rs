//! Packages for other problems work too: testlib's programs run unedited, and tests may be large.

use crate::support::{Folder, ROOT, has, unzip};
use serde_json::{Value, json};

const MANIFEST: &str = r#"format = 1
conventions = "testlib"
[problem]
short_name = "split"
title = "Split"
[limits]
time_ms = 1000
memory_mib = 64
[languages.cpp]
compile = ["g++", "-o", "{binary}", "{source}"]
[languages.sh]
extensions = ["sh"]
run = ["sh", "{source}"]
[validator]
source = "validator.cpp"
[checker]
source = "check.cpp"
[generators]
gen = "gen.cpp"
[[subtask]]
id = 1
points = 30
group = "small"
[[subtask]]
id = 2
points = 70
[[solution]]
source = "zero.sh"
expect = ["AC", "AC"]
[[solution]]
source = "one.sh"
expect = ["AC", "AC"]
[[solution]]
source = "digit.sh"
expect = ["AC", "WA"]
[[test]]
why = "small"
generate = "gen 1 9"
[[test]]
why = "large"
generate = "gen 100 1000000"
count = 3
"#;

const GENERATOR: &str = r#"int main(int argc, char* argv[]) {
    registerGen(argc, argv, 1);
    println(rnd.next(opt<int>(1), opt<int>(2)));
}"#;

const VALIDATOR: &str = r#"int main(int argc, char* argv[]) {
    registerValidation(argc, argv);
    inf.readInt(1, validator.group() == "small" ? 9 : 1000000, "n");
    inf.readEoln();
    inf.readEof();
}"#;

/// This checker accepts any two numbers that add up to the input.
const CHECKER: &str = r#"int main(int argc, char* argv[]) {
    registerTestlibCmd(argc, argv);
    int n = inf.readInt(), a = ouf.readInt(), b = ouf.readInt();
    if (a + b != n) quitf(_wa, "the sum is %d", a + b);
    quitf(_ok, "fine");
}"#;

/// Returns the real header, from the `p2d` that `.ci/setup` installs. It is DOMjudge's copy.
fn testlib() -> Option<String> {
    let python = format!("{ROOT}/target/ci/p2d/bin/python");
    if !has(&[&python, "-c", "import p2d"]) || !has(&["g++", "--version"]) {
        return None;
    }
    let files = walkdir::WalkDir::new(format!("{ROOT}/target/ci/p2d/lib"));
    let header = files
        .into_iter()
        .flatten()
        .find(|file| file.file_name() == "testlib.h");
    Some(std::fs::read_to_string(header.unwrap().path()).unwrap())
}

#[test]
fn testlibs_generators_validators_and_checkers_run_unedited() {
    let Some(header) = testlib() else { return };
    let package = Folder::empty();
    package
        .write("subtasks.toml", MANIFEST)
        .write("testlib.h", header);
    for (name, main) in [
        ("gen.cpp", GENERATOR),
        ("validator.cpp", VALIDATOR),
        ("check.cpp", CHECKER),
    ] {
        package.write(name, format!("#include \"testlib.h\"\n{main}\n"));
    }
    package
        .write("zero.sh", "read n; echo 0 $n")
        .write("one.sh", "read n; echo 1 $((n - 1))");
    package.write("digit.sh", "read n; echo 0 $((n % 10))");

    let archive = |seed| {
        package.dab(&["build", "--seed", seed]).exits(0);
        unzip(&package.read("dist/tests.zip"))
    };
    let (first, second) = (archive("1"), archive("18446744073709551615"));
    assert_ne!(first["002.in"], second["002.in"]);
    let index: Value = serde_json::from_slice(&second["manifest.json"]).unwrap();
    assert_eq!(index["subtasks"][0]["tests"], json!(["001"]));
    assert_eq!(index["subtasks"][1]["tests"].as_array().unwrap().len(), 4);
    package
        .dab(&["judge", "digit.sh"])
        .exits(1)
        .prints("the sum is");
    package.write("statement/en.md", "+++\ntitle = 'Split'\n+++\nSplit it.\n");
    package.dab(&["export", "uoj"]).exits(0);
    package.edit("gen 1 9", "gen 0 0");
    package
        .dab(&["build"])
        .exits(1)
        .says("is invalid")
        .says("violates the range");
}

/// A validator built with the original testlib exits with 0 or 3, where DOMjudge's copy uses 42.
#[test]
fn the_original_testlibs_exit_codes_and_arguments_are_understood() {
    let package = Folder::tiny();
    package.edit("format = 1", "format = 1\nconventions = 'testlib'");
    package.edit("input = { n = { min = 1, max = 99 } }\n", "");
    package.edit("condition = { n = { max = 5 } }\n", "");
    package.edit(
        "[generators]",
        "[checker]\nsource = 'check.sh'\n[generators]",
    );
    package.edit("\"echo 50\"", "\"echo 50\"\nseeded = false");
    let validator = "read n; [ $n -le $(($4 == 1 ? 5 : 99)) ] || { echo FAIL >&2; exit 3; }";
    package
        .write("validator.sh", validator)
        .write("check.sh", "cmp -s \"$2\" \"$3\"");
    // With no seed after it, the number is the only argument.
    package.write("generators/echo.sh", "echo $(($1 + $#))");
    package
        .dab(&["build"])
        .exits(0)
        .prints("the subtasks have 2, 3");
    let tests = unzip(&package.read("dist/tests.zip"));
    assert_eq!(
        [&tests["002.in"][..], &tests["003.in"]],
        [&b"5\n"[..], b"51\n"]
    );
    let outside = package
        .write("in", "6\n")
        .dab(&["validate", "in", "--subtask", "1"]);
    outside
        .exits(1)
        .prints("the validator refuses it with --group 1");
    package
        .write("in", "100\n")
        .dab(&["validate", "in"])
        .exits(1)
        .prints("FAIL");
}

#[test]
fn stress_runs_any_packages_generators_and_keeps_the_smallest_failure() {
    let package = Folder::tiny();
    package.write(
        "generators/echo.sh",
        "echo $(($(echo $2 | cksum | cut -c1-4) % $3 + 1))",
    );
    let stress = |program| {
        package.dab(&[
            "stress", program, "--inputs", "150", "--json", "--save", "worst.in",
        ])
    };
    assert_eq!(
        stress("solutions/right.sh").exits(0).json()["failure"],
        Value::Null
    );
    // The solution is wrong from 8 on, so most failures have two digits.
    let failure = &stress("solutions/small.sh").exits(1).json()["failure"];
    assert!(
        ["8\n", "9\n"].contains(&&*package.text("worst.in")),
        "{failure}"
    );
    assert_eq!(failure["input"], package.text("worst.in"));
    package
        .dab(&[
            "stress",
            "solutions/small.sh",
            "--subtask",
            "1",
            "--inputs",
            "20",
        ])
        .exits(0);
}

#[test]
fn tests_and_outputs_of_many_megabytes_pass_through_whole() {
    let package = Folder::tiny();
    package.edit(
        "memory_mib = 64",
        "memory_mib = 64\ninput_kib = 8192\noutput_kib = 8192",
    );
    package.write("generators/echo.sh", "echo $3; seq $(($3 * 10000))");
    package.write("solutions/right.sh", "cat");
    package.write("solutions/small.sh", "head -n 500000 | tr '\\n' ' '");
    package.dab(&["build"]).exits(0);
    let tests = unzip(&package.read("dist/tests.zip"));
    assert!(tests["003.in"].ends_with(b"\n500000\n") && tests["003.in"] == tests["003.ans"]);
}
