//! Judges programs on tests, as a contest's judge does.
//!
//! This file gives the verdict of one program on one test: it runs the program under the limits,
//! and passes its output to the `checker`. `schedule` spreads many programs and tests over the
//! threads, and `results` turns the verdicts on tests into verdicts on subtasks.

mod checker;
mod detail;
mod results;
mod schedule;

pub use self::results::{Results, SubtaskResult, TestResult};
pub use self::schedule::Submission;

pub(super) use self::checker::{Checker, CheckerReply};

use super::solution::SolutionRunner;
use crate::package::manifest::Manifest;
use crate::package::verdict::Verdict;
use crate::sandbox::Runner;
use crate::sandbox::{End, Outcome};
use crate::support::blob::Blob;
use crate::support::cache::Cache;
use crate::support::digest::Digest;
use crate::toolchain::Program;
use anyhow::Result;

pub struct Judge<'a> {
    manifest: &'a Manifest,
    cache: &'a Cache,
    runner: SolutionRunner<'a>,
    pub(super) checker: Checker<'a>,
    /// A digest of everything that a verdict depends on, besides the program and the test.
    digest: Digest,
}

impl<'a> Judge<'a> {
    pub(super) fn new(
        manifest: &'a Manifest,
        checker: Checker<'a>,
        runner: &'a Runner,
        cache: &'a Cache,
    ) -> Judge<'a> {
        let runner = SolutionRunner::new(manifest, runner);
        let digest = Digest::of(&(runner.digest(), checker.digest()));
        Judge {
            manifest,
            cache,
            runner,
            checker,
            digest,
        }
    }

    /// Checks an output without running a program. Returns AC or WA, and the checker's message.
    pub fn check(&self, input: &Blob, output: &Blob, answer: &Blob) -> Result<(Verdict, String)> {
        self.checker.check(input, output, answer)
    }

    /// Judges one program on one test, without the cache.
    pub fn one(&self, program: &Program, input: &Blob, answer: &Blob) -> Result<TestResult> {
        Ok(self.with_outcome(program, input, answer)?.0)
    }

    /// Judges as `one` does, and also returns everything that the program printed.
    pub fn with_outcome(
        &self,
        program: &Program,
        input: &Blob,
        answer: &Blob,
    ) -> Result<(TestResult, Outcome)> {
        let outcome = self.runner.run(program, input)?;
        let (verdict, detail) = match self.runner.failure(&outcome) {
            Some(Verdict::Tle) if outcome.end == End::Exit(0) => {
                (Verdict::Tle, End::OverCpu.to_string())
            }
            Some(verdict) => (verdict, detail::of_crash(&outcome)),
            None => self.checker.check(input, &outcome.stdout, answer)?,
        };
        let result = TestResult {
            verdict,
            cpu: outcome.cpu,
            memory_bytes: outcome.memory_bytes,
            found: outcome.stdout.excerpt(60),
            detail: detail::with_hint_about_files(detail, &outcome),
            is_repeatable: !outcome.end.may_be_caused_by_machine(),
        };
        Ok((result, outcome))
    }
}
