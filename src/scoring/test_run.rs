//! Runs a program on one test, and keeps what went in and what came out.

use super::{prompt, readable};
use crate::package::test::Test;
use crate::package::verdict::Verdict;
use crate::pipeline::judge::Judge;
use crate::support::blob::Blob;
use crate::support::text::count;
use crate::toolchain::Program;
use anyhow::Result;
use serde::{Serialize, Serializer};

const KEPT_BYTES: usize = 16 << 10;

#[derive(Serialize)]
pub struct TestRun {
    pub test: String,
    pub subtasks: Vec<u32>,
    pub verdict: Verdict,
    /// The checker's message, or how the program ended.
    pub detail: String,
    /// Advice on a common mistake that explains the verdict.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub hint: Option<String>,
    pub time_ms: u128,
    pub memory_kib: u64,
    pub input: Excerpt,
    pub output: Excerpt,
    pub answer: Excerpt,
    pub stderr: Excerpt,
}

/// The start of a text that may be very long.
pub struct Excerpt {
    start: String,
    omitted_bytes: u64,
}

impl TestRun {
    pub fn of(judge: &Judge, program: &Program, test: &Test) -> Result<TestRun> {
        let (result, outcome) = judge.with_outcome(program, &test.input, &test.answer)?;
        let hint = match result.verdict {
            Verdict::Wa => prompt::advice(&outcome.stdout, &test.answer)?,
            _ => None,
        };
        Ok(TestRun {
            test: test.name.clone(),
            subtasks: test.subtasks.clone(),
            verdict: result.verdict,
            detail: readable::result(&result).detail,
            hint,
            time_ms: result.cpu.as_millis(),
            memory_kib: result.memory_bytes >> 10,
            input: Excerpt::of(&test.input)?,
            output: Excerpt::of(&outcome.stdout)?,
            answer: Excerpt::of(&test.answer)?,
            // The sandbox has shortened stderr already, and has kept its end, which matters most.
            stderr: Excerpt {
                start: String::from_utf8_lossy(&outcome.stderr).into(),
                omitted_bytes: 0,
            },
        })
    }
}

impl Excerpt {
    fn of(blob: &Blob) -> Result<Excerpt> {
        let start = blob.head(KEPT_BYTES)?;
        Ok(Excerpt {
            omitted_bytes: blob.size() - start.len() as u64,
            start: readable::decode(&start),
        })
    }

    /// Returns at most `most` lines, and then a line that says how much is left out.
    pub fn first_lines(&self, most: usize) -> String {
        let start: String = self.start.split_inclusive('\n').take(most).collect();
        match self.start.len() - start.len() + self.omitted_bytes as usize {
            0 => start,
            omitted => {
                let omitted = count(omitted, "more byte");
                format!("{}\n... and {omitted}\n", start.trim_end())
            }
        }
    }

    pub fn all_lines(&self) -> String {
        self.first_lines(usize::MAX)
    }
}

impl Serialize for Excerpt {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&self.all_lines())
    }
}
