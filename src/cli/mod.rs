//! The command line. Each command is one module: it takes its arguments and returns a typed
//! result, whose text and JSON are two views of it. `shared` holds the options and views that
//! several commands need. The work itself is done by the modules below this one.

mod audit;
mod build;
mod completions;
mod explain;
mod export;
mod hack;
mod init;
mod judge;
mod plan;
pub mod shared;
mod statement;
mod strength;
mod stress;
mod validate;

pub use self::shared::output::print_error;

use self::shared::context::Context;
use self::shared::output::{Output, refuse_usage, show};
use crate::sandbox;
use anyhow::{Result, anyhow};
use clap::{CommandFactory, Parser};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::process::ExitCode;

const EXAMPLES: &str = "\
Examples:
  dab build                        write dist/tests.zip and dist/report.html
  dab init contest                 write a package of your own, with a secret seed
  dab build --record               declare the verdicts that the solutions now get
  dab judge solution.cpp           score a solution
  dab judge class/                 score every submission in a folder
  dab judge class/ --feedback out  also write a page for each student
  dab audit their-tests.zip        check someone else's tests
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
    context: Context,
}

#[derive(clap::Subcommand)]
enum Command {
    /// Write an editable copy of the package, with a secret seed of its own
    Init(init::Args),
    /// Generate, validate, answer and judge the tests; write tests.zip and report.html
    Build(build::Args),
    /// Check input files, folders or zips
    Validate(validate::Args),
    /// Score a source, an executable, or a class's folder or zip
    Judge(judge::Args),
    /// Check someone else's tests: inputs, answers, duplicates and strength
    Audit(audit::Args),
    /// Say which solutions an input defeats
    Hack(hack::Args),
    /// Find a small input that a program gets wrong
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
    Completions(completions::Args),
}

pub fn main() -> ExitCode {
    let Cli { command, context } = Cli::try_parse().unwrap_or_else(|error| refuse_usage(&error));
    let context = context.with_output_folder();
    match command {
        Command::Init(args) => run(init::run, args, &context),
        Command::Build(args) => run(build::run, args, &context),
        Command::Validate(args) => run(validate::run, args, &context),
        Command::Judge(args) => run(judge::run, args, &context),
        Command::Audit(args) => run(audit::run, args, &context),
        Command::Hack(args) => run(hack::run, args, &context),
        Command::Stress(args) => run(stress::run, args, &context),
        Command::Strength(args) => run(strength::run, args, &context),
        Command::Plan(args) => run(plan::run, args, &context),
        Command::Explain(args) => run(explain::run, args, &context),
        Command::Statement(args) => run(statement::run, args, &context),
        Command::Export(args) => run(export::run, args, &context),
        Command::Completions(args) => show(completions::run(args, Cli::command()), context.json),
    }
}

fn run<A, O: Output>(
    command: fn(A, &Context) -> Result<O>,
    args: A,
    context: &Context,
) -> ExitCode {
    let work = AssertUnwindSafe(|| {
        context.start_threads()?;
        command(args, context)
    });
    // Even a bug leaves no programs running, and gives a script its document and exit code.
    let bug = |_| {
        Err(anyhow!(
            "dab has a bug, and stopped; please report the message above"
        ))
    };
    let result = catch_unwind(work).unwrap_or_else(bug);
    sandbox::clean_up();
    show(result, context.json)
}
