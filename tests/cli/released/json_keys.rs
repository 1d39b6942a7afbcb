//! Every command still prints each JSON key that the second release printed, with the same type.
//! New keys may be added. The first release's keys are among those of the second.

use super::second::INIT_FOLDER;
use super::unpack_into;
use crate::support::{Folder, SAMPLE};
use serde_json::Value;
use std::collections::BTreeSet;

const RELEASED_KEYS: &str = include_str!("../../released/second/json_keys.txt");

/// Holds the files that the stored commands name. Several are faulty, to fill the optional keys.
fn small_package() -> Folder {
    let package = Folder::empty();
    unpack_into(&package, INIT_FOLDER);
    std::fs::remove_dir_all(package.at("statement")).unwrap();
    for (name, text) in [
        (
            "subtasks.toml",
            include_str!("../../released/second/small.toml"),
        ),
        (
            "statement/en.md",
            "+++\ntitle = 'Dots'\n[facts]\ncomponents = 'C'\n+++\nPlay.\n",
        ),
        ("class/ali.sh", "echo -5"),
        ("class/notes.docx", ""),
        ("class/bo/a.sh", "echo 1"),
        ("class/bo/b.sh", "echo 2"),
        ("theirs/1.in", SAMPLE),
        ("theirs/1.ans", "-5\n"),
        ("theirs/2.in", &SAMPLE.replace('\n', "\r\n")),
        ("theirs/2.ans", "7\n"),
        ("theirs/3.in", "junk\n"),
        ("theirs/3.ans", "0\n"),
        ("new.in", "3 3\n111\n111\n111\n111\n1111\n1111\n1111\n"),
    ] {
        package.write(name, text);
    }
    package
}

/// Adds a line such as `files[].valid boolean` for the value and for all that it contains. Each path
/// is also added with the type `any`, which stands where the release printed `null`.
fn describe(path: &str, value: &Value, lines: &mut BTreeSet<String>) {
    let type_name = match value {
        Value::Null => "any",
        Value::Bool(_) => "boolean",
        Value::Number(_) => "number",
        Value::String(_) => "string",
        Value::Array(_) => "array",
        Value::Object(_) => "object",
    };
    lines.extend([format!("{path} {type_name}"), format!("{path} any")]);
    for item in value.as_array().into_iter().flatten() {
        describe(&format!("{path}[]"), item, lines);
    }
    for (key, item) in value.as_object().into_iter().flatten() {
        describe(format!("{path}.{key}").trim_start_matches('.'), item, lines);
    }
}

#[test]
fn each_command_keeps_its_json_keys() {
    let package = small_package();
    let commands: Vec<&str> = RELEASED_KEYS.split("\n$ ").skip(1).collect();
    assert_eq!(commands.len(), 22);
    let mut faults = Vec::new();
    for section in commands {
        let (command, released) = section.split_once('\n').unwrap();
        let arguments: Vec<&str> = command.split(' ').chain(["--json"]).collect();
        let (json, mut printed) = (package.dab(&arguments).json(), BTreeSet::new());
        describe("", &json, &mut printed);
        let lost: Vec<&str> = released
            .lines()
            .filter(|&key| !printed.contains(key))
            .collect();
        if !lost.is_empty() {
            faults.push(format!(
                "`{command}` lost {lost:?}; its errors: {}",
                json["errors"]
            ));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
