//! What a generator gets from whoever runs it, and what it gives back.

use crate::game::{Board, Conditions};
use std::io::{ErrorKind, Write, stdout};
use std::process::ExitCode;

/// The problem's own limits, which hold when no package gives any.
const LIMITS: &str = "n=3..20 m=3..20";

/// What a board of this subtask must meet.
///
/// `dab` passes the package's limits in `DAB_LIMITS`, and its subtasks' conditions in
/// `DAB_SUBTASKS`, with `;` between them. `default` is the condition of a generator run alone.
pub fn subtask(id: usize, default: &str) -> Result<Conditions, String> {
    let limits = std::env::var("DAB_LIMITS").unwrap_or(LIMITS.into());
    let condition = match std::env::var("DAB_SUBTASKS") {
        Ok(all) => all.split(';').nth(id - 1).map(String::from),
        Err(_) => Some(default.into()),
    };
    let condition = condition.ok_or(format!("there is no subtask {id} in this package"))?;
    let words = format!("{limits} {condition}");
    Conditions::parse(&words.split_whitespace().collect::<Vec<_>>())
}

/// The board goes to stdout; a failure goes to stderr, with exit code 2.
pub fn print(board: Result<Board, String>) -> ExitCode {
    match board.and_then(|board| write(&board)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(reason) => {
            eprintln!("error: {reason}");
            ExitCode::from(2)
        }
    }
}

/// A reader that has left, such as `head`, is no error.
fn write(board: &Board) -> Result<(), String> {
    match stdout().write_all(board.to_string().as_bytes()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(format!("cannot write to stdout: {error}"))
        }
        _ => Ok(()),
    }
}
