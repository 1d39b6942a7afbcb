//! `dab-gen3`: exactly two components, as subtask 3 of `subtasks.toml` asks.

fn main() -> std::process::ExitCode {
    dots_and_boxes::generator_main(3, include_bytes!("../subtasks.toml"))
}
