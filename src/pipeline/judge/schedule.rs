//! Judges many programs on all tests in parallel. Threads claim tests from a shared counter for
//! each program. A test is skipped once all its subtasks have failed, and the results of the
//! package's own solutions are cached.

use super::{Judge, Results, TestResult};
use crate::package::expected::Expected;
use crate::package::test::Test;
use crate::package::verdict::Verdict;
use crate::support::console;
use crate::toolchain::Program;
use anyhow::{Context, Result};
use indicatif::ProgressBar;
use rayon::prelude::*;
use serde::Serialize;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, OnceLock};

/// A program that is to be judged.
pub struct Submission<'a> {
    program: &'a Program,
    /// The declared verdict for each subtask. Only the package's own solutions have these, and
    /// only their results are cached.
    declared: Option<&'a [Expected]>,
    on_every_test: bool,
    runs: AtomicUsize,
}

impl<'a> Submission<'a> {
    pub fn new(program: &'a Program, declared: Option<&'a [Expected]>) -> Self {
        Submission {
            program,
            declared,
            on_every_test: false,
            runs: AtomicUsize::new(0),
        }
    }

    /// Makes a submission that is run on every test, even after its subtasks have failed.
    pub fn on_every_test(program: &'a Program) -> Self {
        Submission {
            on_every_test: true,
            ..Submission::new(program, None)
        }
    }

    /// Returns how many of its results did not come from the cache.
    pub fn runs(&self) -> usize {
        self.runs.load(Relaxed)
    }

    fn declares(&self, verdict: Verdict) -> bool {
        self.declared
            .into_iter()
            .flatten()
            .any(|expected| expected.allows(verdict))
    }

    /// Returns whether this verdict ends the judging of a subtask. The package's solutions go on
    /// after a quick failure, so that the report can say which of them each test defeats.
    fn stops_at(&self, verdict: Verdict) -> bool {
        match verdict {
            Verdict::Ac => false,
            _ if self.on_every_test => false,
            Verdict::Wa | Verdict::Re => self.declared.is_none(),
            _ => true,
        }
    }

    /// Returns whether a cached result may stand for a run on this test. A failure may not if the
    /// declarations rule it out, since one slow moment would then fail every later build.
    fn may_reuse(&self, result: &TestResult, test: &Test) -> bool {
        let Some(declared) = self.declared else {
            return false;
        };
        let must_pass = |&id: &u32| declared[id as usize - 1].is_accepted();
        let is_foreseen = self.declares(result.verdict) && !test.subtasks.iter().any(must_pass);
        result.is_repeatable && (result.verdict == Verdict::Ac || is_foreseen)
    }
}

/// The state of one submission's judging, which all threads share.
struct Progress<'a> {
    submission: &'a Submission<'a>,
    next_test: AtomicUsize,
    /// Holds for each subtask the index of the first test that is known to end its judging.
    ended_at: Vec<AtomicUsize>,
    results: Vec<OnceLock<TestResult>>,
    /// The indices of the tests that were failed in this run, as opposed to a cached one.
    new_failures: Mutex<Vec<usize>>,
}

