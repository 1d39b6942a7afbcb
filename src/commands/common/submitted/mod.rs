//! Inputs, programs and test sets that a user hands in.

pub mod foreign_test;
pub mod test_names;
pub mod test_set;

use super::context::Context;
use super::current_tests::current_tests;
use crate::pipeline::blob::Blob;
use crate::pipeline::finding::finding;
use crate::pipeline::inputs::{self, Input};
use crate::pipeline::programs::{Compiled, Program, Programs, compile_submission};
use crate::pipeline::runner::scratch;
use crate::pipeline::test::Facts;
use crate::pipeline::validate::{Diagnosis, diagnose};
use crate::pipeline::workspace::Workspace;
use anyhow::{Result, anyhow};
use std::path::Path;

/// The input that an argument names: a file, an entry of a zip, or one of the package's tests.
pub fn input(context: &Context, workspace: &Workspace, name: &Path) -> Result<Input> {
    let most = workspace.package.manifest.limits.input_bytes();
    let Some(number) = test_names::number(name) else {
        return file(name, most);
    };
    // The caller's workspace may be one that keeps no tests.
    let building = context.workspace()?;
    let current = current_tests(&building, context);
    let current = current.map_err(|error| anyhow!("cannot build the tests: {error:#}"))?;
    let test = &current.tests[test_names::find(&current.tests, name, number)?];
    Ok(Input {
        name: format!("test {}", test.name),
        path: None,
        bytes: Blob::copy_of(test.input.open()?, most, scratch()?)?,
    })
}

/// A file, or an entry of a zip.
pub fn file(name: &Path, most: usize) -> Result<Input> {
    match inputs::named(name)? {
        Some(entry) => entry.read(most),
        None => Input::read(name, most),
    }
}

/// What the package's validator says of an input, which may be too large to show it.
pub fn diagnosis(workspace: &Workspace, programs: &Programs, input: &Input) -> Result<Diagnosis> {
    match input.bytes(workspace.package.manifest.limits.input_bytes()) {
        Ok(bytes) => diagnose(workspace, programs, bytes),
        Err(reason) => Ok(Diagnosis::Invalid(reason)),
    }
}

/// The input with harmless damage undone, and its facts. An invalid one is a `Finding`.
pub fn valid_input(
    workspace: &Workspace,
    programs: &Programs,
    input: &Input,
) -> Result<(Blob, Facts)> {
    match diagnosis(workspace, programs, input)? {
        Diagnosis::Valid(facts) => Ok((input.bytes.clone().unwrap_or_default(), facts)),
        Diagnosis::Fixable { tidied, facts, .. } => Ok((tidied.text.into(), facts)),
        Diagnosis::Invalid(reason) => Err(finding!("{} is invalid: {reason}", input.name)),
    }
}

/// A compile error is a `Finding`.
pub fn program(workspace: &Workspace, path: &Path) -> Result<Program> {
    match compile_submission(workspace, path)? {
        Compiled::Program(program) => Ok(program),
        Compiled::Error(message) => Err(finding!("{} gets CE:\n{message}", path.display())),
    }
}
