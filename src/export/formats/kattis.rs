//! Kattis's legacy format, with one scoring group for each subtask.

use super::kattis_common::{self as common, Metadata};
use crate::export::built::BuiltPackage;
use crate::export::solutions;
use crate::export::tree::Tree;
use crate::export::validator::{self, Call, ShippedValidator};
use crate::package::test::Test;
use crate::pipeline::zip_file::Node;
use anyhow::Result;
use serde::Serialize;
use std::collections::BTreeMap;

#[derive(Serialize)]
struct Problem<'a> {
    name: &'a str,
    r#type: &'a str,
    validation: &'a str,
    grading: Grading,
    #[serde(flatten)]
    metadata: Metadata<'a>,
}

#[derive(Serialize)]
struct Grading {
    show_test_data_groups: bool,
}

/// A folder's `testdata.yaml`.
#[derive(Serialize)]
struct Group {
    on_reject: &'static str,
    range: String,
    grader_flags: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    accept_score: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    input_validator_flags: Option<String>,
}

impl Group {
    fn of_groups(grader_flags: &'static str) -> Group {
        Group {
            on_reject: "continue",
            range: "0 100".into(),
            grader_flags,
            accept_score: None,
            input_validator_flags: None,
        }
    }

    fn of_tests(points: u32, arguments: &[String]) -> Group {
        Group {
            on_reject: "break",
            range: format!("0 {points}"),
            grader_flags: "min",
            accept_score: Some(points),
            input_validator_flags: Some(arguments.join(" ")),
        }
    }
}

pub fn fill(tree: &mut Tree, built: &BuiltPackage) -> Result<()> {
    let manifest = built.manifest();
    let links = "Groups share tests through symbolic links; unpack the zip with a tool that keeps \
        them, such as unzip.";
    tree.step(links);
    tree.step(format!(
        "Kattis derives the time limit from the accepted solutions; check that it chose {} s.",
        manifest.limits.seconds()
    ));
    let problem = Problem {
        name: common::statements(tree, built, "problem_statement")?[0].1,
        r#type: "scoring",
        validation: "custom",
        grading: Grading {
            show_test_data_groups: true,
        },
        metadata: Metadata::of(built),
    };
    tree.yaml("problem.yaml", &problem)?;

    let validator = ShippedValidator::for_kattis(built)?;
    let calls = add_tests(tree, built)?;
    validator.try_on(tree, built, &calls)?;
    if validator.file.ends_with(".sh") {
        tree.step("Rewrite the validator in one of Kattis's languages: shell is not among them.");
    }
    tree.file(
        format!("input_validators/{}", validator.file),
        validator.text,
    );
    for (name, file) in common::checker(tree, built, "Kattis")? {
        tree.add(format!("output_validators/checker/{name}"), file);
    }
    for shipped in solutions::ship(tree, built)? {
        let folder = match manifest.declared_score(shipped.solution) {
            1..100 => "partially_accepted",
            0 => common::folder_of(shipped.failures.first()),
            _ => "accepted",
        };
        tree.file(
            format!("submissions/{folder}/{}", shipped.file),
            shipped.text,
        );
    }
    Ok(())
}

fn add_tests<'a>(tree: &mut Tree, built: &BuiltPackage<'a>) -> Result<Vec<Call<'a>>> {
    tree.yaml("data/testdata.yaml", &Group::of_groups("ignore_sample"))?;
    let secret = Group::of_groups("first_error accept_if_any_accepted");
    tree.yaml("data/secret/testdata.yaml", &secret)?;

    let samples: Vec<&Test> = built.samples().collect();
    let arguments = validator::general_arguments(built, &samples);
    let sample_group = Group {
        on_reject: "continue",
        grader_flags: "first_error",
        ..Group::of_tests(0, &arguments)
    };
    let mut folders = vec![("sample".to_string(), sample_group, arguments, samples)];
    let subtasks = &built.manifest().subtasks;
    // Groups run in the order of their names.
    let width = subtasks.len().to_string().len();
    for subtask in subtasks {
        let folder = format!("secret/subtask{:0width$}", subtask.id());
        let arguments = validator::kattis_arguments(built, subtask);
        let group = Group::of_tests(subtask.points(), &arguments);
        folders.push((
            folder,
            group,
            arguments,
            built.tests_of(subtask.id()).collect(),
        ));
    }

    let (mut homes, mut calls) = (BTreeMap::new(), Vec::new());
    for (folder, group, arguments, tests) in &folders {
        tree.yaml(format!("data/{folder}/testdata.yaml"), group)?;
        for (&test, number) in tests.iter().zip(1..) {
            let home = *homes.entry(&test.name).or_insert(folder);
            for (extension, data) in [("in", &test.input), ("ans", &test.answer)] {
                let file = format!("{}.{extension}", test.name);
                let node = match home == folder {
                    true => Node::File(data.clone()),
                    false => Node::Link(format!("../../{home}/{file}")),
                };
                tree.add(format!("data/{folder}/{file}"), node);
            }
            tree.case(folder, number, test);
            calls.push((test, arguments.clone()));
        }
    }
    Ok(calls)
}
