//! Generators, validators and checkers can read data files, and a build notices when one changes.

use super::{assert_build_follows, has_gcc, has_python, package_with_generator, write_script};
use crate::support::{Folder, column};
use serde_json::json;

/// Checks that the generator prints the file `data`, both before and after an edit.
#[track_caller]
fn assert_reads(package: &Folder, data: &str) {
    assert_build_follows(package, |n| {
        package.write(data, format!("{n}\n")).dab(&["build"])
    });
}

#[test]
fn a_script_reads_from_its_own_folder_and_from_the_current_one() {
    for (source, data) in [
        ("cat n.txt", "generators/n.txt"),
        ("cat generators/n.txt", "generators/n.txt"),
        ("x=n; cat data/$x", "data/n"),
        ("x=n; cat \"$(dirname \"$0\")/$x\"", "generators/n"),
        ("cat \"$(dirname \"$0\")/../my data/n\"", "my data/n"),
    ] {
        let package = package_with_generator("generators/a.sh", source);
        assert_reads(&package, data);
    }
}

#[test]
fn a_generator_reads_the_file_that_its_argument_names() {
    let elsewhere = Folder::empty();
    let outside = elsewhere.at("n").display().to_string();
    for (source, argument, data) in [
        ("cat $3", "lists/n", "lists/n"),
        ("cat ${3#--list=}", "--list=n", "generators/n"),
        ("cat \"$(dirname \"$0\")/../$3\"", "lists/n", "lists/n"),
        ("cat \"$3\"", &outside, &outside),
    ] {
        let package = package_with_generator("generators/a.sh", source);
        let call = format!("generate = 'mine \"{argument}\"'");
        assert_reads(package.edit("generate = 'mine'", &call), data);
    }
}

#[test]
fn python_builds_a_path_from_parts() {
    if !has_python() {
        return;
    }
    for (generator, path, data) in [
        (
            "generators/a.py",
            "here / 'lists' / name",
            "generators/lists/n",
        ),
        ("generators/a.py", "here.parent / 'lists' / name", "lists/n"),
        ("a.py", "here / f'{name}.txt'", "n.txt"),
    ] {
        let source = format!(
            "import pathlib\nhere, name = pathlib.Path(__file__).parent, chr(110)\n\
             print(({path}).read_text().strip())"
        );
        assert_reads(&package_with_generator(generator, &source), data);
    }
}

#[test]
fn a_compiled_generator_reads_a_file_that_it_names() {
    if has_gcc() {
        let source = "#include <stdio.h>\nint main() { int n;
            fscanf(fopen(\"data/n.txt\", \"r\"), \"%d\", &n); printf(\"%d\\n\", n); }";
        let package = package_with_generator("generators/a.c", source);
        assert_reads(&package, "generators/data/n.txt");
    }
}

#[test]
fn an_executable_that_runs_where_it_lies_is_watched_too() {
    let package = package_with_generator("generators/a", "");
    let script = "#!/bin/sh\nx=n; cat \"$(dirname \"$0\")/$x\"";
    write_script(&package, "generators/a", script);
    assert_reads(&package, "generators/n");
}

#[test]
fn a_validator_reads_a_file_beside_it() {
    let package = Folder::tiny();
    let validator = "read n; echo \"n $n\"; [ $n -le $(cat \"$(dirname \"$0\")/most.txt\") ] || \
                     { echo too large >&2; exit 1; }";
    package.write("validator.sh", validator);
    package.write("most.txt", "50").dab(&["build"]).exits(0);
    let run = package.write("most.txt", "49").dab(&["build"]);
    run.exits(1).says("too large");
}

#[test]
fn a_generator_cannot_change_its_data_file() {
    let source = "cat n.txt; echo 1 > n.txt";
    let package = package_with_generator("generators/a.sh", source);
    assert_reads(&package, "generators/n.txt");
    assert_eq!(package.text("generators/n.txt"), "72\n");
}

#[test]
fn a_solution_gets_no_data_files() {
    let package = Folder::tiny();
    package.write(
        "solutions/small.sh",
        "read n; cat two.txt || echo $((2 * n % 16))",
    );
    package.write("solutions/two.txt", "wrong");
    let build = package.dab(&["build", "--json"]).exits(0).json();
    assert_eq!(column(&build["solutions"], "score"), json!([100, 30]));
}
