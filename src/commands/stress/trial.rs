//! The program on one input, as the package's validator, reference and checker see it.

use crate::pipeline::answer::answer;
use crate::pipeline::blob::Blob;
use crate::pipeline::judge::{Judge, TestResult};
use crate::pipeline::programs::{Program, Programs};
use crate::pipeline::validate::{Validation, validate};
use crate::pipeline::verdict::Verdict;
use crate::pipeline::workspace::Workspace;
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
    pub workspace: &'a Workspace,
    pub programs: &'a Programs,
    pub subtask: Option<u32>,
    program: &'a Program,
    judge: Judge<'a>,
    runs: AtomicUsize,
    last_refusal: Mutex<String>,
}

impl<'a> Trial<'a> {
    pub fn new(
        workspace: &'a Workspace,
        programs: &'a Programs,
        program: &'a Program,
        subtask: Option<u32>,
    ) -> Trial<'a> {
        let judge = Judge::new(workspace, programs);
        let last_refusal = Mutex::new("no generator made an input".into());
        Trial {
            workspace,
            programs,
            subtask,
            program,
            judge,
            runs: AtomicUsize::new(0),
            last_refusal,
        }
    }

    /// An input that is invalid, or in no wanted subtask, is passed over.
    pub fn miss(&self, input: Blob, wanted: Option<u32>) -> Result<Option<Miss>> {
        let facts = match validate(self.workspace, self.programs, &input)? {
            Validation::Valid(facts) => facts,
            Validation::Invalid(reason) => {
                return Ok(self.refuse(format!("the validator refuses each input: {reason}")));
            }
        };
        let subtasks = self.workspace.package.manifest.subtasks_of(&facts);
        let is_wanted = |&id: &u32| wanted.is_none_or(|wanted| id == wanted);
        let Some(subtask) = subtasks.into_iter().find(is_wanted) else {
            return Ok(self.refuse("no input was in the subtask".into()));
        };
        // A broken reference is not the program's fault, so it must not give its exit code.
        let answer =
            answer(self.workspace, self.programs, &input).map_err(|error| anyhow!("{error:#}"))?;
        let result = self.judge.one(self.program, &input, &answer)?;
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
