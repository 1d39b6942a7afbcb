//! Many programs on all tests: in parallel, from the cache where possible, and no further than
//! needed.

use super::{Judge, Results, TestResult};
use crate::package::expected::Expected;
use crate::package::test::Test;
use crate::package::verdict::Verdict;
use crate::support::console;
use crate::toolchain::Program;
use anyhow::{Context, Result};
use indicatif::ProgressBar;
use rayon::prelude::*;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

pub struct Submission<'a> {
    program: &'a Program,
    /// Only the package's own solutions have them, and only their results are cached.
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

    /// One that is also run where no subtask's verdict can change.
    pub fn on_every_test(program: &'a Program) -> Self {
        Submission {
            on_every_test: true,
            ..Submission::new(program, None)
        }
    }

    /// How many of its results did not come from the cache.
    pub fn runs(&self) -> usize {
        self.runs.load(Relaxed)
    }

    fn declares(&self, verdict: Verdict) -> bool {
        self.declared
            .into_iter()
            .flatten()
            .any(|expected| expected.allows(verdict))
    }

    /// The package's solutions go on after a cheap failure, so that the report knows what each test
    /// defeats.
    fn stops_at(&self, verdict: Verdict) -> bool {
        match verdict {
            Verdict::Ac => false,
            _ if self.on_every_test => false,
            Verdict::Wa | Verdict::Re => self.declared.is_none(),
            _ => true,
        }
    }

    /// A surprise may be the machine's doing, and must not outlast it.
    fn may_cache(&self, result: &TestResult) -> bool {
        let is_foreseen = result.verdict == Verdict::Ac || self.declares(result.verdict);
        self.declared.is_some() && is_foreseen && result.is_repeatable
    }
}

/// How far one submission has come. Threads share it.
struct Progress<'a> {
    submission: &'a Submission<'a>,
    next_test: AtomicUsize,
    /// For each subtask, the first test known to end its judging.
    ended_at: Vec<AtomicUsize>,
    results: Vec<OnceLock<TestResult>>,
}

impl Progress<'_> {
    fn into_results(self) -> Results {
        Results(self.results.into_iter().map(OnceLock::into_inner).collect())
    }
}

impl Judge<'_> {
    /// Judges each submission on the tests, in parallel.
    pub fn all(&self, submissions: &[Submission], tests: &[Test]) -> Result<Vec<Results>> {
        let bar = console::progress("judge", submissions.len() * tests.len());
        let start = |submission| self.start(submission, tests);
        let all: Vec<Progress> = submissions.iter().map(start).collect();
        // One that will time out gets one thread and an early start: two threads would each wait
        // out a timeout for the same subtask. Threads share the tests of the others.
        let is_slow = |progress: &&Progress| progress.submission.declares(Verdict::Tle);
        let (slow, quick): (Vec<_>, Vec<_>) = all.iter().partition(is_slow);
        let next_slow = AtomicUsize::new(0);
        let work = || {
            let unclaimed = std::iter::from_fn(|| slow.get(next_slow.fetch_add(1, Relaxed)));
            let mut queue = unclaimed.chain(&quick);
            queue.try_for_each(|progress| self.work_on(progress, tests, &bar))
        };
        on_each_thread(work)?;
        Ok(all.into_iter().map(Progress::into_results).collect())
    }

    /// With no progress bar, for a caller that judges many at once. Threads that have nothing else
    /// to do share the tests.
    pub fn among_others(&self, program: &Program, tests: &[Test]) -> Result<Results> {
        let submission = Submission::new(program, None);
        let progress = self.start(&submission, tests);
        on_each_thread(|| self.work_on(&progress, tests, &ProgressBar::hidden()))?;
        Ok(progress.into_results())
    }

    fn start<'a>(&self, submission: &'a Submission, tests: &[Test]) -> Progress<'a> {
        let subtasks = &self.manifest.subtasks;
        Progress {
            submission,
            next_test: AtomicUsize::new(0),
            ended_at: subtasks.iter().map(|_| usize::MAX.into()).collect(),
            results: vec![OnceLock::new(); tests.len()],
        }
    }

    fn work_on(&self, progress: &Progress, tests: &[Test], bar: &ProgressBar) -> Result<()> {
        loop {
            let index = progress.next_test.fetch_add(1, Relaxed);
            let Some(test) = tests.get(index) else {
                return Ok(());
            };
            let end_of = |&id: &u32| &progress.ended_at[id as usize - 1];
            let ends = || test.subtasks.iter().map(end_of);
            if test.subtasks.is_empty() || ends().any(|end| end.load(Relaxed) > index) {
                let result = self.recall_or_run(progress.submission, test);
                let result = result.with_context(|| format!("test {}", test.name))?;
                if progress.submission.stops_at(result.verdict) {
                    ends().for_each(|end| _ = end.fetch_min(index, Relaxed));
                }
                progress.results[index].get_or_init(|| result);
            }
            bar.inc(1);
        }
    }

    fn recall_or_run(&self, submission: &Submission, test: &Test) -> Result<TestResult> {
        let (cache, program) = (self.cache, submission.program);
        let key = ("judge", self.digest, program.digest, test.digests());
        if let Some(known) = cache.get(&key).filter(|known| submission.may_cache(known)) {
            return Ok(known);
        }
        submission.runs.fetch_add(1, Relaxed);
        let result = self.one(program, &test.input, &test.answer)?;
        if submission.may_cache(&result) {
            cache.put(&key, &result);
        }
        Ok(result)
    }
}

fn on_each_thread(work: impl Fn() -> Result<()> + Sync) -> Result<()> {
    let threads = (0..rayon::current_num_threads()).into_par_iter();
    threads.with_max_len(1).try_for_each(|_| work())
}
