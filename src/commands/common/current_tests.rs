//! The package's tests, for commands that only need them to be right.

use super::built::{self, Built};
use super::context::Context;
use super::seed;
use crate::pipeline::console;
use crate::pipeline::programs::Programs;
use crate::pipeline::test::Test;
use crate::pipeline::workspace::Workspace;
use anyhow::{Result, ensure};

pub struct CurrentTests {
    pub tests: Vec<Test>,
    /// At least the validator, the reference and the checker.
    pub programs: Programs,
}

/// Builds them if they are missing or stale. Other faults of the package are told, and stop nothing.
pub fn current_tests(workspace: &Workspace, context: &Context) -> Result<CurrentTests> {
    let seed = seed::current(context, &workspace.package)?;
    let Built { build, .. } = built::build(workspace, &context.out, seed, true)?;
    ensure!(
        build.answers_agree,
        "the answers cannot be trusted: {}",
        build.faults[0]
    );
    if let Some(fault) = build.faults.first() {
        console::notice(format_args!(
            "`dab build` fails, though its tests can be used: {fault}"
        ));
    }
    Ok(CurrentTests {
        tests: build.tests,
        programs: build.programs,
    })
}