impl Judge<'_> {
    /// Judges each submission on the tests, in parallel.
    pub fn all(&self, submissions: &[Submission], tests: &[Test]) -> Result<Vec<Results>> {
        let bar = console::progress("judge", submissions.len() * tests.len());
        let start = |submission| self.start(submission, tests);
        let all: Vec<Progress> = submissions.iter().map(start).collect();
        // A submission that will time out starts early and gets a single thread, since two threads
        // would each wait out a timeout in the same subtask. Threads share the tests of the others.
        let is_slow = |progress: &&Progress| progress.submission.declares(Verdict::Tle);
        let (slow, quick): (Vec<_>, Vec<_>) = all.iter().partition(is_slow);
        let next_slow = AtomicUsize::new(0);
        let work = || {
            let unclaimed = std::iter::from_fn(|| slow.get(next_slow.fetch_add(1, Relaxed)));
            let mut queue = unclaimed.chain(&quick);
            queue.try_for_each(|progress| self.work_on(progress, tests, &bar))
        };
        on_each_thread(work)?;
        let finish = |progress| self.finish(progress, tests);
        Ok(all.into_iter().map(finish).collect())
    }

    /// Judges one program without a progress bar, for a caller that judges many in parallel.
    /// Threads that have nothing else to do share its tests.
    pub fn among_others(&self, program: &Program, tests: &[Test]) -> Result<Results> {
        let submission = Submission::new(program, None);
        let progress = self.start(&submission, tests);
        on_each_thread(|| self.work_on(&progress, tests, &ProgressBar::hidden()))?;
        Ok(self.finish(progress, tests))
    }

    fn start<'a>(&self, submission: &'a Submission, tests: &[Test]) -> Progress<'a> {
        let subtasks = &self.manifest.subtasks;
        Progress {
            submission,
            next_test: AtomicUsize::new(0),
            ended_at: subtasks.iter().map(|_| usize::MAX.into()).collect(),
            results: vec![OnceLock::new(); tests.len()],
            new_failures: Mutex::default(),
        }
    }

    /// Claims and judges tests of one submission until none is left.
    fn work_on(&self, progress: &Progress, tests: &[Test], bar: &ProgressBar) -> Result<()> {
        loop {
            let index = progress.next_test.fetch_add(1, Relaxed);
            let Some(test) = tests.get(index) else {
                return Ok(());
            };
            let end_of = |&id: &u32| &progress.ended_at[id as usize - 1];
            let ends = || test.subtasks.iter().map(end_of);
            if test.subtasks.is_empty() || ends().any(|end| end.load(Relaxed) > index) {
                let result = self.cached_or_run(progress, index, test);
                let result = result.with_context(|| format!("test {}", test.name))?;
                if progress.submission.stops_at(result.verdict) {
                    ends().for_each(|end| _ = end.fetch_min(index, Relaxed));
                }
                progress.results[index].get_or_init(|| result);
            }
            bar.inc(1);
        }
    }

    fn cache_key(&self, program: &Program, test: &Test) -> impl Serialize {
        ("judge", self.digest, program.digest, test.digests())
    }

    fn cached_or_run(&self, progress: &Progress, index: usize, test: &Test) -> Result<TestResult> {
        let submission = progress.submission;
        let key = self.cache_key(submission.program, test);
        let known: Option<TestResult> = self.cache.get(&key);
        if let Some(known) = known.filter(|known| submission.may_reuse(known, test)) {
            return Ok(known);
        }
        submission.runs.fetch_add(1, Relaxed);
        let result = self.one(submission.program, &test.input, &test.answer)?;
        if result.verdict != Verdict::Ac {
            let mut new_failures = progress.new_failures.lock().expect("no panics under it");
            new_failures.push(index);
        } else if submission.may_reuse(&result, test) {
            self.cache.put(&key, &result);
        }
        Ok(result)
    }

    /// Returns the results. A failure is cached only now, and only if every subtask of its test got
    /// the declared verdict, so that a build which it fails is never repeated from the cache.
    fn finish(&self, progress: Progress, tests: &[Test]) -> Results {
        let (submission, cells) = (progress.submission, progress.results.into_iter());
        let results = Results(cells.map(OnceLock::into_inner).collect());
        let declared = submission.declared.unwrap_or_default().iter().zip(1..);
        let is_met =
            |(expected, id): (&Expected, u32)| expected.allows(results.subtask(tests, id).verdict);
        let is_as_declared: Vec<bool> = declared.map(is_met).collect();
        let new_failures = progress.new_failures.into_inner();
        for index in new_failures.expect("no panics under it") {
            let (test, result) = (&tests[index], &results.0[index]);
            let mut subtasks = test.subtasks.iter();
            if let Some(result) = result
                && submission.may_reuse(result, test)
                && subtasks.all(|&id| is_as_declared[id as usize - 1])
            {
                let key = self.cache_key(submission.program, test);
                self.cache.put(&key, result);
            }
        }
        results
    }
}

fn on_each_thread(work: impl Fn() -> Result<()> + Sync) -> Result<()> {
    let threads = (0..rayon::current_num_threads()).into_par_iter();
    threads.with_max_len(1).try_for_each(|_| work())
}
