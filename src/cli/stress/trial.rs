//! The program on one input, as the package's validator, reference and checker see it.

use crate::package::verdict::Verdict;
use crate::pipeline::judge::TestResult;
use crate::pipeline::jury::Jury;
use crate::pipeline::validate::Validation;
use crate::support::blob::Blob;
use crate::toolchain::Program;
use anyhow::{Result, anyhow};
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Duration;

#[derive(Clone, Copy)]
pub struct Budget {
    pub inputs: usize,
    pub time: Duration,
}

/// An input that the program gets wrong.
pub struct Miss {
    pub input: Blob,
    pub answer: Blob,
    pub subtask: u32,
    pub result: TestResult,
}

/// What a search ends with.
pub struct Failure {
    pub miss: Miss,
    /// How many inputs were tried.
    pub after: usize,
    pub minimal: bool,
    /// How it was found, and a picture in text, if there is one.
    pub history: String,
    pub drawing: String,
}

pub struct Trial<'a> {
    pub jury: Jury<'a>,
    pub subtask: Option<u32>,
    program: &'a Program,
    runs: AtomicUsize,
    last_refusal: Mutex<String>,
}

impl<'a> Trial<'a> {
    pub fn new(jury: Jury<'a>, program: &'a Program, subtask: Option<u32>) -> Trial<'a> {
        let last_refusal = Mutex::new("no generator made an input".into());
        Trial {
            jury,
            subtask,
            program,
            runs: AtomicUsize::new(0),
            last_refusal,
        }
    }

    /// An input that is invalid, or in no wanted subtask, is passed over.
    pub fn miss(&self, input: Blob, wanted: Option<u32>) -> Result<Option<Miss>> {
        let facts = match self.jury.validator.validate(&input)? {
            Validation::Valid(facts) => facts,
            Validation::Invalid(reason) => {
                return Ok(self.refuse(format!("the validator refuses each input: {reason}")));
            }
        };
        let subtasks = self.jury.manifest.subtasks_of(&facts);
        let is_wanted = |&id: &u32| wanted.is_none_or(|wanted| id == wanted);
        let Some(subtask) = subtasks.into_iter().find(is_wanted) else {
            return Ok(self.refuse("no input was in the subtask".into()));
        };
        // A broken reference is not the program's fault, so it must not give its exit code.
        let answer = self
            .jury
            .reference
            .answer(&input)
            .map_err(|error| anyhow!("{error:#}"))?;
        let result = self.jury.judge.one(self.program, &input, &answer)?;
        self.runs.fetch_add(1, Relaxed);
        Ok((result.verdict != Verdict::Ac).then_some(Miss {
            input,
            answer,
            subtask,
            result,
        }))
    }

    fn refuse(&self, reason: String) -> Option<Miss> {
        *self.last_refusal.lock().expect("no panics under this lock") = reason;
        None
    }

    /// How often the program has been run.
    pub fn runs(&self) -> usize {
        self.runs.load(Relaxed)
    }

    pub fn last_refusal(&self) -> String {
        let reason = self.last_refusal.lock();
        reason.expect("no panics under this lock").clone()
    }
}
