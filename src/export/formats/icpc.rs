//! Exports a pass-fail problem in the ICPC format 2025-09. The folder is for BAPCtools. The zip is
//! for DOMjudge, which needs a few things that BAPCtools warns about.

use super::kattis_common::{self as common, CommonKeys};
use crate::export::built_package::BuiltPackage;
use crate::export::solutions;
use crate::export::upload::Upload;
use crate::export::validator::{self, ShippedValidator};
use crate::pipeline::zip_file::Node;
use anyhow::Result;
use serde::{Serialize, Serializer};
use std::io::Read;

/// BAPCtools warns about a bare Rust validator, and takes a folder with a script.
const BUILD_SCRIPT: &str =
    "#!/bin/sh\ncd \"$(dirname \"$0\")\" && exec rustc -O --edition=2021 -o run validator.rs\n";

#[derive(Serialize)]
struct ProblemYaml<'a> {
    problem_format_version: &'a str,
    r#type: &'a str,
    /// The title in each language. The order matters, because DOMjudge 8 takes the first.
    #[serde(serialize_with = "in_order")]
    name: Vec<(String, &'a str)>,
    /// This key belongs to the legacy format. Only the zip may have it, for DOMjudge 8.
    #[serde(skip_serializing_if = "Option::is_none")]
    validation: Option<&'a str>,
    #[serde(flatten)]
    metadata: CommonKeys<'a>,
}

fn in_order<S: Serializer>(pairs: &[(String, &str)], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(pairs.iter().cloned())
}

#[derive(Serialize)]
struct TestSettings<'a> {
    input_validator_args: &'a [String],
}

pub fn fill(upload: &mut Upload, built: &BuiltPackage) -> Result<()> {
    upload.flat_zip = true;
    let (limits, name) = (&built.manifest().limits, built.short_name());
    upload.step(format!(
        "DOMjudge names the problem after the zip; rename it to {name}.zip before you import it."
    ));
    upload.step(
        "To replace an earlier upload, upload the zip under the same name on that problem's Edit \
         page, and rejudge. That removes the old tests; the Import page never updates a problem.",
    );
    upload.step("Give BAPCtools the folder: the zip has more in it, for DOMjudge.");
    upload.step(
        "This format is pass-fail: a solution must pass every test, whatever the statement says \
         of subtasks.",
    );
    let mut problem = ProblemYaml {
        problem_format_version: "2025-09",
        r#type: "pass-fail",
        name: common::statements(upload, built, "statement")?,
        validation: None,
        metadata: CommonKeys::of(built),
    };
    problem.metadata.limits.time_limit = Some(limits.seconds());
    // The limit must be a multiple of this, which is 1 s unless it is given.
    let is_whole = limits.time_ms().is_multiple_of(1000);
    problem.metadata.limits.time_resolution = (!is_whole).then_some(limits.seconds());
    upload.yaml("problem.yaml", &problem)?;
    // DOMjudge 8 and 9 do not read the limit in problem.yaml, and would give 10 s.
    let time_limit = Node::File(format!("{}\n", limits.seconds()).into());
    upload.only_in_zip(".timelimit", time_limit);

    // DOMjudge shows one statement.
    upload.file("problem.html", built.statements[0].html());
    for statement in &built.statements[1..] {
        upload.file(common::attachment(&statement.language), statement.html());
    }
    add_tests_and_validator(upload, built)?;
    add_checker(upload, built, problem)?;
    for shipped in solutions::ship(upload, built)? {
        // The other folders each allow one kind of failure, and `rejected` allows any.
        let folder = match shipped.failures.len() {
            0 | 1 => common::folder_of(shipped.failures.first()),
            _ => "rejected",
        };
        upload.file(
            format!("submissions/{folder}/{}", shipped.file),
            shipped.text,
        );
    }
    Ok(())
}

fn add_tests_and_validator(upload: &mut Upload, built: &BuiltPackage) -> Result<()> {
    let mut calls = Vec::new();
    for (&test, number) in built.tests.iter().zip(1..) {
        let folder = if test.sample { "sample" } else { "secret" };
        let stem = format!("data/{folder}/{}", test.name);
        upload.test(&stem, "ans", test);
        upload.case(folder, number, test);
        let arguments = validator::general_arguments(built, &[test]);
        if !arguments.is_empty() {
            let input_validator_args = &arguments;
            upload.yaml(
                format!("{stem}.yaml"),
                &TestSettings {
                    input_validator_args,
                },
            )?;
        }
        calls.push((test, arguments));
    }
    let validator = ShippedValidator::for_kattis(built)?;
    validator.try_on(upload, built, &calls)?;
    if validator.file.ends_with(".rs") {
        upload.add(
            "input_validators/validator/build",
            Node::Script(BUILD_SCRIPT.into()),
        );
    }
    upload.file(
        format!("input_validators/validator/{}", validator.file),
        validator.text,
    );
    Ok(())
}

/// DOMjudge 8 finds a checker only by the legacy format's key and folder, and else compares tokens
/// without regard to case. Where that would change verdicts, the zip uses the legacy layout, which
/// DOMjudge 9 reads too.
fn add_checker(upload: &mut Upload, built: &BuiltPackage, mut problem: ProblemYaml) -> Result<()> {
    let is_legacy = built.needs_its_checker() || answers_have_letters(built)?;
    for (name, file) in common::checker(upload, built, "DOMjudge")? {
        let path = format!("output_validator/{name}");
        upload.add(&path, file.clone());
        if is_legacy {
            upload.in_zip.remove(&path);
            upload.only_in_zip(format!("output_validators/checker/{name}"), file);
        }
    }
    if is_legacy {
        problem.validation = Some("custom");
        let yaml = serde_saphyr::to_string(&problem)?;
        upload.only_in_zip("problem.yaml", Node::File(yaml.into()));
    }
    Ok(())
}

fn answers_have_letters(built: &BuiltPackage) -> Result<bool> {
    let mut block = vec![0; 64 << 10];
    for test in &built.tests {
        let mut answer = test.answer.open()?;
        while let size @ 1.. = answer.read(&mut block)? {
            if block[..size].iter().any(u8::is_ascii_alphabetic) {
                return Ok(true);
            }
        }
    }
    Ok(false)
}
