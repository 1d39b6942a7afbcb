//! `dab-gen2`: a board of few boxes, as subtask 2 of `subtasks.toml` asks.

fn main() -> std::process::ExitCode {
    dots_and_boxes::generator_main(2, include_bytes!("../subtasks.toml"))
}
