//! Judges a program on a list of tests, and fills in its scorecard.

use super::prompt;
use super::scorecard::{Scorecard, TestVerdict};
use super::test_run::TestRun;
use crate::package::test::Test;
use crate::package::verdict::Verdict;
use crate::pipeline::compile::{Compiled, Compiler};
use crate::pipeline::judge::{Results, Submission};
use crate::pipeline::jury::Jury;
use crate::support::finding::finding;
use crate::toolchain::Program;
use anyhow::{Context, Result};
use std::path::Path;

pub struct Scorer<'a> {
    pub jury: &'a Jury<'a>,
    pub tests: &'a [Test],
    /// Whether to go on after a failure, and list the verdict of every test.
    pub each_test: bool,
}

impl Scorer<'_> {
    /// Scores one program on all threads, with a progress bar.
    pub fn score(&self, program: &Program) -> Result<Scorecard> {
        let submission = match self.each_test {
            true => Submission::on_every_test(program),
            false => Submission::new(program, None),
        };
        let results = self.jury.judge.all(&[submission], self.tests)?;
        self.scorecard(program, &results[0])
    }

    /// Scores a program without a progress bar, while other threads score other programs.
    pub(super) fn score_among_others(&self, program: &Program) -> Result<Scorecard> {
        let judge = &self.jury.judge;
        let run = |test: &Test| {
            let result = judge.one(program, &test.input, &test.answer);
            let result = result.with_context(|| format!("test {}", test.name))?;
            Ok(Some(result))
        };
        let results = match self.each_test {
            true => Results(self.tests.iter().map(run).collect::<Result<_>>()?),
            false => judge.among_others(program, self.tests)?,
        };
        self.scorecard(program, &results)
    }

    fn scorecard(&self, program: &Program, results: &Results) -> Result<Scorecard> {
        let mut card = Scorecard::new(self.jury.manifest, self.tests, results);
        if self.each_test {
            for (test, result) in self.tests.iter().zip(&results.0) {
                let verdict = result.as_ref().map(|result| TestVerdict::new(test, result));
                card.tests.extend(verdict);
            }
        }
        // A result keeps only the start of the output, so finding a prompt takes one more run.
        if let Some(failure) = &mut card.first_failure
            && let Some((test, result)) = results.failures(self.tests).next()
            && result.verdict == Verdict::Wa
            && prompt::may_have_prompt(&result.found)
        {
            failure.hint = TestRun::of(&self.jury.judge, program, test)?.hint;
        }
        Ok(card)
    }
}

/// Compiles a user's program for a command that needs it to run. A compile error is a `Finding`.
pub fn compile_program(compiler: Compiler, path: &Path) -> Result<Program> {
    match compiler.submission(path)? {
        Compiled::Program(program) => Ok(program),
        Compiled::Error(message) => Err(finding!("{} gets CE:\n{message}", path.display())),
    }
}
