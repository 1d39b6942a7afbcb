//! `dab validate`: as strict as a judge, but it names the real cause and can undo it.

use super::{Answer, Context, boards};
use crate::game::validator::conditions::{FACTS, facts};
use crate::game::{Rules, validator};
use crate::pipeline::console::{self, BAD, GOOD};
use crate::pipeline::inputs::{self, Input};
use crate::pipeline::manifest::{Facts, Subtask};
use crate::pipeline::programs::Programs;
use crate::pipeline::text::{Tidied, printable};
use crate::pipeline::workshop::Workshop;
use crate::pipeline::{files, suite};
use anyhow::Result;
use serde_json::json;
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

/// Boards are checked in process, by the validator's own code; any other problem by its program.
pub enum Inspector<'a> {
    Boards(Rules),
    Program(&'a Workshop, Programs),
}

impl<'a> Inspector<'a> {
    pub fn new(workshop: &'a Workshop) -> Result<Self> {
        let manifest = &workshop.package.manifest;
        Ok(match boards::rules_if_any(manifest)? {
            Some(rules) => Inspector::Boards(rules),
            None => Inspector::Program(workshop, Programs::compile(workshop, [&manifest.validator.source])?),
        })
    }

    fn strictly(&self, bytes: &[u8]) -> Result<Result<Facts, String>> {
        match self {
            Inspector::Boards(rules) => Ok(validator::validate(bytes, &rules.limits).map(|board| {
                FACTS
                    .iter()
                    .zip(facts(board.grid(), &board.components()))
                    .map(|(name, value)| (name.to_string(), value as i64))
                    .collect()
            })),
            Inspector::Program(workshop, programs) => {
                suite::validate(workshop, programs.needed(&workshop.package.manifest.validator.source), bytes)
            }
        }
    }

    pub fn inspect(&self, input: &Input, most: usize) -> Result<Form> {
        let bytes = match input.bytes(most) {
            Ok(bytes) => bytes,
            Err(reason) => return Ok(Form::Invalid(reason)),
        };
        let reason = match self.strictly(bytes)? {
            Ok(facts) => return Ok(Form::Valid(facts)),
            Err(reason) => reason,
        };
        let tidied = if matches!(self, Inspector::Boards(_)) { boards::tidy(bytes) } else { Tidied::new(bytes) };
        Ok(match tidied {
            Err(error) => Form::Invalid(format!("{reason}; {error}")),
            Ok(tidied) if tidied.causes.is_empty() => Form::Invalid(reason),
            Ok(tidied) => match self.strictly(tidied.text.as_bytes())? {
                Ok(facts) => Form::Mendable { reason, tidied, facts },
                Err(deeper) if deeper == reason => Form::Invalid(reason),
                Err(deeper) => {
                    Form::Invalid(format!("{reason}; and after undoing {}: {deeper}", tidied.causes.join(", ")))
                }
            },
        })
    }
}

pub enum Form {
    Valid(Facts),
    /// Invalid, but only in ways that leave no doubt about what it means.
    Mendable {
        reason: String,
        tidied: Tidied,
        facts: Facts,
    },
    Invalid(String),
}

/// The facts, with what was fixed; or the reason why the input is invalid.
type Ruling = Result<(Facts, Vec<&'static str>), String>;

fn rule(form: Form, input: &Input, subtask: Option<&Subtask>, fix: bool) -> Result<Ruling> {
    let outside = |facts: &Facts| {
        subtask
            .and_then(|subtask| Some(format!("not in subtask {}: {}", subtask.id(), subtask.condition.breach(facts)?)))
    };
    Ok(match form {
        Form::Invalid(reason) => Err(reason),
        Form::Valid(facts) => outside(&facts).map_or(Ok((facts, Vec::new())), Err),
        Form::Mendable { reason, tidied, facts } => match (outside(&facts), &input.path) {
            (Some(outside), _) => Err(format!("{reason}; it is also {outside}")),
            (None, Some(path)) if fix => {
                files::write(path, tidied.text.as_bytes())?;
                Ok((facts, tidied.causes))
            }
            (None, path) => {
                let remedy = if path.is_some() { "--fix would undo" } else { "in a file of its own, --fix would undo" };
                Err(format!("{reason}; {remedy}: {}", tidied.causes.join(", ")))
            }
        },
    })
}

pub fn run(args: Args, context: &Context) -> Result<Answer> {
    let workshop = context.passing_workshop()?;
    let manifest = &workshop.package.manifest;
    let subtask = args.subtask.map(|id| manifest.subtask(id)).transpose()?;
    let (inspector, most) = (Inspector::new(&workshop)?, manifest.limits.input_bytes());

    let (mut lines, mut entries, mut errors, mut invalid) = (Vec::new(), Vec::new(), Vec::new(), 0);
    for path in &args.paths {
        let visited = inputs::for_each(path, most, &mut |input| {
            let name = printable(&input.name).replace('\n', "\\n");
            match rule(inspector.inspect(&input, most)?, &input, subtask, args.fix) {
                Ok(Ok((facts, fixed))) => {
                    let subtasks = manifest.subtasks_of(&facts);
                    let (word, undone) = if fixed.is_empty() {
                        ("ok", String::new())
                    } else {
                        ("fixed", format!("; undid {}", fixed.join(", ")))
                    };
                    lines.push(format!(
                        "{GOOD}{word:7}{GOOD:#} {name}: subtasks {}{undone}",
                        console::join(&subtasks, ", ")
                    ));
                    entries.push(json!({ "file": input.name, "valid": true, "subtasks": subtasks, "fixed": fixed }));
                }
                Ok(Err(reason)) => {
                    invalid += 1;
                    lines.push(format!("{BAD}invalid{BAD:#} {name}: {reason}"));
                    entries.push(json!({ "file": input.name, "valid": false, "reason": reason }));
                }
                Err(error) => errors.push(error),
            }
            Ok(())
        });
        errors.extend(visited.err());
    }
    if entries.len() > 1 {
        lines.push(format!("{} of {} files pass", entries.len() - invalid, entries.len()));
    }
    Ok(Answer { errors, ..Answer::new(invalid == 0, lines.join("\n"), json!({ "files": entries })) })
}
