//! `dab-validator` and `dab-gen1` to `dab-gen5`. Each is compiled with `subtasks.toml` inside.

use super::{boards, complain};
use crate::game::generators::{Options, generate};
use crate::game::validator::conditions::{FACTS, facts};
use crate::game::validator::validate_stdin;
use crate::game::{Conditions, Rules};
use crate::pipeline::manifest::Manifest;
use crate::pipeline::{console, finding};
use anyhow::{Result, anyhow};
use clap::{CommandFactory, FromArgMatches, Parser};
use std::process::ExitCode;

/// Checks the board on stdin. Exit 0: valid. Exit 1: invalid, with the reason on stderr.
#[derive(Parser)]
#[command(name = "dab-validator", version)]
struct Validator {
    /// Also check this subtask's condition
    #[arg(long, value_name = "N", conflicts_with = "conditions")]
    subtask: Option<u32>,
    /// Print facts about a valid board, one `NAME NUMBER` a line
    #[arg(long)]
    facts: bool,
    /// Conditions such as n=3..20, in place of the limits in subtasks.toml
    conditions: Vec<String>,
}

fn exit(result: Result<()>) -> ExitCode {
    result.map_or_else(|error| complain(&error).into(), |()| ExitCode::SUCCESS)
}

/// The limits, with one subtask's condition if it is named.
fn conditions(manifest: &[u8], subtask: Option<u32>) -> Result<Conditions> {
    let manifest = Manifest::parse(manifest)?;
    let Rules { limits, mut subtasks } = boards::rules(&manifest)?;
    subtask.map_or(Ok(limits), |id| manifest.subtask(id).map(|_| subtasks.swap_remove(id as usize - 1)))
}

/// `manifest` is the text of `subtasks.toml`.
pub fn validator_main(manifest: &[u8]) -> ExitCode {
    let args = Validator::parse();
    let validate = || {
        let conditions = match args.conditions[..] {
            [] => conditions(manifest, args.subtask)?,
            _ => Conditions::parse(&args.conditions).map_err(|reason| anyhow!(reason))?,
        };
        let board = validate_stdin(&conditions).map_err(|reason| finding!("{reason}"))?;
        let facts =
            FACTS.iter().zip(facts(board.grid(), &board.components())).map(|(name, value)| format!("{name} {value}"));
        if args.facts { console::print(console::join(facts, "\n")) } else { Ok(()) }
    };
    exit(validate())
}

/// `manifest` is the text of `subtasks.toml`.
pub fn generator_main(subtask: u32, manifest: &[u8]) -> ExitCode {
    let command = Options::command().about(format!("Prints a random legal board of subtask {subtask}"));
    let options = Options::from_arg_matches(&command.get_matches()).unwrap_or_else(|error| error.exit());
    let board = conditions(manifest, Some(subtask)).and_then(|conditions| generate(&options, &conditions));
    exit(board.and_then(|board| console::print(board.to_string().trim_end())))
}
