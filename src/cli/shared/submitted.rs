//! Inputs, programs and test sets that a user hands in.

use super::context::Context;
use super::current_tests::current_tests;
use crate::package::manifest::Manifest;
use crate::package::test::Facts;
use crate::pipeline::compile::{Compiled, Compiler};
use crate::pipeline::validate::{Diagnosis, Validator};
use crate::sandbox::scratch;
use crate::scoring::inputs::{self, Input};
use crate::scoring::test_names;
use crate::support::blob::Blob;
use crate::support::finding::finding;
use crate::toolchain::Program;
use anyhow::{Result, anyhow};
use std::path::Path;

/// The input that an argument names: a file, an entry of a zip, or one of the package's tests.
pub fn input(context: &Context, manifest: &Manifest, name: &Path) -> Result<Input> {
    let most = manifest.limits.input_bytes();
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
pub fn diagnosis(validator: &Validator, input: &Input) -> Result<Diagnosis> {
    match input.bytes(validator.manifest.limits.input_bytes()) {
        Ok(bytes) => validator.diagnose(bytes),
        Err(reason) => Ok(Diagnosis::Invalid(reason)),
    }
}

/// The input with harmless damage undone, and its facts. An invalid one is a `Finding`.
pub fn valid_input(validator: &Validator, input: &Input) -> Result<(Blob, Facts)> {
    match diagnosis(validator, input)? {
        Diagnosis::Valid(facts) => Ok((input.bytes.clone().unwrap_or_default(), facts)),
        Diagnosis::Fixable { tidied, facts, .. } => Ok((tidied.text.into(), facts)),
        Diagnosis::Invalid(reason) => Err(finding!("{} is invalid: {reason}", input.name)),
    }
}

/// A compile error is a `Finding`.
pub fn program(compiler: Compiler, path: &Path) -> Result<Program> {
    match compiler.submission(path)? {
        Compiled::Program(program) => Ok(program),
        Compiled::Error(message) => Err(finding!("{} gets CE:\n{message}", path.display())),
    }
}
