//! The build, for `dab build` and on behalf of the commands that need tests.

use super::{rating, rules};
use crate::boards::strength::Strength;
use crate::pipeline::build::{self, Build};
use crate::pipeline::finding::Finding;
use crate::pipeline::workspace::Workspace;
use crate::pipeline::{archive, console, pins, report};
use anyhow::Result;
use std::path::Path;

pub struct Built {
    pub build: Build,
    /// `None` unless the tests are boards.
    pub strength: Option<Strength>,
}

/// Builds, writes the report, and writes the archive if the build passed.
pub fn build(workspace: &Workspace, out: &Path, seed: u64, check_pins: bool) -> Result<Built> {
    let (package, manifest) = (&workspace.package, &workspace.package.manifest);
    let mut build = build::build(workspace, seed).inspect_err(|error| {
        // An old report that says "passed" would mislead; but the build's own error matters more.
        let _ = report::write_failure(out, manifest, format!("{error:#}"));
    })?;
    if check_pins && build.faults.is_empty() {
        build.faults.extend(pins::check(package, &build)?);
    }
    let strength = rate(workspace, &build)?;
    if build.faults.is_empty() {
        archive::write(out, manifest, &build)?;
    }
    report::write(
        out,
        workspace,
        &build,
        strength.as_ref().map(rating::section),
    )?;
    Ok(Built { build, strength })
}

fn rate(workspace: &Workspace, build: &Build) -> Result<Option<Strength>> {
    let Some(rules) = rules::if_any(&workspace.package.manifest)? else {
        return Ok(None);
    };
    match rating::positions_of(&build.tests) {
        Ok(positions) => rating::rate(workspace, &rules, &positions).map(Some),
        Err(error) => {
            console::notice(format_args!("strength is not rated: {error:#}"));
            Ok(None)
        }
    }
}

pub fn findings(build: &Build) -> Vec<anyhow::Error> {
    build
        .faults
        .iter()
        .map(|fault| Finding(fault.clone()).into())
        .collect()
}
