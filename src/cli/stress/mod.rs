//! `dab stress`: finds a small input that a program gets wrong.

mod boards;
mod generated;
mod trial;

use self::trial::{Budget, Failure, Trial};
use super::shared::context::Context;
use super::shared::output::Output;
use super::shared::submitted;
use crate::boards::rules;
use crate::package::verdict::Verdict;
use crate::support::files;
use crate::support::text::{count, printable};
use anyhow::{Error, Result, ensure};
use serde::Serialize;
use std::fmt;
use std::path::PathBuf;
use std::time::Duration;

/// A failing input is shown up to this size; `--save` writes all of it.
const SHOWN_BYTES: usize = 16 << 10;

#[derive(clap::Args)]
pub struct Args {
    /// A source file or an executable
    program: PathBuf,
    /// Try only inputs of this subtask
    #[arg(long, value_name = "N")]
    subtask: Option<u32>,
    /// Write the smallest failing input to this file
    #[arg(long, value_name = "FILE")]
    save: Option<PathBuf>,
    /// Another seed tries other inputs
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Give up after this many inputs
    #[arg(long, visible_alias = "inputs", value_name = "N", default_value_t = 2000, value_parser = clap::value_parser!(u32).range(1..))]
    boards: u32,
    /// Search for at most this long, and shrink for at most as long again
    #[arg(long, value_name = "N", default_value_t = 15, value_parser = clap::value_parser!(u32).range(1..))]
    seconds: u32,
}

#[derive(Serialize)]
pub struct Stressed {
    /// How many inputs the program was run on, until the search ended.
    boards: usize,
    failure: Option<Counterexample>,
    #[serde(skip)]
    noun: &'static str,
    #[serde(skip)]
    not_saved: Option<Error>,
}

#[derive(Serialize)]
struct Counterexample {
    subtask: u32,
    verdict: Verdict,
    input: String,
    /// Whether `input` is only the start of it.
    input_is_cut: bool,
    expected: String,
    found: String,
    /// Whether no single step of shrinking still fails.
    minimal: bool,
    #[serde(skip)]
    history: String,
    #[serde(skip)]
    description: String,
}

pub fn run(args: Args, context: &Context) -> Result<Stressed> {
    let workspace = context.temporary_workspace()?;
    let manifest = &workspace.package.manifest;
    args.subtask.map(|id| manifest.subtask(id)).transpose()?;
    let rules = rules::if_any(manifest)?;
    let program = submitted::program(workspace.compiler(), &args.program)?;
    let generators = manifest.generators.values().filter(|_| rules.is_none());
    let programs = workspace
        .compiler()
        .programs(manifest.jury().chain(generators))?;

    let trial = Trial::new(workspace.jury(&programs), &program, args.subtask);
    let budget = Budget {
        inputs: args.boards as usize,
        time: Duration::from_secs(args.seconds.into()),
    };
    let (failure, noun) = match &rules {
        Some(rules) => (
            boards::search(&trial, &workspace.package, rules, budget, args.seed)?,
            "board",
        ),
        None => (
            generated::search(&trial, &workspace.generators(&programs), budget, args.seed)?,
            "input",
        ),
    };
    let found_after = failure.as_ref().map(|failure| failure.after);
    let tried = found_after.unwrap_or(trial.runs());
    ensure!(tried > 0, "nothing was tried: {}", trial.last_refusal());
    let save = |(path, failure): (PathBuf, &Failure)| {
        files::replace(&path, |file| Ok(failure.miss.input.copy_to(file)?)).err()
    };
    Ok(Stressed {
        boards: tried,
        not_saved: args.save.zip(failure.as_ref()).and_then(save),
        failure: failure.map(Counterexample::of).transpose()?,
        noun,
    })
}

impl Counterexample {
    fn of(failure: Failure) -> Result<Counterexample> {
        let miss = failure.miss;
        let (head, expected) = (miss.input.head(SHOWN_BYTES)?, miss.answer.excerpt(60));
        Ok(Counterexample {
            subtask: miss.subtask,
            verdict: miss.result.verdict,
            input: String::from_utf8_lossy(&head).into(),
            input_is_cut: miss.input.size() > head.len() as u64,
            description: failure.drawing + &miss.result.against(&expected),
            expected,
            found: miss.result.found,
            minimal: failure.minimal,
            history: failure.history,
        })
    }
}

impl Output for Stressed {
    fn is_good(&self) -> bool {
        self.failure.is_none()
    }

    fn errors(&self) -> &[Error] {
        self.not_saved.as_slice()
    }
}

impl fmt::Display for Stressed {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let tried = count(self.boards, self.noun);
        let Some(failure) = &self.failure else {
            return write!(out, "no difference on {tried}");
        };
        let Counterexample {
            verdict,
            subtask,
            history,
            ..
        } = failure;
        writeln!(
            out,
            "{verdict} in subtask {subtask}, after {tried}; {history}\n"
        )?;
        writeln!(out, "{}", printable(failure.input.trim_end()))?;
        if failure.input_is_cut {
            writeln!(out, "... (--save FILE writes all of it)")?;
        }
        write!(out, "\n{}", failure.description)
    }
}
