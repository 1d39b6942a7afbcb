//! A program's results on single tests, and the verdicts on subtasks that follow from them.

use crate::package::test::Test;
use crate::package::verdict::Verdict;
use serde::{Deserialize, Serialize};
use std::time::Duration;

#[derive(Clone, Serialize, Deserialize)]
pub struct TestResult {
    pub verdict: Verdict,
    pub cpu: Duration,
    pub memory_bytes: u64,
    /// The start of the output.
    pub found: String,
    /// The checker's message, or how the program ended.
    pub detail: String,
    /// This is false if the load on the machine may have decided the verdict.
    pub is_repeatable: bool,
}

impl TestResult {
    /// Describes a failure by what was expected, what was found, and any detail.
    pub fn against(&self, expected: &str) -> String {
        let found = if self.found.is_empty() {
            "no output"
        } else {
            &self.found
        };
        let detail = if self.detail.is_empty() {
            String::new()
        } else {
            format!(" ({})", self.detail)
        };
        format!("expected {expected}, found {found}{detail}")
    }
}

/// A program's result on each test. A test is `None` if it was skipped, because its subtasks had
/// already failed.
pub struct Results(pub Vec<Option<TestResult>>);

pub struct SubtaskResult<'a> {
    pub id: u32,
    /// The verdict of the first test that fails, or AC if none does.
    pub verdict: Verdict,
    pub failure: Option<(&'a Test, &'a TestResult)>,
    pub cpu: Duration,
    pub memory_bytes: u64,
}

impl Results {
    /// Lists the tests that the program failed, in order.
    pub fn failures<'a>(
        &'a self,
        tests: &'a [Test],
    ) -> impl Iterator<Item = (&'a Test, &'a TestResult)> {
        let judged = self.judged(tests);
        judged.filter(|(_, judged)| judged.verdict != Verdict::Ac)
    }

    fn judged<'a>(&'a self, tests: &'a [Test]) -> impl Iterator<Item = (&'a Test, &'a TestResult)> {
        let all = tests.iter().zip(&self.0);
        all.filter_map(|(test, judged)| Some((test, judged.as_ref()?)))
    }

    /// Combines the results of a subtask's tests, up to the first failure.
    pub fn subtask<'a>(&'a self, tests: &'a [Test], id: u32) -> SubtaskResult<'a> {
        let mut result = SubtaskResult {
            id,
            verdict: Verdict::Ac,
            failure: None,
            cpu: Duration::ZERO,
            memory_bytes: 0,
        };
        let judged = self.judged(tests);
        for (test, judged) in judged.filter(|(test, _)| test.subtasks.contains(&id)) {
            result.cpu = result.cpu.max(judged.cpu);
            result.memory_bytes = result.memory_bytes.max(judged.memory_bytes);
            if judged.verdict != Verdict::Ac {
                return SubtaskResult {
                    verdict: judged.verdict,
                    failure: Some((test, judged)),
                    ..result
                };
            }
        }
        result
    }
}
