//! `dab build --record`: the measured verdicts become the declared ones.

use crate::cli::shared::built::Attempt;
use crate::package::expected::Expected;
use crate::package::manifest::{FILE, Manifest, Solution, edit};
use crate::pipeline::build::{Build, SolutionResult};
use crate::pipeline::workspace::Workspace;
use crate::support::finding::finding;
use crate::support::{console, files};
use anyhow::Result;
use serde::Serialize;
use std::path::Path;

/// To one solution's `expect`.
#[derive(Serialize)]
pub struct Change {
    pub name: String,
    pub old: Vec<Expected>,
    pub new: Vec<Expected>,
}

pub fn measure_and_write(workspace: &Workspace, out: &Path, seed: u64) -> Result<Vec<Change>> {
    let attempt = Attempt::start(workspace, out, seed)?;
    let changes = attempt.measure().and_then(|build| write(workspace, &build));
    attempt.reporting(changes)
}

fn write(workspace: &Workspace, build: &Build) -> Result<Vec<Change>> {
    let (root, manifest) = (&workspace.package.root, &workspace.package.manifest);
    let results = build.solutions(manifest);
    check_accepted_solutions(build, &results)?;
    let mut changes = Vec::new();
    let mut changed = Vec::new();
    for solution in &manifest.solutions {
        let new = verdicts(manifest, solution, &results)?;
        if new != solution.written {
            let (name, old) = (solution.name(), solution.written.clone());
            if !solution.is_accepted() && new.iter().all(Expected::is_accepted) {
                console::notice(format_args!(
                    "{name} passes every test, and now counts as accepted; \
                     if it is wrong, the tests are too weak"
                ));
            }
            changes.push(Change { name, old, new });
            changed.push(solution);
        }
    }
    if !changes.is_empty() {
        let lists = changes.iter().map(|change| &change.new[..]);
        let new: Vec<_> = changed.into_iter().zip(lists).collect();
        let _one_editor_at_a_time = files::lock(root)?;
        edit::declare(root, manifest, &new)?;
    }
    Ok(changes)
}

/// Their failure is a fault in them, in the reference or in the limits, and never a new fact.
fn check_accepted_solutions(build: &Build, results: &[SolutionResult]) -> Result<()> {
    let failure = |result: &SolutionResult| {
        let (test, judged) = result.results.failures(&build.tests).next()?;
        let (name, detail) = (result.solution.name(), judged.against(&test.answer_text()));
        let (verdict, test) = (judged.verdict, &test.name);
        Some(format!(
            "\n  {name} gets {verdict} on test {test}: {detail}"
        ))
    };
    let accepted = results.iter().filter(|row| row.solution.is_accepted());
    let failures: String = accepted.filter_map(failure).collect();
    if failures.is_empty() {
        return Ok(());
    }
    Err(finding!(
        "nothing was recorded, because an accepted solution fails; mend it, \
         or change its `expect` in {FILE} by hand{failures}"
    ))
}

/// A solution that was skipped for want of a compiler keeps its declaration.
fn verdicts(
    manifest: &Manifest,
    solution: &Solution,
    results: &[SolutionResult],
) -> Result<Vec<Expected>> {
    let is_its = |result: &&SolutionResult| result.solution.source == solution.source;
    if let Some(result) = results.iter().find(is_its) {
        // A declaration that holds stays, with its alternatives.
        let measured = result.cells().map(|(subtask, declared)| {
            if declared.allows(subtask.verdict) {
                declared.clone()
            } else {
                subtask.verdict.into()
            }
        });
        return Ok(measured.collect());
    }
    let declared = solution.expect.get_ref();
    if solution.is_accepted() || *declared == solution.written {
        return Ok(declared.clone());
    }
    let what = "nothing was recorded: this solution was skipped, so complete its `expect` by hand";
    Err(manifest.mistake(&solution.source, what))
}
