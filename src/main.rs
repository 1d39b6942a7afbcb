//! `dab`, the driver. docs/architecture.md has its layers.

mod boards;
mod built_in;
mod commands;
#[cfg(test)]
mod fuzz;
mod pipeline;

use self::pipeline::runner;
use std::process::ExitCode;

/// One executable in three roles: a program of the package, a supervisor of programs, or the
/// driver.
fn main() -> ExitCode {
    if let Some(program) = built_in::requested_program() {
        return (program.main)();
    }
    let first = std::env::args_os().nth(1);
    if first.is_some_and(|first| first == runner::SUPERVISOR_ARGUMENT) {
        return runner::supervise().map_or_else(
            |error| commands::complain(&error).into(),
            |()| ExitCode::SUCCESS,
        );
    }
    commands::main()
}
