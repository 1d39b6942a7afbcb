//! `dab-gen4`: a board with short sides, as subtask 4 of `subtasks.toml` asks.

fn main() -> std::process::ExitCode {
    dots_and_boxes::generator_main(4, include_bytes!("../subtasks.toml"))
}
