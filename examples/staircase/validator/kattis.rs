//! The validator as Kattis and BAPCtools call it: exit 42 for valid, 43 for invalid.

mod check;

fn main() {
    // The export fills the limits in.
    let limits = "{{limits}}".split_whitespace().map(String::from);
    let result = check::check_stdin(limits.chain(std::env::args().skip(1)))
        .map_err(|reason| eprintln!("{}", reason));
    std::process::exit(if result.is_ok() { 42 } else { 43 });
}
