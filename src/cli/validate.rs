//! `dab validate`: as strict as a judge, but it names the real cause and can undo it.

use super::shared::context::Context;
use super::shared::output::Output;
use super::shared::submitted;
use crate::package::manifest::{Manifest, Subtask};
use crate::package::test::Facts;
use crate::pipeline::validate::Diagnosis;
use crate::scoring::inputs::{self, Entry, Input};
use crate::support::console::{self, BAD, GOOD};
use crate::support::files;
use crate::support::text::{join, one_line};
use anyhow::{Context as _, Error, Result};
use rayon::prelude::*;
use serde::Serialize;
use std::fmt;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Args {
    /// Files, folders or zips; `-` is stdin
    #[arg(required = true, value_name = "FILE")]
    paths: Vec<PathBuf>,
    /// Also require this subtask's condition
    #[arg(long, value_name = "N")]
    subtask: Option<u32>,
    /// Rewrite files whose only faults are of form, such as line endings
    #[arg(long)]
    fix: bool,
}

#[derive(Default, Serialize)]
pub struct Validated {
    files: Vec<CheckedFile>,
    #[serde(skip)]
    errors: Vec<Error>,
}

#[derive(Serialize)]
struct CheckedFile {
    file: String,
    valid: bool,
    #[serde(flatten)]
    status: Status,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Status {
    Valid {
        subtasks: Vec<u32>,
        fixed: Vec<&'static str>,
    },
    Invalid {
        reason: String,
    },
}

/// What the user asked for.
struct Request<'a> {
    manifest: &'a Manifest,
    subtask: Option<&'a Subtask>,
    fix: bool,
}

pub fn run(args: Args, context: &Context) -> Result<Validated> {
    let workspace = context.temporary_workspace()?;
    let manifest = &workspace.package.manifest;
    let subtask = args.subtask.map(|id| manifest.subtask(id)).transpose()?;
    let request = Request {
        manifest,
        subtask,
        fix: args.fix,
    };
    let programs = workspace
        .compiler()
        .programs([&manifest.validator.source])?;

    let (mut validated, mut entries) = (Validated::default(), Vec::new());
    for path in &args.paths {
        match inputs::list(path) {
            Ok(listed) => entries.extend(listed),
            Err(error) => validated.errors.push(error),
        }
    }
    let bar = console::progress("validate", entries.len());
    let check = |entry: &Entry| {
        let input = entry.read(manifest.limits.input_bytes())?;
        let diagnosis = submitted::diagnosis(&workspace.validator(&programs), &input);
        let status = request.settle(diagnosis.with_context(|| input.name.clone())?, &input)?;
        let valid = matches!(status, Status::Valid { .. });
        Ok(CheckedFile {
            file: input.name,
            valid,
            status,
        })
    };
    let checked = entries.par_iter().map(check).inspect(|_| bar.inc(1));
    for result in checked.collect::<Vec<_>>() {
        match result {
            Ok(file) => validated.files.push(file),
            Err(error) => validated.errors.push(error),
        }
    }
    Ok(validated)
}

impl Request<'_> {
    /// Fixes the file, if that is asked for and makes it pass.
    fn settle(&self, diagnosis: Diagnosis, input: &Input) -> Result<Status> {
        let valid = |facts: &Facts, fixed| Status::Valid {
            subtasks: self.manifest.subtasks_of(facts),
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
        Ok(Status::Invalid { reason })
    }

    fn outside_subtask(&self, facts: &Facts) -> Option<String> {
        let subtask = self.subtask?;
        let breach = subtask.breach(facts)?;
        Some(format!("not in subtask {}: {breach}", subtask.id()))
    }
}

impl Output for Validated {
    fn is_good(&self) -> bool {
        self.files.iter().all(|file| file.valid)
    }

    fn errors(&self) -> &[Error] {
        &self.errors
    }
}

impl fmt::Display for Validated {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        for file in &self.files {
            writeln!(out, "{file}")?;
        }
        if self.files.len() > 1 {
            let valid = self.files.iter().filter(|file| file.valid).count();
            writeln!(out, "{valid} of {} files pass", self.files.len())?;
        }
        Ok(())
    }
}

impl fmt::Display for CheckedFile {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let name = one_line(&self.file);
        match &self.status {
            Status::Invalid { reason } => write!(out, "{BAD}invalid{BAD:#} {name}: {reason}"),
            Status::Valid { subtasks, fixed } => {
                let word = if fixed.is_empty() { "ok" } else { "fixed" };
                let subtasks = join(subtasks, ", ");
                write!(out, "{GOOD}{word:7}{GOOD:#} {name}: subtasks {subtasks}")?;
                if !fixed.is_empty() {
                    write!(out, "; undid {}", fixed.join(", "))?;
                }
                Ok(())
            }
        }
    }
}
