//! A generator as a program: it reads its flags and the package's limits, and prints one board.

use super::{Case, Options, generate};
use crate::game::{Board, Conditions};
use clap::builder::{PossibleValue, PossibleValuesParser};
use clap::{CommandFactory, FromArgMatches};
use std::io::{ErrorKind, Write, stdout};
use std::process::ExitCode;

/// These are the problem's own limits, which hold when no package gives any.
const LIMITS: &str = "n=3..20 m=3..20";

/// The generator of one subtask.
pub struct Generator {
    /// This is the subtask's id, which counts from 1.
    pub subtask: usize,
    /// This line heads `--help`.
    pub about: &'static str,
    /// The subtask has this condition when no package gives one.
    pub condition: &'static str,
    pub cases: &'static [Case],
}

impl Generator {
    /// Prints the board to stdout, or the reason for a failure to stderr with exit code 2.
    pub fn run(&self) -> ExitCode {
        let options = self.options_from_arguments();
        let conditions = self.conditions_from_environment();
        let board = conditions.and_then(|conditions| self.board(&options, &conditions));
        match board.and_then(|board| write(&board)) {
            Ok(()) => ExitCode::SUCCESS,
            Err(reason) => {
                eprintln!("error: {reason}");
                ExitCode::from(2)
            }
        }
    }

    /// Makes the board that the flags ask for, within the subtask's conditions.
    pub fn board(&self, options: &Options, conditions: &Conditions) -> Result<Board, String> {
        let Some(name) = &options.case else {
            return generate(options, conditions);
        };
        let case = self.case(name);
        let case = case.ok_or_else(|| format!("this generator has no case `{name}`"))?;
        case.board(options, conditions)
    }

    pub fn case(&self, name: &str) -> Option<&'static Case> {
        self.cases.iter().find(|case| case.name == name)
    }

    fn options_from_arguments(&self) -> Options {
        let value = |case: &Case| PossibleValue::new(case.name).help(case.about);
        let names = PossibleValuesParser::new(self.cases.iter().map(value));
        let command = Options::command().about(self.about);
        let command = command.mut_arg("case", |flag| flag.value_parser(names));
        Options::from_arg_matches(&command.get_matches()).unwrap_or_else(|error| error.exit())
    }

    /// `dab` passes the package's limits in `DAB_LIMITS`, and the conditions of its subtasks in
    /// `DAB_SUBTASKS`, with `;` between them.
    fn conditions_from_environment(&self) -> Result<Conditions, String> {
        let id = self.subtask;
        let limits = std::env::var("DAB_LIMITS").unwrap_or(LIMITS.into());
        let condition = match std::env::var("DAB_SUBTASKS") {
            Ok(all) => all.split(';').nth(id - 1).map(String::from),
            Err(_) => Some(self.condition.into()),
        };
        let condition = condition.ok_or(format!("there is no subtask {id} in this package"))?;
        let words = format!("{limits} {condition}");
        Conditions::parse(&words.split_whitespace().collect::<Vec<_>>())
    }
}

/// It is no error if the reader has gone, as `head` does.
fn write(board: &Board) -> Result<(), String> {
    match stdout().write_all(board.to_string().as_bytes()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(format!("cannot write to stdout: {error}"))
        }
        _ => Ok(()),
    }
}
