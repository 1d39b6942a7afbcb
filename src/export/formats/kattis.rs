//! Exports for Kattis, in its legacy format with one scoring group for each subtask.

use super::kattis_common::{self as common, CommonKeys};
use crate::export::built_package::BuiltPackage;
use crate::export::solutions::{self, ShippedSolution};
use crate::export::upload::Upload;
use crate::export::validator::{self, ShippedValidator, ValidatorCall};
use crate::package::test::Test;
use crate::pipeline::zip_file::Node;
use anyhow::Result;
use serde::Serialize;
use std::collections::BTreeMap;

#[derive(Serialize)]
struct ProblemYaml<'a> {
    name: &'a str,
    r#type: &'a str,
    validation: &'a str,
    grading: Grading,
    #[serde(flatten)]
    metadata: CommonKeys<'a>,
}

#[derive(Serialize)]
struct Grading {
    show_test_data_groups: bool,
}

/// The file `testdata.yaml`, which says how one folder of `data/` is scored.
#[derive(Serialize)]
struct TestdataYaml {
    on_reject: &'static str,
    range: String,
    grader_flags: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    accept_score: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    input_validator_flags: Option<String>,
}

impl TestdataYaml {
    fn of_groups(grader_flags: &'static str) -> TestdataYaml {
        TestdataYaml {
            on_reject: "continue",
            range: "0 100".into(),
            grader_flags,
            accept_score: None,
            input_validator_flags: None,
        }
    }

    fn of_tests(points: u32, arguments: &[String]) -> TestdataYaml {
        TestdataYaml {
            on_reject: "break",
            range: format!("0 {points}"),
            grader_flags: "min",
            accept_score: Some(points),
            input_validator_flags: Some(arguments.join(" ")),
        }
    }
}

pub fn fill(upload: &mut Upload, built: &BuiltPackage) -> Result<()> {
    let manifest = built.manifest();
    let links = "Groups share tests through symbolic links; unpack the zip with a tool that keeps \
        them, such as unzip.";
    upload.step(links);
    upload.step(format!(
        "Kattis derives the time limit from the accepted solutions; check that it chose {} s.",
        manifest.limits.seconds()
    ));
    upload.step(
        "To replace an earlier upload, unpack into an empty folder: an old file left in data/ \
         would still be a test. The problem keeps its uuid unless you rename it.",
    );
    let titles = common::statements(upload, built, "problem_statement")?;
    let problem = ProblemYaml {
        name: titles[0].1,
        r#type: "scoring",
        validation: "custom",
        grading: Grading {
            show_test_data_groups: true,
        },
        metadata: CommonKeys::of(built),
    };
    upload.yaml("problem.yaml", &problem)?;

    let validator = ShippedValidator::for_kattis(built)?;
    let calls = add_tests(upload, built)?;
    validator.try_on(upload, built, &calls)?;
    if validator.file.ends_with(".sh") {
        upload.step("Rewrite the validator in one of Kattis's languages: shell is not among them.");
    }
    upload.file(
        format!("input_validators/{}", validator.file),
        validator.text,
    );
    for (name, file) in common::checker(upload, built, "Kattis")? {
        upload.add(format!("output_validators/checker/{name}"), file);
    }
    for shipped in solutions::ship(upload, built)? {
        let folder = match manifest.declared_score(shipped.solution) {
            1..100 => "partially_accepted",
            0 => folder_without_points(upload, &shipped),
            _ => "accepted",
        };
        upload.file(
            format!("submissions/{folder}/{}", shipped.file),
            shipped.text,
        );
    }
    Ok(())
}

/// The legacy format has no folder for alternatives such as `TLE|MLE`, so the solution goes where
/// the build's verdict puts it.
fn folder_without_points(upload: &mut Upload, shipped: &ShippedSolution) -> &'static str {
    let folder = common::folder_of(shipped.failures.first());
    let declared = &shipped.solution.expect.get_ref()[0];
    let needs_another_folder = |verdict| common::folder_of(Some(verdict)) != folder;
    if declared.verdicts().iter().any(needs_another_folder) {
        upload.step(format!(
            "Move submissions/{folder}/{} if Kattis gives it another verdict: it is declared \
             {declared}, and no folder allows all of those.",
            shipped.file
        ));
    }
    folder
}

/// Adds each test once, and as symbolic links in its other folders. Returns the validator calls
/// that Kattis will make.
fn add_tests<'a>(upload: &mut Upload, built: &BuiltPackage<'a>) -> Result<Vec<ValidatorCall<'a>>> {
    upload.yaml(
        "data/testdata.yaml",
        &TestdataYaml::of_groups("ignore_sample"),
    )?;
    let secret = TestdataYaml::of_groups("first_error accept_if_any_accepted");
    upload.yaml("data/secret/testdata.yaml", &secret)?;

    let samples: Vec<&Test> = built.samples().collect();
    let arguments = validator::general_arguments(built, &samples);
    let sample_group = TestdataYaml {
        on_reject: "continue",
        grader_flags: "first_error",
        ..TestdataYaml::of_tests(0, &arguments)
    };
    let mut folders = vec![("sample".to_string(), sample_group, arguments, samples)];
    let subtasks = &built.manifest().subtasks;
    // Groups run in the order of their names.
    let width = subtasks.len().to_string().len();
    for subtask in subtasks {
        let folder = format!("secret/subtask{:0width$}", subtask.id());
        let arguments = validator::kattis_arguments(built, subtask);
        let group = TestdataYaml::of_tests(subtask.points(), &arguments);
        folders.push((
            folder,
            group,
            arguments,
            built.tests_of(subtask.id()).collect(),
        ));
    }

    let (mut first_folders, mut calls) = (BTreeMap::new(), Vec::new());
    for (folder, group, arguments, tests) in &folders {
        upload.yaml(format!("data/{folder}/testdata.yaml"), group)?;
        for (&test, number) in tests.iter().zip(1..) {
            let first_folder = *first_folders.entry(&test.name).or_insert(folder);
            for (extension, data) in [("in", &test.input), ("ans", &test.answer)] {
                let file = format!("{}.{extension}", test.name);
                let node = match first_folder == folder {
                    true => Node::File(data.clone()),
                    false => Node::Link(format!("../../{first_folder}/{file}")),
                };
                upload.add(format!("data/{folder}/{file}"), node);
            }
            upload.case(folder, number, test);
            calls.push((test, arguments.clone()));
        }
    }
    Ok(calls)
}
