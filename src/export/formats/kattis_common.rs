//! What Kattis's legacy format and format 2025-09 have in common.

use crate::export::built::BuiltPackage;
use crate::export::checker::{self, Form, Needs, Protocol, Shipped};
use crate::export::tree::Tree;
use crate::package::verdict::Verdict;
use crate::pipeline::zip_file::Node;
use crate::support::digest::Digest;
use anyhow::{Result, bail};
use serde::Serialize;
use uuid::Uuid;

#[derive(Serialize)]
pub struct Metadata<'a> {
    uuid: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    source: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    license: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    rights_owner: Option<&'a str>,
    pub limits: Limits,
}

#[derive(Serialize)]
pub struct Limits {
    memory: u64,
    output: usize,
    /// These two are refused in the legacy format.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub time_limit: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub time_resolution: Option<f64>,
}

impl<'a> Metadata<'a> {
    pub fn of(built: &BuiltPackage<'a>) -> Metadata<'a> {
        let (problem, limits) = (&built.manifest().problem, &built.manifest().limits);
        Metadata {
            uuid: uuid(&format!("{} {}", problem.short_name, problem.title)).to_string(),
            source: problem.credit.as_deref(),
            license: problem.license.as_deref(),
            rights_owner: problem.rights_owner.as_deref(),
            limits: Limits {
                memory: limits.memory_mib(),
                output: limits.output_bytes().div_ceil(1 << 20),
                time_limit: None,
                time_resolution: None,
            },
        }
    }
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

pub fn attachment(language: &str) -> String {
    format!("attachments/statement-{language}.html")
}

/// Gives the language and the title of each that is in TeX; there is at least one.
pub fn statements<'a>(
    tree: &mut Tree,
    built: &BuiltPackage<'a>,
    folder: &str,
) -> Result<Vec<(&'a str, &'a str)>> {
    let mut names = Vec::new();
    for (index, statement) in built.statements.iter().enumerate() {
        let language = statement.language.as_str();
        let Some(obstacle) = statement.tex_obstacle() else {
            let tex = tex(
                &statement.title,
                &statement.tex_title(),
                &statement.tex_body("pdf"),
            );
            tree.file(format!("{folder}/problem.{language}.tex"), tex);
            for (name, picture) in statement.figures() {
                tree.file(format!("{folder}/{name}.pdf"), picture.pdf());
            }
            names.push((language, statement.title.as_str()));
            continue;
        };
        let reason = match statement.is_in_latin_script() {
            true if index == 0 => bail!("{obstacle}; write it in words, or as $math$"),
            true => obstacle,
            false => format!("the judge's TeX template has no font for `{language}`"),
        };
        let attachment = attachment(language);
        tree.step(format!("Point contestants to {attachment}: {reason}."));
        tree.file(attachment, statement.html());
    }
    // A package without any is refused.
    if names.is_empty() {
        let name = built.short_name();
        let tex = tex(name, name, "The statement is in the attachment.\n");
        tree.file(format!("{folder}/problem.en.tex"), tex);
        names.push(("en", name));
    }
    Ok(names)
}

fn tex(title: &str, escaped_title: &str, body: &str) -> String {
    // problemtools reads the plain name from this comment, for a title that TeX must escape.
    let title = title.replace('\n', " ");
    format!("%% plainproblemname: {title}\n\\problemname{{{escaped_title}}}\n\n{body}")
}

/// The files of the output validator's folder, each with its name.
pub fn checker(
    tree: &mut Tree,
    built: &BuiltPackage,
    judge: &'static str,
) -> Result<Vec<(&'static str, Node)>> {
    let needs = Needs {
        judge,
        protocol: Protocol::Kattis,
        standards: &["gnu++20", "gnu++17"],
        form: Form::CppOrExecutable,
    };
    Ok(match checker::ship(tree, built, &needs)? {
        Shipped::Cpp { text, .. } => vec![("checker.cpp", Node::File(text))],
        // problemtools takes a folder for a program only if it has both.
        Shipped::Executable(file) => vec![
            ("run", Node::Script(file)),
            (
                "build",
                Node::Script("#!/bin/sh\n# It is ready to run.\n".into()),
            ),
        ],
    })
}

/// The folder for a submission whose first failure is this.
pub fn folder_of(failure: Option<&Verdict>) -> &'static str {
    match failure {
        None => "accepted",
        Some(Verdict::Wa) => "wrong_answer",
        Some(Verdict::Tle) => "time_limit_exceeded",
        Some(_) => "run_time_error",
    }
}
