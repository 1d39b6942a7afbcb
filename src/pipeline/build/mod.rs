//! The main job: tests from the plan, every solution judged, every declaration checked.

mod bounds;
mod unused;

pub use self::bounds::{Bound, UnreachedLimit, by_condition};

use super::compile::Programs;
use super::judge::{Results, Submission, SubtaskResult};
use super::jury::Jury;
use super::suite;
use super::workspace::Workspace;
use crate::package::expected::Expected;
use crate::package::manifest::{FILE, Manifest, Solution};
use crate::package::test::Test;
use crate::package::verdict::Verdict;
use crate::support::console;
use anyhow::Result;
use std::time::{Duration, Instant};

pub struct Build {
    pub seed: u64,
    pub tests: Vec<Test>,
    /// In the order of the manifest, without those that were skipped.
    rows: Vec<Row>,
    pub bounds: Vec<Bound>,
    /// Worth knowing, but no fault.
    pub unreached_limits: Vec<UnreachedLimit>,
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
    pub fn cells(&self) -> impl Iterator<Item = (&SubtaskResult<'_>, &Expected)> {
        let declared = self.solution.expect.get_ref();
        self.subtasks.iter().zip(declared)
    }

    /// Over the subtasks that it passes.
    pub fn slowest(&self) -> Option<Duration> {
        let time = |result: &SubtaskResult| (result.verdict == Verdict::Ac).then_some(result.cpu);
        self.subtasks.iter().filter_map(time).max()
    }
}

pub fn build(workspace: &Workspace, seed: u64) -> Result<Build> {
    let manifest = &workspace.package.manifest;
    let programs = workspace.compiler().programs(manifest.programs())?;
    let tests = suite::prepare(workspace, &programs, seed)?;
    workspace.cache.remove_unused_blobs();
    let bounds = bounds::bounds(manifest, &tests)?;
    let started = Instant::now();
    let rows = judge(&workspace.jury(&programs), &programs, &tests)?;
    let mut build = Build {
        judging: started.elapsed(),
        unreached_limits: bounds::unreached_limits(manifest, &tests),
        seed,
        tests,
        rows,
        bounds,
        faults: Vec::new(),
        answers_agree: true,
        programs,
    };

    let mut faults = build.disagreements(manifest);
    build.answers_agree = faults.is_empty();
    if build.answers_agree {
        faults = build.surprises(manifest);
    }
    faults.extend(build.bounds.iter().filter_map(Bound::fault));
    faults.extend(unused::unused_sources(&workspace.package)?);
    Ok(Build { faults, ..build })
}

fn judge(jury: &Jury, programs: &Programs, tests: &[Test]) -> Result<Vec<Row>> {
    let (mut indices, mut submissions) = (Vec::new(), Vec::new());
    for (index, solution) in jury.manifest.solutions.iter().enumerate() {
        if let Some(program) = programs.get(&solution.source) {
            indices.push(index);
            submissions.push(Submission::new(program, Some(solution.expect.get_ref())));
        }
    }
    let results = jury.judge.all(&submissions, tests)?;
    let rows = indices.into_iter().zip(results).zip(&submissions);
    let rows = rows.map(|((solution, results), submission)| Row {
        solution,
        results,
        runs: submission.runs(),
    });
    Ok(rows.collect())
}

impl Build {
    pub fn solutions<'a>(&'a self, manifest: &'a Manifest) -> Vec<SolutionResult<'a>> {
        let result = |row: &'a Row| {
            let solution = &manifest.solutions[row.solution];
            let ids = manifest.subtasks.iter().map(|subtask| subtask.id());
            let subtasks: Vec<_> = ids.map(|id| row.results.subtask(&self.tests, id)).collect();
            let verdicts: Vec<_> = subtasks.iter().map(|result| result.verdict).collect();
            SolutionResult {
                solution,
                results: &row.results,
                subtasks,
                score: manifest.score(&verdicts),
                declared: manifest.declared_score(solution),
                runs: row.runs,
            }
        };
        self.rows.iter().map(result).collect()
    }

    pub fn tests_of(&self, subtask: u32) -> impl Iterator<Item = &Test> {
        let belongs = move |test: &&Test| test.subtasks.contains(&subtask);
        self.tests.iter().filter(belongs)
    }

    fn disagreements(&self, manifest: &Manifest) -> Vec<String> {
        let reference = manifest.reference().name();
        let disagreement = |row: &SolutionResult| {
            let mut failures = row.results.failures(&self.tests);
            let (test, judged) = failures.find(|(_, judged)| judged.verdict == Verdict::Wa)?;
            let (number, answer) = (&test.name, test.answer_text());
            let (name, found) = (row.solution.name(), &judged.found);
            let line = manifest.line(&row.solution.expect);
            Some(format!(
                "accepted solutions disagree on test {number}: {reference} prints `{answer}`, \
                 and {name} prints `{found}` (WA where {FILE}:{line} expects AC)"
            ))
        };
        let rows = self.solutions(manifest);
        let accepted = rows.iter().filter(|row| row.solution.is_accepted());
        accepted.filter_map(disagreement).collect()
    }

    fn surprises(&self, manifest: &Manifest) -> Vec<String> {
        let mut surprises = Vec::new();
        for row in self.solutions(manifest) {
            let (name, line) = (row.solution.name(), manifest.line(&row.solution.expect));
            for (result, declared) in row.cells() {
                if !declared.allows(result.verdict) {
                    let (id, found) = (result.id, in_words(result));
                    surprises.push(format!(
                        "{name} is declared {declared} on subtask {id} ({FILE}:{line}), \
                         but gets {found}"
                    ));
                }
            }
            let slowest = row.slowest().unwrap_or_default();
            if slowest.as_secs_f64() > manifest.limits.seconds() / 2.0 {
                let ms = slowest.as_millis();
                console::notice(format_args!(
                    "{name} takes {ms} ms, over half the limit: \
                     its verdict may depend on the machine"
                ));
            }
        }
        surprises
    }
}

/// The verdict, with the test that decides it.
fn in_words(result: &SubtaskResult) -> String {
    let Some((test, judged)) = result.failure else {
        return result.verdict.to_string();
    };
    let detail = judged.against(&test.answer_text());
    format!("{} on test {}: {detail}", result.verdict, test.name)
}

pub fn subtask_headings(subtasks: usize) -> impl Iterator<Item = String> {
    (1..=subtasks).map(|id| format!("S{id}"))
}
