//! The validator as the driver calls it: exit 0 with the facts on stdout, or exit 1 with the
//! reason.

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
