//! The parts that Kattis's legacy format and the ICPC format 2025-09 have in common.

use crate::export::built_package::BuiltPackage;
use crate::export::checker::{
    self, CheckerForm, CheckerProtocol, CheckerRequirements, ShippedChecker,
};
use crate::export::upload::Upload;
use crate::package::verdict::Verdict;
use crate::pipeline::zip_file::Node;
use crate::statement::{ImageFormats, LanguageTag};
use crate::support::digest::Digest;
use anyhow::{Result, bail};
use serde::Serialize;
use uuid::Uuid;

/// The keys of `problem.yaml` that both formats have.
#[derive(Serialize)]
pub struct CommonKeys<'a> {
    uuid: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    source: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    license: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    rights_owner: Option<&'a str>,
    pub limits: LimitsYaml,
}

#[derive(Serialize)]
pub struct LimitsYaml {
    memory: u64,
    output: usize,
    /// The legacy format refuses this key and `time_resolution`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub time_limit: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub time_resolution: Option<f64>,
}

impl<'a> CommonKeys<'a> {
    pub fn of(built: &BuiltPackage<'a>) -> CommonKeys<'a> {
        let (problem, limits) = (&built.manifest().problem, &built.manifest().limits);
        CommonKeys {
            uuid: uuid(&format!("{} {}", problem.short_name, problem.title)).to_string(),
            source: problem.credit.as_deref(),
            license: problem.license.as_deref(),
            rights_owner: problem.rights_owner.as_deref(),
            limits: LimitsYaml {
                memory: limits.memory_mib(),
                output: limits.output_bytes().div_ceil(1 << 20),
                time_limit: None,
                time_resolution: None,
            },
        }
    }
}

/// Derives the UUID from a name, so that a new export updates the problem instead of adding one.
/// For the same reason, the way in which the bits of the hash are used must never change.
fn uuid(name: &str) -> Uuid {
    let digest = Digest::of_bytes(name.as_bytes());
    let hash = u128::from_be_bytes(*digest.0.first_chunk().expect("a digest has 32 bytes"));
    let head = hash >> 80 << 80;
    let middle = (hash >> 68 & 0xFFF) << 64;
    let tail = (hash >> 8 & ((1 << 60) - 1)) | 2 << 60;
    Uuid::new_v8((head | middle | tail).to_be_bytes())
}

pub fn attachment(language: &LanguageTag) -> String {
    format!("attachments/statement-{language}.html")
}

/// Adds each statement as TeX, or as an HTML attachment if the judge's fonts cannot show it.
/// Returns the language and the title of each TeX statement. There is at least one.
pub fn statements<'a>(
    upload: &mut Upload,
    built: &BuiltPackage<'a>,
    folder: &str,
) -> Result<Vec<(String, &'a str)>> {
    let mut names = Vec::new();
    for (index, statement) in built.statements.iter().enumerate() {
        let language = &statement.language;
        let Some(complaint) = statement.unsupported_tex_character() else {
            let body = statement.tex_body(ImageFormats::PngOrPdf);
            let tex = tex(&statement.title, &statement.tex_title(), &body);
            upload.file(format!("{folder}/problem.{language}.tex"), tex);
            upload.figures(folder, statement, ImageFormats::PngOrPdf)?;
            names.push((language.to_string(), statement.title.as_str()));
            continue;
        };
        let reason = match statement.is_in_latin_script() {
            true if index == 0 => bail!("{complaint}; write it in words, or as $math$"),
            true => complaint,
            false => format!("the judge's TeX template has no font for `{language}`"),
        };
        let attachment = attachment(language);
        upload.step(format!("Point contestants to {attachment}: {reason}."));
        upload.file(attachment, statement.html());
    }
    // The judges' tools refuse a package that has no TeX statement.
    if names.is_empty() {
        let name = built.short_name();
        let tex = tex(name, name, "The statement is in the attachment.\n");
        upload.file(format!("{folder}/problem.en.tex"), tex);
        names.push(("en".into(), name));
    }
    Ok(names)
}

fn tex(title: &str, escaped_title: &str, body: &str) -> String {
    // problemtools reads the plain name from this comment, for a title that TeX must escape.
    let title = title.replace('\n', " ");
    format!("%% plainproblemname: {title}\n\\problemname{{{escaped_title}}}\n\n{body}")
}

/// Returns the files for the output validator's folder, with their names.
pub fn checker(
    upload: &mut Upload,
    built: &BuiltPackage,
    judge: &'static str,
) -> Result<Vec<(&'static str, Node)>> {
    let requirements = CheckerRequirements {
        judge,
        protocol: CheckerProtocol::Kattis,
        standards: &["gnu++20", "gnu++17"],
        form: CheckerForm::CppOrExecutable,
    };
    Ok(match checker::ship(upload, built, &requirements)? {
        ShippedChecker::Cpp { text, .. } => vec![("checker.cpp", Node::File(text))],
        // problemtools takes a folder as a program only if it has both `run` and `build`.
        ShippedChecker::Executable(file) => vec![
            ("run", Node::Script(file)),
            (
                "build",
                Node::Script("#!/bin/sh\n# It is ready to run.\n".into()),
            ),
        ],
    })
}

/// Returns the folder in `submissions/` for a solution whose first failure has this verdict.
pub fn folder_of(failure: Option<&Verdict>) -> &'static str {
    match failure {
        None => "accepted",
        Some(Verdict::Wa) => "wrong_answer",
        Some(Verdict::Tle) => "time_limit_exceeded",
        Some(_) => "run_time_error",
    }
}
