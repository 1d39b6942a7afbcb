//! Adapts the package's validator to the way in which a judge calls it, and tries the result.

use super::built_package::{BuiltPackage, renamed};
use super::checker::adapter;
use super::trial::{TrialFolder, TrialProgram};
use super::upload::Upload;
use crate::package::manifest::{Conventions, FILE, Subtask};
use crate::package::test::Test;
use crate::pipeline::validate::Validation;
use crate::sandbox::End;
use crate::support::blob::Blob;
use crate::support::finding::finding;
use anyhow::{Context, Result, bail};
use rayon::prelude::*;

/// This `main` turns a Rust validator for Kattis into one for Polygon. It runs the original `main`
/// in a second process, because that function reads its arguments itself.
const POLYGON_MAIN: &str = r#"
/// Polygon passes `--group NAME` among the arguments, and expects exit code 0 for a valid input.
fn main() -> std::process::ExitCode {
    use std::process::{Command, ExitCode, Termination};
    if std::env::var_os("AS_KATTIS_CALLS_IT").is_some() {
        return kattis_main().report();
    }
    let group = std::env::args().skip_while(|word| word != "--group").nth(1);
    let found = GROUPS.iter().find(|entry| Some(entry.0) == group.as_deref());
    let conditions = found.map_or("", |entry| entry.1).split_whitespace();
    let mut itself = Command::new(std::env::current_exe().unwrap());
    let status = itself.args(conditions).env("AS_KATTIS_CALLS_IT", "1").status().unwrap();
    ExitCode::from(if status.code() == Some(42) { 0 } else { 3 })
}
"#;

pub struct ShippedValidator {
    /// The path of the original source in the package.
    source: String,
    pub file: String,
    pub text: Blob,
    valid_code: i32,
    /// This is false if the build's own validator is shipped unchanged.
    pub is_adapted: bool,
}

/// A test with the arguments that the judge will give the validator.
pub type ValidatorCall<'a> = (&'a Test, Vec<String>);

fn is_testlib(built: &BuiltPackage) -> bool {
    built.manifest().conventions == Conventions::Testlib
}

pub fn group_arguments(group: &str) -> Vec<String> {
    let words = ["--testset", "tests", "--group", group];
    words.map(String::from).into()
}

/// Returns the arguments that make the validator for Kattis check one subtask's condition.
pub fn kattis_arguments(built: &BuiltPackage, subtask: &Subtask) -> Vec<String> {
    match is_testlib(built) {
        true => group_arguments(&subtask.group()),
        false => subtask.condition.words(),
    }
}

/// Returns the arguments for tests outside the subtasks' folders. A testlib validator may insist on
/// a group, so it gets one that holds all of these tests.
pub fn general_arguments(built: &BuiltPackage, tests: &[&Test]) -> Vec<String> {
    let has_all = |subtask: &&Subtask| {
        let is_member = |test: &&Test| test.subtasks.contains(&subtask.id());
        tests.iter().all(is_member)
    };
    let subtask = built.manifest().subtasks.iter().rfind(has_all);
    let subtask = subtask.filter(|_| is_testlib(built));
    subtask.map_or(Vec::new(), |subtask| group_arguments(&subtask.group()))
}

impl ShippedValidator {
    fn new(source: &str, text: impl Into<Blob>, valid_code: i32) -> ShippedValidator {
        ShippedValidator {
            source: source.into(),
            file: renamed(source, "validator"),
            text: text.into(),
            valid_code,
            is_adapted: true,
        }
    }

