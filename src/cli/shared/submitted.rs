//! Reads the input that a command's argument names.

use super::context::Context;
use crate::package::manifest::Manifest;
use crate::scoring::{self, InputFile};
use anyhow::{Result, anyhow};
use std::path::Path;

/// Reads a file, an entry of a zip, or one of the package's tests, which are built if necessary.
pub fn input(context: &Context, manifest: &Manifest, name: &Path) -> Result<InputFile> {
    let Some(number) = scoring::test_number(name) else {
        return scoring::read_input(name, manifest.limits.input_bytes());
    };
    // The caller's workspace may be a temporary one, which keeps no tests.
    let workspace = context.workspace()?;
    let current = context.current_tests(&workspace);
    let current = current.map_err(|error| anyhow!("cannot build the tests: {error:#}"))?;
    InputFile::of_test(&current.tests[scoring::find_test(&current.tests, name, number)?])
}
