//! Many programs on all tests: in parallel, from the cache where possible, and no further than needed.

use super::{Judge, Results, TestResult};
use crate::pipeline::console;
use crate::pipeline::programs::Program;
use crate::pipeline::test::Test;
use crate::pipeline::verdict::Verdict;
use anyhow::{Context, Result};
use rayon::prelude::*;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

impl Judge<'_> {
    /// Judges each submission on the tests, in parallel.
    pub fn all(&self, submissions: &[Submission], tests: &[Test]) -> Result<Vec<Results>> {
        let bar = console::progress("judge", submissions.len() * tests.len());
        let slots: Vec<Vec<OnceLock<TestResult>>> = submissions
            .iter()
            .map(|_| vec![OnceLock::new(); tests.len()])
            .collect();
        let next_test: Vec<AtomicUsize> = submissions.iter().map(|_| AtomicUsize::new(0)).collect();
        // For each submission and subtask, the first test known to end its judging.
        let subtasks = self.workspace.package.manifest.subtasks.len();
        let ended_at: Vec<Vec<AtomicUsize>> = submissions
            .iter()
            .map(|_| (0..=subtasks).map(|_| usize::MAX.into()).collect())
            .collect();

        let work_on = |who: usize| {
            loop {
                let index = next_test[who].fetch_add(1, Relaxed);
                let Some(test) = tests.get(index) else {
                    return anyhow::Ok(());
                };
                let ended = || test.subtasks.iter().map(|&id| &ended_at[who][id as usize]);
                if test.subtasks.is_empty() || ended().any(|at| at.load(Relaxed) > index) {
                    let judged = self
                        .recall_or_run(&submissions[who], test)
                        .with_context(|| format!("test {}", test.name))?;
                    if submissions[who].stops_at(judged.verdict) {
                        ended().for_each(|at| _ = at.fetch_min(index, Relaxed));
                    }
                    slots[who][index].get_or_init(|| judged);
                }
                bar.inc(1);
            }
        };
        // An submission that will time out gets one thread and an early start: two threads would each
        // wait out a timeout for the same subtask. Threads share the tests of the others.
        let (slow, quick): (Vec<usize>, Vec<usize>) =
            (0..submissions.len()).partition(|&who| submissions[who].expects_timeout());
        let next_slow = AtomicUsize::new(0);
        (0..rayon::current_num_threads())
            .into_par_iter()
            .with_max_len(1)
            .try_for_each(|_| {
                std::iter::from_fn(|| slow.get(next_slow.fetch_add(1, Relaxed)))
                    .chain(&quick)
                    .try_for_each(|&who| work_on(who))
            })?;
        Ok(slots
            .into_iter()
            .map(|row| Results(row.into_iter().map(OnceLock::into_inner).collect()))
            .collect())
    }

    fn recall_or_run(&self, submission: &Submission, test: &Test) -> Result<TestResult> {
        let key = (
            "judge",
            self.digest,
            submission.program.digest,
            test.input.digest(),
            test.answer.digest(),
        );
        // A surprising timeout may be the machine's doing, and must not outlast it.
        let lasting = |judged: &TestResult| {
            submission.expected.is_some()
                && (judged.verdict != Verdict::Tle || submission.expects_timeout())
        };
        if let Some(known) = self.workspace.cache.get(&key).filter(lasting) {
            return Ok(known);
        }
        submission.runs.fetch_add(1, Relaxed);
        let judged = self.one(submission.program, &test.input, &test.answer)?;
        if lasting(&judged) {
            self.workspace.cache.put(&key, &judged);
        }
        Ok(judged)
    }
}

pub struct Submission<'a> {
    program: &'a Program,
    /// Declared verdicts. A submission has none, and its results are never cached.
    expected: Option<&'a [Verdict]>,
    runs: AtomicUsize,
}

impl<'a> Submission<'a> {
    pub fn new(program: &'a Program, expected: Option<&'a [Verdict]>) -> Self {
        Submission {
            program,
            expected,
            runs: AtomicUsize::new(0),
        }
    }

    /// How many of its results did not come from the cache.
    pub fn runs(&self) -> usize {
        self.runs.load(Relaxed)
    }

    fn expects_timeout(&self) -> bool {
        self.expected
            .is_some_and(|expected| expected.contains(&Verdict::Tle))
    }

    /// The package's solutions go on after a cheap failure, so that the report knows what each test defeats.
    fn stops_at(&self, verdict: Verdict) -> bool {
        match verdict {
            Verdict::Ac => false,
            Verdict::Wa | Verdict::Re => self.expected.is_none(),
            _ => true,
        }
    }
}
