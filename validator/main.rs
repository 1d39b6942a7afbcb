//! `dab-validator`: a board on stdin, checked against the limits and subtasks of `subtasks.toml`.

fn main() -> std::process::ExitCode {
    dots_and_boxes::validator_main(include_bytes!("../subtasks.toml"))
}
