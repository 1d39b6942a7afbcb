//! Inputs and programs that a user hands in.

use super::context::Context;
use crate::pipeline::blob::Blob;
use crate::pipeline::finding::finding;
use crate::pipeline::inputs::Input;
use crate::pipeline::programs::{Compiled, Program, Programs, compile_submission};
use crate::pipeline::test::Facts;
use crate::pipeline::validate::{Diagnosis, diagnose};
use crate::pipeline::workspace::Workspace;
use anyhow::Result;
use std::path::Path;

/// The input that an argument names.
pub fn input(_context: &Context, workspace: &Workspace, name: &Path) -> Result<Input> {
    Input::read(name, workspace.package.manifest.limits.input_bytes())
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
