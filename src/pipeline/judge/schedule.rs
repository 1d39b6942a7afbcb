//! Many programs on all tests: in parallel, from the cache where possible, and no further than needed.

use super::{Judge, Judged, Results, Verdict};
use crate::pipeline::console;
use crate::pipeline::programs::Program;
use crate::pipeline::suite::Test;
use anyhow::{Context, Result};
use rayon::prelude::*;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

impl Judge<'_> {
    /// Judges each entrant on the tests, in parallel.
    pub fn all(&self, entrants: &[Entrant], tests: &[Test]) -> Result<Vec<Results>> {
        let bar = console::progress("judge", entrants.len() * tests.len());
        let slots: Vec<Vec<OnceLock<Judged>>> = entrants.iter().map(|_| vec![OnceLock::new(); tests.len()]).collect();
        let next_test: Vec<AtomicUsize> = entrants.iter().map(|_| AtomicUsize::new(0)).collect();
        // For each entrant and subtask, the first test known to end its judging.
        let subtasks = self.workshop.package.manifest.subtasks.len();
        let ended_at: Vec<Vec<AtomicUsize>> =
            entrants.iter().map(|_| (0..=subtasks).map(|_| usize::MAX.into()).collect()).collect();

        let work_on = |who: usize| {
            loop {
                let index = next_test[who].fetch_add(1, Relaxed);
                let Some(test) = tests.get(index) else { return anyhow::Ok(()) };
                let ended = || test.subtasks.iter().map(|&id| &ended_at[who][id as usize]);
                if test.subtasks.is_empty() || ended().any(|at| at.load(Relaxed) > index) {
                    let judged =
                        self.recall_or_run(&entrants[who], test).with_context(|| format!("test {}", test.name))?;
                    if entrants[who].stops_at(judged.verdict) {
                        ended().for_each(|at| _ = at.fetch_min(index, Relaxed));
                    }
                    slots[who][index].get_or_init(|| judged);
                }
                bar.inc(1);
            }
        };
        // An entrant that will time out gets one thread and an early start: two threads would each
        // wait out a timeout for the same subtask. Threads share the tests of the others.
        let (slow, quick): (Vec<usize>, Vec<usize>) =
            (0..entrants.len()).partition(|&who| entrants[who].expects_timeout());
        let next_slow = AtomicUsize::new(0);
        (0..rayon::current_num_threads()).into_par_iter().with_max_len(1).try_for_each(|_| {
            std::iter::from_fn(|| slow.get(next_slow.fetch_add(1, Relaxed)))
                .chain(&quick)
                .try_for_each(|&who| work_on(who))
        })?;
        Ok(slots.into_iter().map(|row| Results(row.into_iter().map(OnceLock::into_inner).collect())).collect())
    }

    fn recall_or_run(&self, entrant: &Entrant, test: &Test) -> Result<Judged> {
        let key = ("judge", self.digest, entrant.program.digest, &test.input, &test.answer);
        // A surprising timeout may be the machine's doing, and must not outlast it.
        let lasting = |judged: &Judged| {
            entrant.expected.is_some() && (judged.verdict != Verdict::Tle || entrant.expects_timeout())
        };
        if let Some(known) = self.workshop.cache.get(&key).filter(lasting) {
            return Ok(known);
        }
        entrant.runs.fetch_add(1, Relaxed);
        let judged = self.one(entrant.program, &test.input, &test.answer)?;
        if lasting(&judged) {
            self.workshop.cache.put(&key, &judged);
        }
        Ok(judged)
    }
}

pub struct Entrant<'a> {
    program: &'a Program,
    /// Declared verdicts. A submission has none, and its results are never cached.
    expected: Option<&'a [Verdict]>,
    runs: AtomicUsize,
}

impl<'a> Entrant<'a> {
    pub fn new(program: &'a Program, expected: Option<&'a [Verdict]>) -> Self {
        Entrant { program, expected, runs: AtomicUsize::new(0) }
    }

    /// How many of its results did not come from the cache.
    pub fn runs(&self) -> usize {
        self.runs.load(Relaxed)
    }

    fn expects_timeout(&self) -> bool {
        self.expected.is_some_and(|expected| expected.contains(&Verdict::Tle))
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
