//! Validates a user's inputs, and repairs those whose only faults are of form.

use super::inputs::{self, InputFile, ListedFile};
use crate::package::manifest::Subtask;
use crate::package::test::{Facts, Test};
use crate::pipeline::jury::Jury;
use crate::pipeline::validate::{Diagnosis, Validator};
use crate::support::blob::Blob;
use crate::support::finding::finding;
use crate::support::{console, files};
use anyhow::{Context, Error, Result, anyhow};
use rayon::prelude::*;
use serde::Serialize;
use std::path::{Path, PathBuf};

/// Checks inputs byte for byte, as a judge would.
pub struct InputCheck<'a> {
    pub validator: Validator<'a>,
    /// If this is given, an input must also meet the subtask's condition.
    pub subtask: Option<&'a Subtask>,
    /// Whether to rewrite a file that passes once it is repaired.
    pub fix: bool,
}

#[derive(Serialize)]
pub struct CheckedFile {
    pub file: String,
    pub valid: bool,
    #[serde(flatten)]
    pub status: InputStatus,
}

#[derive(Serialize)]
#[serde(untagged)]
pub enum InputStatus {
    Valid {
        subtasks: Vec<u32>,
        fixed: Vec<&'static str>,
    },
    Invalid {
        reason: String,
    },
}

impl InputCheck<'_> {
    /// Checks every input in these files, folders and zips. An error does not stop the others.
    pub fn all(&self, paths: &[PathBuf]) -> (Vec<CheckedFile>, Vec<Error>) {
        let (mut listed, mut errors) = (Vec::new(), Vec::new());
        for path in paths {
            match inputs::list(path) {
                Ok(files) => listed.extend(files),
                Err(error) => errors.push(error),
            }
        }
        let bar = console::progress("validate", listed.len());
        let results = listed.par_iter().map(|file| self.one(file));
        let results: Vec<_> = results.inspect(|_| bar.inc(1)).collect();
        let mut checked = Vec::new();
        for result in results {
            match result {
                Ok(file) => checked.push(file),
                Err(error) => errors.push(error),
            }
        }
        (checked, errors)
    }

    fn one(&self, file: &ListedFile) -> Result<CheckedFile> {
        let input = file.read(self.validator.manifest.limits.input_bytes())?;
        let diagnosis = diagnose(&self.validator, &input).with_context(|| input.name.clone())?;
        let status = self.status_after_repair(diagnosis, &input)?;
        Ok(CheckedFile {
            file: input.name,
            valid: matches!(status, InputStatus::Valid { .. }),
            status,
        })
    }

    /// Rewrites the file first, if the user asked for that and the repair makes it pass.
    fn status_after_repair(&self, diagnosis: Diagnosis, input: &InputFile) -> Result<InputStatus> {
        let valid = |facts: &Facts, fixed| InputStatus::Valid {
            subtasks: self.validator.manifest.subtasks_of(facts),
            fixed,
        };
        let reason = match diagnosis {
            Diagnosis::Invalid(reason) => reason,
            Diagnosis::Valid(facts) => match self.outside_subtask(&facts) {
                None => return Ok(valid(&facts, Vec::new())),
                Some(outside) => outside,
            },
            Diagnosis::Fixable {
                reason,
                tidied,
                facts,
            } => {
                let causes = tidied.causes.join(", ");
                match (self.outside_subtask(&facts), &input.path) {
                    (Some(outside), _) => format!("{reason}; it is also {outside}"),
                    (None, Some(path)) if self.fix => {
                        files::write(path, tidied.text.as_bytes())?;
                        return Ok(valid(&facts, tidied.causes));
                    }
                    (None, Some(_)) => format!("{reason}; --fix would undo: {causes}"),
                    (None, None) => {
                        format!("{reason}; in a file of its own, --fix would undo: {causes}")
                    }
                }
            }
        };
        Ok(InputStatus::Invalid { reason })
    }

    fn outside_subtask(&self, facts: &Facts) -> Option<String> {
        let subtask = self.subtask?;
        let breach = subtask.breach(facts)?;
        Some(format!("not in subtask {}: {breach}", subtask.id()))
    }
}

/// Asks the validator about an input. An input over the size limit is invalid without asking.
fn diagnose(validator: &Validator, input: &InputFile) -> Result<Diagnosis> {
    match input.bytes(validator.manifest.limits.input_bytes()) {
        Ok(bytes) => validator.diagnose(bytes),
        Err(reason) => Ok(Diagnosis::Invalid(reason)),
    }
}

/// Returns the input with harmless damage undone, and its facts. An invalid input is a `Finding`.
pub fn valid_input(validator: &Validator, input: &InputFile) -> Result<(Blob, Facts)> {
    match diagnose(validator, input)? {
        Diagnosis::Valid(facts) => Ok((input.bytes.clone().unwrap_or_default(), facts)),
        Diagnosis::Fixable { tidied, facts, .. } => Ok((tidied.text.into(), facts)),
        Diagnosis::Invalid(reason) => Err(finding!("{} is invalid: {reason}", input.name)),
    }
}

/// Makes a test of a user's input file, with the reference's answer. A bad file is not the fault
/// of the program that is judged on it, so the error is never a `Finding`.
pub fn test_of_file(jury: &Jury, name: &Path) -> Result<Test> {
    let make = || {
        let file = inputs::read_input(name, jury.manifest.limits.input_bytes())?;
        let (input, facts) = valid_input(&jury.validator, &file)?;
        anyhow::Ok(Test {
            name: file.name,
            answer: jury.reference.answer(&input)?,
            subtasks: jury.manifest.subtasks_of(&facts),
            input,
            ..Test::default()
        })
    };
    make().map_err(|error| anyhow!("{error:#}"))
}
