//! The results of judging: on one test, and on each subtask.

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
    /// False when the machine may have had a part in it.
    pub is_repeatable: bool,
}

impl TestResult {
    /// A failure in words.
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

/// A program's result on each test; `None` where it was not run, as no verdict could change.
pub struct Results(pub Vec<Option<TestResult>>);

pub struct SubtaskResult<'a> {
    pub id: u32,
    /// That of the first test that fails.
    pub verdict: Verdict,
    pub failure: Option<(&'a Test, &'a TestResult)>,
    pub cpu: Duration,
    pub memory_bytes: u64,
}

impl Results {
    pub fn failures<'a>(
        &'a self,
        tests: &'a [Test],
    ) -> impl Iterator<Item = (&'a Test, &'a TestResult)> {
        let run = self.run(tests);
        run.filter(|(_, judged)| judged.verdict != Verdict::Ac)
    }

    fn run<'a>(&'a self, tests: &'a [Test]) -> impl Iterator<Item = (&'a Test, &'a TestResult)> {
        let all = tests.iter().zip(&self.0);
        all.filter_map(|(test, judged)| Some((test, judged.as_ref()?)))
    }

    pub fn subtask<'a>(&'a self, tests: &'a [Test], id: u32) -> SubtaskResult<'a> {
        let mut result = SubtaskResult {
            id,
            verdict: Verdict::Ac,
            failure: None,
            cpu: Duration::ZERO,
            memory_bytes: 0,
        };
        let run = self.run(tests);
        for (test, judged) in run.filter(|(test, _)| test.subtasks.contains(&id)) {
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
