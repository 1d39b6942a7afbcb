//! Judges the package's own solutions, and compares their verdicts with the declared ones.

use crate::package::expected::Expected;
use crate::package::manifest::{FILE, Manifest, Solution};
use crate::package::test::Test;
use crate::package::verdict::Verdict;
use crate::pipeline::compile::Programs;
use crate::pipeline::judge::{Results, Submission, SubtaskResult};
use crate::pipeline::jury::Jury;
use anyhow::Result;
use std::time::Duration;

/// Holds one solution's results in a build. A `SolutionResult` is derived from it.
pub struct JudgedSolution {
    /// The solution's index in the manifest.
    index: usize,
    results: Results,
    runs: usize,
}

/// One of the package's solutions, with its verdicts and its score.
pub struct SolutionResult<'a> {
    pub solution: &'a Solution,
    pub results: &'a Results,
    pub subtasks: Vec<SubtaskResult<'a>>,
    pub score: u32,
    /// The score that the manifest declares.
    pub declared: u32,
    /// The number of its results that were not in the cache.
    pub runs: usize,
}

impl SolutionResult<'_> {
    /// Pairs the result on each subtask with the declared verdict.
    pub fn cells(&self) -> impl Iterator<Item = (&SubtaskResult<'_>, &Expected)> {
        let declared = self.solution.expect.get_ref();
        self.subtasks.iter().zip(declared)
    }

    /// Returns the longest CPU time in the subtasks that the solution passes.
    pub fn slowest(&self) -> Option<Duration> {
        let time = |result: &SubtaskResult| (result.verdict == Verdict::Ac).then_some(result.cpu);
        self.subtasks.iter().filter_map(time).max()
    }
}

/// Judges every solution that was compiled into `programs`.
pub fn judge(jury: &Jury, programs: &Programs, tests: &[Test]) -> Result<Vec<JudgedSolution>> {
    let (mut indices, mut submissions) = (Vec::new(), Vec::new());
    for (index, solution) in jury.manifest.solutions.iter().enumerate() {
        if let Some(program) = programs.get(&solution.source) {
            indices.push(index);
            submissions.push(Submission::new(program, Some(solution.expect.get_ref())));
        }
    }
    let results = jury.judge.all(&submissions, tests)?;
    let judged = indices.into_iter().zip(results).zip(&submissions);
    let judged = judged.map(|((index, results), submission)| JudgedSolution {
        index,
        results,
        runs: submission.runs(),
    });
    Ok(judged.collect())
}

pub fn results<'a>(
    judged: &'a [JudgedSolution],
    manifest: &'a Manifest,
    tests: &'a [Test],
) -> Vec<SolutionResult<'a>> {
    let result = |judged: &'a JudgedSolution| {
        let solution = &manifest.solutions[judged.index];
        let ids = manifest.subtasks.iter().map(|subtask| subtask.id());
        let subtasks: Vec<_> = ids.map(|id| judged.results.subtask(tests, id)).collect();
        let verdicts: Vec<_> = subtasks.iter().map(|result| result.verdict).collect();
        SolutionResult {
            solution,
            results: &judged.results,
            subtasks,
            score: manifest.score(&verdicts),
            declared: manifest.declared_score(solution),
            runs: judged.runs,
        }
    };
    judged.iter().map(result).collect()
}

/// Describes each accepted solution that gets WA, which puts the answers themselves in doubt.
pub fn disagreements(
    results: &[SolutionResult],
    manifest: &Manifest,
    tests: &[Test],
) -> Vec<String> {
    let reference = manifest.reference().name();
    let disagreement = |result: &SolutionResult| {
        let mut failures = result.results.failures(tests);
        let (test, judged) = failures.find(|(_, judged)| judged.verdict == Verdict::Wa)?;
        let (number, answer) = (&test.name, test.answer_text());
        let (name, found) = (result.solution.name(), &judged.found);
        let line = manifest.line(&result.solution.expect);
        let mut message = format!(
            "accepted solutions disagree on test {number}: {reference} prints `{answer}`, \
             and {name} prints `{found}` (WA where {FILE}:{line} expects AC)"
        );
        if let Some(checker) = &manifest.checker {
            message += &format!("; the checker {} refuses the second", checker.source);
        }
        if !judged.detail.is_empty() {
            message += &format!(": {}", judged.detail);
        }
        Some(message)
    };
    let accepted = results
        .iter()
        .filter(|result| result.solution.is_accepted());
    accepted.filter_map(disagreement).collect()
}

/// Describes each subtask on which a solution does not get its declared verdict.
pub fn unmet_declarations(results: &[SolutionResult], manifest: &Manifest) -> Vec<String> {
    let mut messages = Vec::new();
    for result in results {
        for (subtask, declared) in result.cells() {
            if !declared.allows(subtask.verdict) {
                let (name, line) = (
                    result.solution.name(),
                    manifest.line(&result.solution.expect),
                );
                let (id, found) = (subtask.id, verdict_with_its_test(subtask));
                messages.push(format!(
                    "{name} is declared {declared} on subtask {id} ({FILE}:{line}), \
                     but gets {found}"
                ));
            }
        }
    }
    messages
}

fn verdict_with_its_test(result: &SubtaskResult) -> String {
    let Some((test, judged)) = result.failure else {
        return result.verdict.to_string();
    };
    let detail = judged.against(&test.answer_text());
    format!("{} on test {}: {detail}", result.verdict, test.name)
}

/// Describes each solution that passes a subtask with less than half of the time limit to spare.
pub fn narrow_passes(results: &[SolutionResult], manifest: &Manifest) -> Vec<String> {
    let note = |result: &SolutionResult| {
        let (name, ms) = (result.solution.name(), result.slowest()?.as_millis());
        (2 * ms > manifest.limits.time_ms().into()).then(|| {
            format!(
                "{name} takes {ms} ms, over half the limit: its verdict may depend on the machine"
            )
        })
    };
    results.iter().filter_map(note).collect()
}
