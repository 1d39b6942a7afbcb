//! `dab`, the driver. docs/architecture.md has its layers.

mod boards;
mod built_in;
mod cli;
mod export;
mod feedback;
mod package;
mod picture;
mod pipeline;
mod planner;
mod sandbox;
mod scoring;
mod statement;
mod strength;
mod stress;
mod support;
mod toolchain;

use std::process::ExitCode;

/// The executable has three roles. It runs as one of the package's programs, as a supervisor of
/// programs, or as the command line.
fn main() -> ExitCode {
    if let Some(program) = built_in::requested_program() {
        return (program.main)();
    }
    let first = std::env::args_os().nth(1);
    if first.is_some_and(|first| first == sandbox::SUPERVISOR_ARGUMENT) {
        return sandbox::supervise().map_or_else(
            |error| cli::print_error(&error).into(),
            |()| ExitCode::SUCCESS,
        );
    }
    cli::main()
}
