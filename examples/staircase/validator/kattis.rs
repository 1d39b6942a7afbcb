//! The validator for Kattis and BAPCtools. It exits with 42 for a valid input, and otherwise 43.

mod check;

fn main() {
    // The export fills the limits in.
    let limits = "{{limits}}".split_whitespace().map(String::from);
    let result = check::check_stdin(limits.chain(std::env::args().skip(1)))
        .map_err(|reason| eprintln!("{}", reason));
    std::process::exit(if result.is_ok() { 42 } else { 43 });
}
