//! `dab-gen5`: any board, as subtask 5 of `subtasks.toml` asks.

fn main() -> std::process::ExitCode {
    dots_and_boxes::generator_main(5, include_bytes!("../subtasks.toml"))
}
