//! `dab-validator` checks that stdin holds one board, byte for byte in the statement's format,
//! that every box has 0 or 2 missing edges, and that the board meets the limits.
//!
//! It shares no code with the generators, so a mistake of theirs cannot hide in it.

mod arguments;
mod board;
mod conditions;
mod format;

use self::arguments::{Request, USAGE};
use std::io::stdin;
use std::process::ExitCode;

const INVALID: u8 = 1;
const MISUSED: u8 = 2;

pub fn main() -> ExitCode {
    let (conditions, print_facts) = match Request::from_arguments() {
        Ok(Request::Check {
            conditions,
            print_facts,
        }) => (conditions, print_facts),
        Ok(Request::Print(text)) => return succeed(&text),
        Err(reason) => return fail(MISUSED, &format!("{}\n\n{}", reason, USAGE)),
    };
    let facts = match format::read(stdin(), &conditions) {
        Ok(board) => board.facts(),
        Err(reason) => return fail(INVALID, &reason),
    };
    if let Err(reason) = conditions.check(&facts) {
        return fail(INVALID, &reason);
    }
    let lines = facts
        .iter()
        .filter(|_| print_facts)
        .map(|(name, value)| format!("{} {}\n", name, value));
    succeed(&lines.collect::<String>())
}

fn succeed(text: &str) -> ExitCode {
    use std::io::{ErrorKind, Write, stdout};
    match stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            fail(MISUSED, &format!("cannot write to stdout: {}", error))
        }
        _ => ExitCode::SUCCESS,
    }
}

fn fail(code: u8, reason: &str) -> ExitCode {
    eprintln!("error: {}", reason);
    ExitCode::from(code)
}
