//! Tries programs on one input that a user has made, and adds that input to the package's tests.

use crate::package::manifest::{FILE, Manifest, edit};
use crate::package::verdict::Verdict;
use crate::pipeline::compile::Programs;
use crate::pipeline::judge::{Judge, TestResult};
use crate::pipeline::suite;
use crate::pipeline::workspace::Workspace;
use crate::support::blob::Blob;
use crate::support::digest::Digest;
use crate::support::files;
use crate::toolchain::Program;
use anyhow::{Result, ensure};
use rayon::prelude::*;
use std::path::Path;

/// A program that the input is meant to defeat.
pub struct Target<'a> {
    pub name: String,
    pub program: &'a Program,
    /// Whether the program is supposed to be right on such an input.
    pub should_pass: bool,
}

/// What the input did to one target.
pub struct TargetResult {
    pub name: String,
    pub should_pass: bool,
    pub result: TestResult,
}

impl TargetResult {
    pub fn is_defeated(&self) -> bool {
        self.result.verdict != Verdict::Ac
    }
}

/// Lists the package's solutions that could be compiled, as targets for an input of these subtasks.
pub fn own_solutions<'a>(
    manifest: &Manifest,
    programs: &'a Programs,
    subtasks: &[u32],
) -> Vec<Target<'a>> {
    let mut targets = Vec::new();
    for solution in &manifest.solutions {
        let Some(program) = programs.get(&solution.source) else {
            continue;
        };
        let passes = |&id: &u32| solution.expect.get_ref()[id as usize - 1].is_accepted();
        targets.push(Target {
            name: solution.name(),
            program,
            should_pass: subtasks.iter().any(passes),
        });
    }
    targets
}

pub fn try_targets(
    judge: &Judge,
    targets: Vec<Target>,
    input: &Blob,
    answer: &Blob,
) -> Result<Vec<TargetResult>> {
    let try_target = |target: Target| {
        Ok(TargetResult {
            result: judge.one(target.program, input, answer)?,
            name: target.name,
            should_pass: target.should_pass,
        })
    };
    // One target may run until its time limit, so no thread is given several in advance.
    let targets = targets.into_par_iter().with_max_len(1);
    targets.map(try_target).collect()
}

/// What came of adding an input to the package.
pub enum Addition {
    /// The input is now in this file of the package.
    Added(String),
    /// The test with this name has the same input. A second copy would fail the next build.
    SameAs(String),
}

/// Adds the input as a fixed test, unless the package makes the same test already, with the
/// manifest's seed or with `seed_in_use`.
pub fn add_test(
    workspace: &Workspace,
    programs: &Programs,
    seed_in_use: u64,
    input: &Blob,
    why: &str,
) -> Result<Addition> {
    let mut seeds = vec![seed_in_use, workspace.package.manifest.seed];
    seeds.dedup();
    for seed in seeds {
        let tests = suite::prepare(workspace, programs, seed)?;
        if let Some(test) = tests.into_iter().find(|test| test.input == *input) {
            return Ok(Addition::SameAs(test.name));
        }
    }
    write_test(&workspace.package.root, input, why)
}

fn write_test(root: &Path, input: &Blob, why: &str) -> Result<Addition> {
    let file = format!("tests/cases/hack-{}.in", &input.digest().to_string()[..12]);
    let path = root.join(&file);
    let _one_editor_at_a_time = files::lock(root)?;
    ensure!(
        !path.exists() || Digest::of_file(&path)? == input.digest(),
        "{file} exists and holds something else; rename it"
    );
    // Another `dab hack` may have added the same input since the package was opened.
    let manifest = Manifest::parse(&files::read(&root.join(FILE), files::MAX_TEXT)?)?;
    let mut listed = manifest.tests.iter().flat_map(|entry| &entry.file);
    if listed.any(|listed| *listed.get_ref() == file) {
        return Ok(Addition::SameAs(file));
    }
    files::replace(&path, |writer| Ok(input.copy_to(writer)?))?;
    edit::add_fixed_test(root, why, &file)?;
    Ok(Addition::Added(file))
}
