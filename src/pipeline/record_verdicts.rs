//! Implements `dab build --record`, which works as a snapshot update does in testing: it measures
//! the verdicts of every solution, and writes them into the manifest as the declared ones.

use super::build::{Build, SolutionResult, unlisted_solutions};
use super::build_run::BuildRun;
use super::workspace::Workspace;
use crate::package::Package;
use crate::package::expected::Expected;
use crate::package::manifest::{FILE, Manifest, Solution, edit};
use crate::support::finding::finding;
use crate::support::{console, files};
use anyhow::Result;
use serde::Serialize;
use std::path::Path;

/// A change to one solution's `expect`. `old` is empty if the solution had none.
#[derive(Serialize)]
pub struct VerdictChange {
    pub name: String,
    pub old: Vec<Expected>,
    pub new: Vec<Expected>,
}

/// Measures every solution, also those in `solutions/` that the manifest lacks, and edits the
/// manifest. The workspace is used up, because its copy of the manifest is then out of date.
pub fn record(mut workspace: Workspace, out: &Path, seed: u64) -> Result<Vec<VerdictChange>> {
    for source in unlisted_solutions(&workspace.package)? {
        workspace.package.manifest.add_unlisted_solution(&source)?;
    }
    let run = BuildRun::start(&workspace, out, seed)?;
    let build = run.measure()?;
    run.reporting(write(&workspace.package, &build))
}

fn write(package: &Package, build: &Build) -> Result<Vec<VerdictChange>> {
    let (root, manifest) = (&package.root, &package.manifest);
    let results = build.solutions(manifest);
    check_accepted_solutions(build, &results)?;
    let mut changes = Vec::new();
    let mut changed = Vec::new();
    for solution in &manifest.solutions {
        let new = new_expect(manifest, solution, &results)?;
        if new != solution.written {
            let (name, old) = (solution.name(), solution.written.clone());
            if !solution.is_accepted() && new.iter().all(Expected::is_accepted) {
                console::notice(format_args!(
                    "{name} passes every test, and now counts as accepted; \
                     if it is wrong, the tests are too weak"
                ));
            }
            changes.push(VerdictChange { name, old, new });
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

/// Refuses to record the failure of an accepted solution. That shows a mistake in the solution, in
/// the reference or in the limits, which a new declaration would only hide.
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

/// Returns a solution's new `expect`. A declared verdict that holds stays, with its alternatives,
/// and a solution that was skipped for want of a compiler keeps its whole declaration.
fn new_expect(
    manifest: &Manifest,
    solution: &Solution,
    results: &[SolutionResult],
) -> Result<Vec<Expected>> {
    let is_own = |result: &&SolutionResult| result.solution.source == solution.source;
    if let Some(result) = results.iter().find(is_own) {
        let measured = result.subtasks.iter().enumerate().map(|(index, subtask)| {
            match solution.written.get(index) {
                Some(declared) if declared.allows(subtask.verdict) => declared.clone(),
                _ => subtask.verdict.into(),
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
