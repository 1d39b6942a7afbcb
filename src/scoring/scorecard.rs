//! What one program scored, subtask by subtask.

use super::readable;
use crate::package::manifest::{Manifest, Subtask};
use crate::package::test::Test;
use crate::package::verdict::Verdict;
use crate::pipeline::judge::{Results, TestResult};
use crate::support::text::one_line;
use serde::Serialize;
use std::fmt;

#[derive(Serialize)]
pub struct Scorecard {
    pub score: u32,
    /// The sum of the points of the subtasks that have a test.
    pub possible: u32,
    pub subtasks: Vec<SubtaskScore>,
    pub first_failure: Option<FirstFailure>,
    pub compile_error: Option<String>,
    /// The verdict of every test. It is empty unless the user asked for it.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub tests: Vec<TestVerdict>,
}

#[derive(Serialize)]
pub struct SubtaskScore {
    pub id: u32,
    /// A subtask without tests has no verdict, and gives no points.
    pub verdict: Option<Verdict>,
    pub points: u32,
    pub time_ms: u128,
    pub memory_kib: u64,
    pub failed_test: Option<String>,
    /// The checker's message on the failed test, or how the program ended there.
    #[serde(skip)]
    pub detail: String,
    #[serde(skip)]
    pub full_points: u32,
}

#[derive(Serialize)]
pub struct TestVerdict {
    pub test: String,
    pub verdict: Verdict,
    pub subtasks: Vec<u32>,
    pub time_ms: u128,
    pub memory_kib: u64,
    /// What was expected and found. It is empty if the test passed.
    #[serde(skip)]
    pub description: String,
}

#[derive(Serialize)]
pub struct FirstFailure {
    pub test: String,
    pub verdict: Verdict,
    expected: String,
    found: String,
    detail: String,
    /// Advice on a common mistake that explains the verdict.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub hint: Option<String>,
    #[serde(skip)]
    description: String,
}

impl Scorecard {
    pub(super) fn new(manifest: &Manifest, tests: &[Test], results: &Results) -> Scorecard {
        let score = |subtask| SubtaskScore::new(subtask, tests, results);
        Scorecard {
            first_failure: results.failures(tests).next().map(FirstFailure::new),
            ..Scorecard::of_subtasks(manifest.subtasks.iter().map(score).collect())
        }
    }

    pub fn not_compiled(manifest: &Manifest, message: String) -> Scorecard {
        let score = |subtask| SubtaskScore::not_run(subtask, Some(Verdict::Ce));
        Scorecard {
            compile_error: Some(message),
            ..Scorecard::of_subtasks(manifest.subtasks.iter().map(score).collect())
        }
    }

    fn of_subtasks(subtasks: Vec<SubtaskScore>) -> Scorecard {
        let tested = subtasks.iter().filter(|subtask| subtask.verdict.is_some());
        Scorecard {
            score: subtasks.iter().map(|subtask| subtask.points).sum(),
            possible: tested.map(|subtask| subtask.full_points).sum(),
            subtasks,
            first_failure: None,
            compile_error: None,
            tests: Vec::new(),
        }
    }

    pub fn is_full(&self) -> bool {
        self.score == self.possible
    }

    /// Says on one line why points were lost.
    pub fn cause(&self) -> String {
        let Some(message) = &self.compile_error else {
            let failure = self.first_failure.as_ref();
            return failure.map(FirstFailure::to_string).unwrap_or_default();
        };
        let is_error = |line: &&str| line.to_lowercase().contains("error");
        let first_error = message.lines().find(is_error);
        let line = first_error.or(message.lines().next()).unwrap_or_default();
        format!("CE: {}", line.trim())
    }
}

impl SubtaskScore {
    fn new(subtask: &Subtask, tests: &[Test], results: &Results) -> SubtaskScore {
        let id = subtask.id();
        if !tests.iter().any(|test| test.subtasks.contains(&id)) {
            return SubtaskScore::not_run(subtask, None);
        }
        let result = results.subtask(tests, id);
        let passes = result.verdict == Verdict::Ac;
        let detail = result.failure.map(|(_, failed)| failed.detail.clone());
        SubtaskScore {
            points: if passes { subtask.points() } else { 0 },
            time_ms: result.cpu.as_millis(),
            memory_kib: result.memory_bytes >> 10,
            failed_test: result.failure.map(|(test, _)| test.name.clone()),
            detail: detail.unwrap_or_default(),
            ..SubtaskScore::not_run(subtask, Some(result.verdict))
        }
    }

    fn not_run(subtask: &Subtask, verdict: Option<Verdict>) -> SubtaskScore {
        SubtaskScore {
            id: subtask.id(),
            verdict,
            points: 0,
            time_ms: 0,
            memory_kib: 0,
            failed_test: None,
            detail: String::new(),
            full_points: subtask.points(),
        }
    }
}

impl TestVerdict {
    pub(super) fn new(test: &Test, result: &TestResult) -> TestVerdict {
        TestVerdict {
            test: test.name.clone(),
            verdict: result.verdict,
            subtasks: test.subtasks.clone(),
            time_ms: result.cpu.as_millis(),
            memory_kib: result.memory_bytes >> 10,
            description: match result.verdict {
                Verdict::Ac => String::new(),
                _ => readable::result(result).against(&test.answer_text()),
            },
        }
    }
}

impl FirstFailure {
    fn new((test, result): (&Test, &TestResult)) -> FirstFailure {
        let (result, expected) = (readable::result(result), test.answer_text());
        FirstFailure {
            test: test.name.clone(),
            verdict: result.verdict,
            description: result.against(&expected),
            expected,
            found: result.found,
            detail: result.detail,
            hint: None,
        }
    }
}

impl fmt::Display for FirstFailure {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let reason = self.hint.as_ref().unwrap_or(&self.description);
        let test = one_line(&self.test);
        write!(out, "{} on test {test}: {reason}", self.verdict)
    }
}
