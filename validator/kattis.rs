//! The validator as Kattis and BAPCtools call it: conditions as arguments, exit 42 for valid and 43
//! for invalid.

#[allow(dead_code)]
#[path = "mod.rs"]
mod validator;

use self::validator::conditions::Conditions;
use std::env;
use std::process::exit;

/// The export fills these in from `subtasks.toml`.
const LIMITS: &str = "{{limits}}";

fn main() {
    let words: Vec<String> = LIMITS.split_whitespace().map(String::from).chain(env::args().skip(1)).collect();
    let conditions = Conditions::parse(&words).unwrap_or_else(|reason| {
        eprintln!("{}", reason);
        exit(2)
    });
    if let Err(reason) = validator::validate_stdin(&conditions) {
        eprintln!("{}", reason);
        exit(43);
    }
    exit(42);
}
