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

/// One executable in three roles: a program of the package, a supervisor of programs, or the
/// driver.
fn main() -> ExitCode {
    if let Some(program) = built_in::requested_program() {
        return (program.main)();
    }
    let first = std::env::args_os().nth(1);
    if first.is_some_and(|first| first == sandbox::SUPERVISOR_ARGUMENT) {
        return sandbox::supervise()
            .map_or_else(|error| cli::complain(&error).into(), |()| ExitCode::SUCCESS);
    }
    cli::main()
}