    /// Returns a validator that exits with 42 for a valid input, and with 43 otherwise.
    pub fn for_kattis(built: &BuiltPackage) -> Result<ShippedValidator> {
        let manifest = built.manifest();
        if let Some(source) = &manifest.validator.kattis {
            let text = with_limits(built, source.get_ref())?;
            return Ok(ShippedValidator::new(source.get_ref(), text, 42));
        }
        let source = manifest.validator.source.get_ref();
        let language = manifest.languages.for_file(source.as_ref());
        if !is_testlib(built) || language.is_none_or(|(_, extension)| extension != "cpp") {
            bail!(
                "{FILE}: this format needs `kattis` under [validator], a validator that exits \
                 42 or 43"
            );
        }
        let adapter = adapter("ADAPT_VALIDATOR").into_bytes();
        let text = [adapter, built.bundled(source)?];
        Ok(ShippedValidator::new(source, text.concat(), 42))
    }

    /// Returns a validator that exits with 0 for a valid input. `groups` has the name and the
    /// conditions of each of Polygon's groups.
    pub fn for_polygon(
        built: &BuiltPackage,
        groups: &[(String, String)],
    ) -> Result<ShippedValidator> {
        let validator = &built.manifest().validator;
        let kattis = validator.kattis.as_ref().map(|source| source.get_ref());
        if let Some(source) = kattis.filter(|source| source.ends_with(".rs") && !is_testlib(built))
        {
            let text = format!("\n{}", with_limits(built, source)?);
            if let [before, after] = text.split("\nfn main(").collect::<Vec<_>>()[..] {
                let groups = format!("const GROUPS: &[(&str, &str)] = &{groups:#?};");
                let text = format!("{before}\nfn kattis_main({after}\n{groups}\n{POLYGON_MAIN}");
                return Ok(ShippedValidator::new(source, text.trim_start(), 0));
            }
        }
        let source = validator.source.get_ref();
        Ok(ShippedValidator {
            is_adapted: false,
            ..ShippedValidator::new(source, built.bundled(source)?, 0)
        })
    }

    /// Compiles the validator alone, and checks that it accepts every call. A failure is a
    /// `Finding`.
    pub fn try_on(
        &self,
        upload: &mut Upload,
        built: &BuiltPackage,
        calls: &[ValidatorCall],
    ) -> Result<()> {
        let (source, trial) = (&self.source, TrialFolder::new(built.compiler)?);
        let program = match trial.source(&self.file, &self.text)? {
            TrialProgram::Ready(program) => program,
            TrialProgram::Untried(reason) => {
                upload.untried.push(format!("{source}: {reason}"));
                return Ok(());
            }
            TrialProgram::CompileError(message) => {
                return Err(finding!(
                    "{source} does not compile as one file:\n{message}"
                ));
            }
        };
        let run = |input: &Blob, arguments: &[String]| {
            // Judges keep the arguments as one line.
            let words = arguments.iter().flat_map(|word| word.split_whitespace());
            trial.run(&program, &words.collect::<Vec<_>>(), Some(input))
        };
        let valid = End::Exit(self.valid_code);
        let check = |(test, arguments): &ValidatorCall| match run(&test.input, arguments)? {
            outcome if outcome.end == valid => Ok(()),
            outcome => Err(finding!(
                "{source} must end with {valid} on test {} with the arguments `{}`, \
                 but ends with {}",
                test.name,
                arguments.join(" "),
                outcome.failure()
            )),
        };
        let failures = calls.par_iter().map(check).find_first(Result::is_err);
        failures.transpose()?;

        let junk = Blob::from("junk\n");
        let own = built.jury.validator.validate(&junk);
        let arguments = calls.first().map_or(&[][..], |(_, arguments)| arguments);
        if matches!(own, Ok(Validation::Invalid(_))) && run(&junk, arguments)?.end == valid {
            let step =
                format!("Check {source}: it accepts the input `junk`, which a build refuses.");
            upload.step(step);
        }
        Ok(())
    }
}

/// Bundles a source, and puts the input limits in place of its `{{limits}}`.
fn with_limits(built: &BuiltPackage, source: &str) -> Result<String> {
    let text = String::from_utf8(built.bundled(source)?).context(source.to_string())?;
    let limits = built.manifest().limits.input.words().join(" ");
    Ok(text.replace("{{limits}}", &limits))
}
