//! Runs the program under test on one input at a time, and counts the runs.

use crate::package::verdict::Verdict;
use crate::pipeline::judge::TestResult;
use crate::pipeline::jury::Jury;
use crate::pipeline::validate::Validation;
use crate::support::blob::Blob;
use crate::toolchain::Program;
use anyhow::{Result, anyhow, ensure};
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// An input on which the program fails.
pub struct Failure {
    pub input: Blob,
    pub answer: Blob,
    pub subtask: u32,
    pub result: TestResult,
}

/// A program under test, with the jury that judges it.
pub struct Tester<'a> {
    jury: &'a Jury<'a>,
    program: &'a Program,
    runs: AtomicUsize,
    /// Why the latest input was skipped. It explains a search that could try nothing.
    last_skip: Mutex<String>,
}

impl<'a> Tester<'a> {
    pub fn new(jury: &'a Jury<'a>, program: &'a Program) -> Tester<'a> {
        Tester {
            jury,
            program,
            runs: AtomicUsize::new(0),
            last_skip: Mutex::new("no generator made an input".into()),
        }
    }

    /// Validates the input, asks the reference for its answer, and runs the program on it. An input
    /// that is invalid, or outside the `wanted` subtask, is skipped.
    pub fn try_input(&self, input: Blob, wanted: Option<u32>) -> Result<Option<Failure>> {
        let facts = match self.jury.validator.validate(&input)? {
            Validation::Valid(facts) => facts,
            Validation::Invalid(reason) => {
                self.skip(format!("the validator refuses each input: {reason}"));
                return Ok(None);
            }
        };
        let subtasks = self.jury.manifest.subtasks_of(&facts);
        let is_wanted = |&id: &u32| wanted.is_none_or(|wanted| id == wanted);
        let Some(subtask) = subtasks.into_iter().find(is_wanted) else {
            self.skip("no input was in the subtask".into());
            return Ok(None);
        };
        // A broken reference must not give the exit code of a failing program, so its `Finding`
        // becomes a plain error.
        let answer = self.jury.reference.answer(&input);
        let answer = answer.map_err(|error| anyhow!("{error:#}"))?;
        self.try_test(input, answer, subtask)
    }

    /// Runs the program on a valid input of this subtask, whose answer is known.
    pub fn try_test(&self, input: Blob, answer: Blob, subtask: u32) -> Result<Option<Failure>> {
        let result = self.jury.judge.one(self.program, &input, &answer)?;
        self.runs.fetch_add(1, Relaxed);
        Ok((result.verdict != Verdict::Ac).then_some(Failure {
            input,
            answer,
            subtask,
            result,
        }))
    }

    fn skip(&self, reason: String) {
        *self.last_skip.lock().expect("no panics under this lock") = reason;
    }

    pub fn runs(&self) -> usize {
        self.runs.load(Relaxed)
    }

    /// Fails if every input was skipped, because the search has then shown nothing.
    pub fn require_a_run(&self) -> Result<()> {
        let reason = self.last_skip.lock().expect("no panics under this lock");
        ensure!(self.runs() > 0, "nothing was tried: {reason}");
        Ok(())
    }
}
