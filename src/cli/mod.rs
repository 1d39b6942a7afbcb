//! The command line: the one place where the game and the pipeline meet. One module for each command.

mod boards;
mod build;
mod checker;
mod context;
mod explain;
mod export;
mod hack;
mod illustrator;
mod judge;
mod plan;
mod statement;
mod strength;
mod stress;
mod tools;
mod validate;

pub use self::tools::{generator_main, validator_main};

use self::context::{BuiltIn, Common, Context};
use crate::pipeline::{Finding, console, runner};
use anyhow::Result;
use clap::{CommandFactory, Parser};
use serde_json::{Value, json};
use std::path::PathBuf;
use std::process::ExitCode;

const EXAMPLES: &str = "\
Examples:
  dab build                        write dist/tests.zip and dist/report.html
  dab build --seed 914237          the same plan, with fresh secret boards
  dab judge solution.cpp           score a solution
  dab stress solution.py           find a small board that it gets wrong
  dab validate --fix inputs/       check inputs, and repair their line endings
  dab explain board.in             draw a board and a best line of play
  dab export kattis                write dist/kattis.zip
  dab build --package other/       build another problem

Exit codes: 0 all is well; 1 what was checked is bad; 2 the command could not do its work.";

/// Builds, checks and exports the tests of Dots and Boxes (eJOI 2020).
#[derive(Parser)]
#[command(name = "dab", version, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    common: Common,
}

#[derive(clap::Subcommand)]
enum Command {
    /// Generate, validate, answer and judge the tests; write tests.zip and report.html
    Build(build::Args),
    /// Check input files, folders or zips
    Validate(validate::Args),
    /// Score a source file or an executable
    Judge(judge::Args),
    /// Say which solutions an input defeats
    Hack(hack::Args),
    /// Find a board that a program gets wrong, and shrink it
    Stress(stress::Args),
    /// Rate a set of tests by the mistaken solutions that it catches
    Strength(strength::Args),
    /// Search for the tests that catch the most mistakes
    Plan(plan::Args),
    /// Draw a board, its components and a best line of play
    Explain(explain::Args),
    /// Write the statements and the editorial, as HTML and PDF
    Statement(statement::Args),
    /// Write the problem in a judge's format
    Export(export::Args),
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
}

/// What a command has to say, in both forms.
struct Answer {
    /// Whether what was checked is good.
    ok: bool,
    text: String,
    json: Value,
    /// Told after the result. Any of them that is no `Finding` makes the exit code 2.
    errors: Vec<anyhow::Error>,
}

impl Answer {
    fn new(ok: bool, text: impl Into<String>, json: Value) -> Answer {
        Answer { ok, text: text.into(), json, errors: Vec::new() }
    }
}

fn run(command: Command, context: &Context) -> Result<Answer> {
    if let Some(jobs) = context.common.jobs {
        rayon::ThreadPoolBuilder::new().num_threads(jobs.into()).build_global()?;
    }
    match command {
        Command::Build(args) => build::run(args, context),
        Command::Validate(args) => validate::run(args, context),
        Command::Judge(args) => judge::run(args, context),
        Command::Hack(args) => hack::run(args, context),
        Command::Stress(args) => stress::run(args, context),
        Command::Strength(args) => strength::run(args, context),
        Command::Plan(args) => plan::run(args, context),
        Command::Explain(args) => explain::run(args, context),
        Command::Statement(args) => statement::run(args, context),
        Command::Export(args) => export::run(args, context),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "dab", &mut script);
            let script = String::from_utf8(script)?;
            Ok(Answer::new(true, script.trim_end(), json!({ "script": script })))
        }
    }
}

/// `files` are the built-in package's, and `cargo_toml` names their binaries.
pub fn driver_main(files: Vec<(PathBuf, &'static [u8])>, cargo_toml: &'static str) -> ExitCode {
    if std::env::args_os().nth(1).is_some_and(|first| first == runner::SUPERVISOR_ARGUMENT) {
        return runner::supervise().map_or_else(|error| complain(&error).into(), |()| ExitCode::SUCCESS);
    }
    let Cli { command, common } = Cli::parse();
    let context = Context { common, built_in: BuiltIn { files, cargo_toml } };
    let answer = run(command, &context);
    runner::clean_up();

    let Answer { ok, text, mut json, mut errors } =
        answer.unwrap_or_else(|error| Answer { errors: vec![error], ..Answer::new(false, "", json!({})) });
    json["ok"] = json!(ok && errors.is_empty());
    json["errors"] = errors.iter().map(|error| format!("{error:#}")).collect();
    if context.common.json {
        errors.extend(console::print_json(&json).err());
    } else if !text.is_empty() {
        errors.extend(console::print(text).err());
    }
    errors.iter().map(complain).fold(u8::from(!ok), u8::max).into()
}

/// Tells an error, and gives its exit code.
fn complain(error: &anyhow::Error) -> u8 {
    console::say(format_args!(
        "{0}error:{0:#} {1}",
        console::BAD,
        crate::pipeline::text::printable(&format!("{error:#}"))
    ));
    if error.is::<Finding>() { 1 } else { 2 }
}
