//! Kattis's legacy format with one scoring group for each subtask, and what format 2025-09 shares with it.

use super::{BuiltPackage, Tree};
use crate::pipeline::digest::Digest;
use crate::pipeline::manifest::{FILE, Solution};
use crate::pipeline::programs::bundle;
use crate::pipeline::verdict::Verdict;
use crate::pipeline::zip_file::Node;
use anyhow::{Context, Result};
use serde_json::{Value, json};
use std::collections::BTreeSet;
use std::path::Path;
use uuid::Uuid;

pub fn fill(tree: &mut Tree, built: &BuiltPackage) -> Result<()> {
    let manifest = built.manifest();
    let mut problem = metadata(built);
    problem["name"] = json!(built.statements[0].title);
    problem["type"] = json!("scoring");
    problem["grading"] = json!({ "show_test_data_groups": true });
    tree.yaml("problem.yaml", problem)?;
    statements(tree, built, "problem_statement");
    let (name, validator) = validator(built)?;
    tree.file(format!("input_validators/{name}"), validator);
    submissions(tree, built, |solution| {
        match manifest.score(solution.expect.get_ref()) {
            0 => folder_by_verdict(solution),
            100 => "accepted",
            _ => "partially_accepted",
        }
    })?;

    let group = |on_reject, most: u32, flags| json!({ "on_reject": on_reject, "range": format!("0 {most}"), "grader_flags": flags });
    tree.yaml(
        "data/testdata.yaml",
        group("continue", 100, "ignore_sample"),
    )?;
    tree.yaml(
        "data/secret/testdata.yaml",
        group("continue", 100, "first_error accept_if_any_accepted"),
    )?;
    let mut sample = group("continue", 0, "first_error");
    sample["accept_score"] = json!(0);
    tree.yaml("data/sample/testdata.yaml", sample)?;
    // Groups run in the order of their names.
    let folder = |id: u32| {
        format!(
            "secret/subtask{id:0width$}",
            width = manifest.subtasks.len().to_string().len()
        )
    };
    for subtask in &manifest.subtasks {
        let mut settings = group("break", subtask.points(), "min");
        settings["accept_score"] = json!(subtask.points());
        settings["input_validator_flags"] = json!(subtask.condition.words().join(" "));
        tree.yaml(
            format!("data/{}/testdata.yaml", folder(subtask.id())),
            settings,
        )?;
    }
    for test in &built.build.tests {
        let mut groups = test
            .sample
            .then(|| "sample".into())
            .into_iter()
            .chain(test.subtasks.iter().map(|&id| folder(id)));
        let home = groups.next().expect("a test is a sample or in a subtask");
        tree.test(&format!("data/{home}/{}", test.name), "ans", test);
        for group in groups {
            for file in ["in", "ans"].map(|extension| format!("{}.{extension}", test.name)) {
                tree.add(
                    format!("data/{group}/{file}"),
                    Node::Link(format!("../../{home}/{file}")),
                );
            }
        }
    }
    tree.steps.push(format!(
        "Kattis derives the time limit from the accepted solutions; check that it chose {} s.",
        manifest.limits.seconds()
    ));
    tree.steps.push(
        "Groups share tests through symbolic links; unpack the zip with a tool that keeps them, such as unzip.".into(),
    );
    Ok(())
}

/// The keys of `problem.yaml` that both formats have.
pub fn metadata(built: &BuiltPackage) -> Value {
    let (problem, limits) = (&built.manifest().problem, &built.manifest().limits);
    let uuid = uuid(&format!("{} {}", problem.short_name, problem.title)).to_string();
    let output = limits.output_bytes().div_ceil(1 << 20);
    let mut metadata =
        json!({ "uuid": uuid, "limits": { "memory": limits.memory_mib(), "output": output } });
    for (key, value) in [
        ("source", &problem.credit),
        ("license", &problem.license),
        ("rights_owner", &problem.rights_owner),
    ] {
        if let Some(value) = value {
            metadata[key] = json!(value);
        }
    }
    metadata
}

/// Derived and not random, so that a new export updates the problem instead of adding one. For the
/// same reason, which bits of the hash go where must never change.
fn uuid(name: &str) -> Uuid {
    let digest = Digest::of_bytes(name.as_bytes());
    let hash = u128::from_be_bytes(*digest.0.first_chunk().expect("a digest has 32 bytes"));
    let head = hash >> 80 << 80;
    let middle = (hash >> 68 & 0xFFF) << 64;
    let tail = (hash >> 8 & ((1 << 60) - 1)) | 2 << 60;
    Uuid::new_v8((head | middle | tail).to_be_bytes())
}

pub fn statements(tree: &mut Tree, built: &BuiltPackage, folder: &str) {
    for statement in built.statements {
        let language = &statement.language;
        if statement.suits_tex() {
            tree.file(format!("{folder}/problem.{language}.tex"), statement.tex());
            for (name, picture) in statement.figures() {
                tree.file(format!("{folder}/{name}.pdf"), picture.pdf());
            }
        } else {
            let attachment = format!("attachments/statement-{language}.html");
            tree.steps.push(format!(
                "The judge's TeX template has no font for `{language}`; point contestants to {attachment}."
            ));
            tree.file(attachment, statement.html());
        }
    }
}

/// The name and text of the bundled validator, with the limits filled in.
pub fn validator(built: &BuiltPackage) -> Result<(String, String)> {
    let manifest = built.manifest();
    let source = manifest.validator.kattis.as_ref();
    let source = source.with_context(|| {
        format!(
            "{FILE}: this format needs `kattis` under [validator], a validator that exits 42 or 43"
        )
    })?;
    let text = String::from_utf8(bundle(&built.package.root.join(source.get_ref()))?.bytes)
        .with_context(|| source.to_string())?;
    Ok((
        with_extension("validator", source.get_ref()),
        text.replace("{{limits}}", &manifest.limits.input.words().join(" ")),
    ))
}

fn with_extension(stem: &str, source: &str) -> String {
    Path::new(stem)
        .with_extension(Path::new(source).extension().unwrap_or_default())
        .display()
        .to_string()
}

pub fn submissions(
    tree: &mut Tree,
    built: &BuiltPackage,
    folder: impl Fn(&Solution) -> &'static str,
) -> Result<()> {
    let mut taken = BTreeSet::new();
    for solution in &built.manifest().solutions {
        // rustc makes a crate's name from the file's.
        let mut stem = solution
            .name()
            .replace(|c: char| !c.is_ascii_alphanumeric(), "_");
        if !stem.starts_with(|c: char| c.is_ascii_alphanumeric()) || taken.contains(&stem) {
            stem = format!("s{}_{stem}", taken.len());
        }
        let path = format!(
            "submissions/{}/{}",
            folder(solution),
            with_extension(&stem, solution.source.get_ref())
        );
        tree.file(
            path,
            bundle(&built.package.root.join(solution.source.get_ref()))?.bytes,
        );
        taken.insert(stem);
    }
    Ok(())
}

/// By the first declared failure.
pub fn folder_by_verdict(solution: &Solution) -> &'static str {
    match solution
        .expect
        .get_ref()
        .iter()
        .find(|&&verdict| verdict != Verdict::Ac)
    {
        None => "accepted",
        Some(Verdict::Wa) => "wrong_answer",
        Some(Verdict::Tle) => "time_limit_exceeded",
        Some(_) => "run_time_error",
    }
}
