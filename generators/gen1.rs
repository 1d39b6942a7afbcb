//! `dab-gen1`: exactly one component, as subtask 1 of `subtasks.toml` asks.

fn main() -> std::process::ExitCode {
    dots_and_boxes::generator_main(1, include_bytes!("../subtasks.toml"))
}
