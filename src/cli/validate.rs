//! `dab validate`: checks inputs as strictly as a judge, names the cause of each fault, and can
//! repair faults of form.

use super::shared::context::Context;
use super::shared::output::Output;
use crate::scoring::{CheckedFile, InputCheck, InputStatus};
use crate::support::console::{BAD, GOOD};
use crate::support::text::{join, one_line};
use anyhow::{Error, Result};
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

#[derive(Serialize)]
pub struct Validated {
    files: Vec<CheckedFile>,
    #[serde(skip)]
    errors: Vec<Error>,
}

pub fn run(args: Args, context: &Context) -> Result<Validated> {
    let workspace = context.temporary_workspace()?;
    let manifest = &workspace.package.manifest;
    let subtask = args.subtask.map(|id| manifest.subtask(id)).transpose()?;
    let compiler = workspace.compiler();
    let programs = compiler.programs([&manifest.validator.source])?;
    let check = InputCheck {
        validator: workspace.validator(&programs),
        subtask,
        fix: args.fix,
    };
    let (files, errors) = check.all(&args.paths);
    Ok(Validated { files, errors })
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
            writeln!(out, "{}", line_of(file))?;
        }
        if self.files.len() > 1 {
            let valid = self.files.iter().filter(|file| file.valid).count();
            writeln!(out, "{valid} of {} files pass", self.files.len())?;
        }
        Ok(())
    }
}

fn line_of(file: &CheckedFile) -> String {
    let name = one_line(&file.file);
    match &file.status {
        InputStatus::Invalid { reason } => format!("{BAD}invalid{BAD:#} {name}: {reason}"),
        InputStatus::Valid { subtasks, fixed } => {
            let word = if fixed.is_empty() { "ok" } else { "fixed" };
            let subtasks = join(subtasks, ", ");
            let mut line = format!("{GOOD}{word:7}{GOOD:#} {name}: subtasks {subtasks}");
            if !fixed.is_empty() {
                line += &format!("; undid {}", fixed.join(", "));
            }
            line
        }
    }
}
