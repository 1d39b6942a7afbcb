//! The validator for Kattis and BAPCtools. It takes conditions as arguments, and exits with 42 for
//! a valid board and 43 for an invalid one.
//!
//! Judges compile it, so it and its modules use std only and build in every edition of Rust.

mod board;
mod conditions;
mod format;

use self::conditions::Conditions;
use std::env;
use std::io::stdin;
use std::process::exit;

/// `dab export` fills in the limits from `subtasks.toml`.
const LIMITS: &str = "{{limits}}";

fn main() {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let words = format!("{} {}", LIMITS, arguments.join(" "));
    let conditions = Conditions::parse(&words).unwrap_or_else(|reason| {
        eprintln!("{}", reason);
        exit(2)
    });
    let board = format::read(stdin(), &conditions);
    if let Err(reason) = board.and_then(|board| conditions.check(&board.facts())) {
        eprintln!("{}", reason);
        exit(43);
    }
    exit(42);
}
