//! The validator that `dab` calls. It prints the facts of a valid input, and otherwise prints the
//! reason to stderr and exits with 1.

mod check;

fn main() {
    match check::check_stdin(std::env::args().skip(1).filter(|word| word != "--facts")) {
        Ok(facts) => facts
            .iter()
            .for_each(|(name, value)| println!("{} {}", name, value)),
        Err(reason) => {
            eprintln!("{}", reason);
            std::process::exit(1);
        }
    }
}
