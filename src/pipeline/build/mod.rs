//! The main job: tests from the plan, every solution judged, every declaration checked.

mod unused;

use super::judge::{Judge, Results, Submission, SubtaskResult};
use super::manifest::{FILE, Manifest, Solution};
use super::programs::Programs;
use super::test::Test;
use super::verdict::Verdict;
use super::workspace::Workspace;
use super::{console, suite, validate};
use anyhow::Result;
use serde::Serialize;
use std::time::{Duration, Instant};

pub struct Build {
    pub seed: u64,
    pub tests: Vec<Test>,
    /// In the order of the manifest, without those that were skipped.
    rows: Vec<Row>,
    pub bounds: Vec<Bound>,
    /// Declarations that do not hold. The build has passed when there are none.
    pub faults: Vec<String>,
    /// False when accepted solutions disagree, so that the answers themselves are in doubt.
    pub answers_agree: bool,
    pub judging: Duration,
    pub programs: Programs,
}

struct Row {
    solution: usize,
    results: Results,
    runs: usize,
}

/// How one of the package's solutions did.
pub struct SolutionResult<'a> {
    pub solution: &'a Solution,
    pub results: &'a Results,
    pub subtasks: Vec<SubtaskResult<'a>>,
    pub score: u32,
    pub declared: u32,
    /// Results that were not in the cache.
    pub runs: usize,
}

impl SolutionResult<'_> {
    /// Each subtask's result with the declared verdict.
    pub fn cells(&self) -> impl Iterator<Item = (&SubtaskResult<'_>, Verdict)> {
        self.subtasks
            .iter()
            .zip(self.solution.expect.get_ref().iter().copied())
    }

    /// Over the subtasks that it passes.
    pub fn slowest(&self) -> Option<Duration> {
        self.subtasks
            .iter()
            .filter(|result| result.verdict == Verdict::Ac)
            .map(|result| result.cpu)
            .max()
    }
}

#[derive(Clone, Serialize)]
pub struct Bound {
    pub subtask: u32,
    pub condition: String,
    /// The first test that reaches it.
    pub test: Option<String>,
}

pub fn build(workspace: &Workspace, seed: u64) -> Result<Build> {
    let manifest = &workspace.package.manifest;
    let programs = Programs::compile(workspace, manifest.programs())?;
    let tests = suite::prepare(workspace, &programs, seed)?;
    workspace.cache.remove_unused_blobs();
    let bounds = bounds(workspace, &tests)?;

    let started = Instant::now();
    let submissions = manifest
        .solutions
        .iter()
        .enumerate()
        .filter_map(|(index, solution)| {
            Some((
                index,
                Submission::new(
                    programs.get(&solution.source)?,
                    Some(solution.expect.get_ref()),
                ),
            ))
        });
    let (indices, submissions): (Vec<_>, Vec<_>) = submissions.unzip();
    let results = Judge::new(workspace, &programs).all(&submissions, &tests)?;
    let rows = indices.into_iter().zip(results).zip(&submissions);
    let rows = rows
        .map(|((solution, results), submission)| Row {
            solution,
            results,
            runs: submission.runs(),
        })
        .collect();

    let judging = started.elapsed();
    let mut build = Build {
        seed,
        tests,
        rows,
        bounds,
        faults: Vec::new(),
        answers_agree: true,
        judging,
        programs,
    };
    let disagreements = build.disagreements(manifest);
    build.answers_agree = disagreements.is_empty();
    let unreached = build.bounds.iter().filter(|bound| bound.test.is_none());
    let unreached = unreached.map(|bound| {
        format!(
            "a bound is not reached: no test of subtask {} has {}",
            bound.subtask, bound.condition
        )
    });
    let surprises = if build.answers_agree {
        build.surprises(manifest)
    } else {
        Vec::new()
    };
    build.faults = [
        disagreements,
        surprises,
        unreached.collect(),
        unused::unused_sources(&workspace.package)?,
    ]
    .concat();
    Ok(build)
}

fn bounds(workspace: &Workspace, tests: &[Test]) -> Result<Vec<Bound>> {
    let mut bounds = Vec::new();
    let known_facts = tests.iter().flat_map(|test| test.facts.clone()).collect();
    for subtask in &workspace.package.manifest.subtasks {
        validate::check_facts(&workspace.package.manifest, &subtask.reach, &known_facts)?;
        for condition in &subtask.reach {
            let test = tests
                .iter()
                .find(|test| test.subtasks.contains(&subtask.id()) && condition.holds(&test.facts));
            bounds.push(Bound {
                subtask: subtask.id(),
                condition: condition.to_string(),
                test: test.map(|test| test.name.clone()),
            });
        }
    }
    Ok(bounds)
}

impl Build {
    pub fn solutions<'a>(&'a self, manifest: &'a Manifest) -> Vec<SolutionResult<'a>> {
        let result = |row: &'a Row| {
            let solution = &manifest.solutions[row.solution];
            let subtasks: Vec<_> = manifest
                .subtasks
                .iter()
                .map(|subtask| row.results.subtask(&self.tests, subtask.id()))
                .collect();
            let score = manifest.score(
                &subtasks
                    .iter()
                    .map(|result| result.verdict)
                    .collect::<Vec<_>>(),
            );
            let declared = manifest.score(solution.expect.get_ref());
            SolutionResult {
                solution,
                results: &row.results,
                subtasks,
                score,
                declared,
                runs: row.runs,
            }
        };
        self.rows.iter().map(result).collect()
    }

    pub fn tests_of(&self, subtask: u32) -> impl Iterator<Item = &Test> {
        self.tests
            .iter()
            .filter(move |test| test.subtasks.contains(&subtask))
    }

    fn disagreements(&self, manifest: &Manifest) -> Vec<String> {
        let reference = manifest.reference().name();
        let disagreement = |row: &SolutionResult| {
            let (test, judged) = row
                .results
                .failures(&self.tests)
                .find(|(_, judged)| judged.verdict == Verdict::Wa)?;
            Some(format!(
                "accepted solutions disagree on test {}: {reference} prints `{}`, and {} prints `{}` (WA where {FILE}:{} expects AC)",
                test.name,
                test.answer_text(),
                row.solution.name(),
                judged.found,
                manifest.line(&row.solution.expect)
            ))
        };
        self.solutions(manifest)
            .iter()
            .filter(|row| row.solution.is_accepted())
            .filter_map(disagreement)
            .collect()
    }

    fn surprises(&self, manifest: &Manifest) -> Vec<String> {
        let mut surprises = Vec::new();
        for row in self.solutions(manifest) {
            let (name, line) = (row.solution.name(), manifest.line(&row.solution.expect));
            for (result, declared) in row
                .cells()
                .filter(|(result, declared)| result.verdict != *declared)
            {
                let place = result.failure.map(|(test, judged)| {
                    format!(
                        " on test {}: {}",
                        test.name,
                        judged.against(&test.answer_text())
                    )
                });
                surprises.push(format!(
                    "{name} is declared {declared} on subtask {} ({FILE}:{line}), but gets {}{}",
                    result.id,
                    result.verdict,
                    place.unwrap_or_default()
                ));
            }
            if let Some(slowest) = row
                .slowest()
                .filter(|slowest| slowest.as_secs_f64() > manifest.limits.seconds() / 2.0)
            {
                let ms = slowest.as_millis();
                console::notice(format_args!(
                    "{name} takes {ms} ms, over half the limit: its verdict may depend on the machine"
                ));
            }
        }
        surprises
    }
}

/// Each distinct bound, with what stands for it in each subtask.
pub fn by_condition(bounds: &[Bound], subtasks: usize) -> Vec<(&str, Vec<Option<&Bound>>)> {
    let mut rows: Vec<(&str, Vec<Option<&Bound>>)> = Vec::new();
    for bound in bounds {
        let index = rows
            .iter()
            .position(|row| row.0 == bound.condition)
            .unwrap_or_else(|| {
                rows.push((&bound.condition, vec![None; subtasks]));
                rows.len() - 1
            });
        rows[index].1[bound.subtask as usize - 1] = Some(bound);
    }
    rows
}

pub fn subtask_headings(subtasks: usize) -> impl Iterator<Item = String> {
    (1..=subtasks).map(|id| format!("S{id}"))
}
