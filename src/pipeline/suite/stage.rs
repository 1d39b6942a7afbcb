//! Runs one stage on every test in parallel, and skips the tests that an earlier failure makes
//! pointless. The first failure is always found, however the threads are scheduled.

use crate::package::manifest::{Manifest, TestEntry};
use crate::package::test::Test;
use crate::pipeline::generate::GeneratorCall;
use crate::support::console;
use anyhow::{Error, Result};
use rayon::prelude::*;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::{Duration, Instant};

/// A failure that takes this long ends the stage, because the program may hang on every test.
const SLOW_FAILURE: Duration = Duration::from_secs(8);

/// A test on its way through the stages.
pub struct Draft<'a> {
    pub test: Test,
    pub manifest: &'a Manifest,
    pub entry: &'a TestEntry,
    /// The entry's position among the entries, in the order of the tests.
    pub entry_index: usize,
    pub call: Option<GeneratorCall>,
}

impl Draft<'_> {
    /// Names the test for a message, by its number, its origin and the line of its entry.
    pub fn label(&self) -> String {
        let Test { name, origin, .. } = &self.test;
        let place = self.manifest.place_of(self.entry);
        format!("test {name} ({origin}; {place})")
    }
}

/// Runs a stage, and returns the error of the first test that fails.
pub fn until_failure(
    name: &'static str,
    drafts: &mut [Draft],
    work: impl Fn(&mut Draft) -> Result<()> + Sync,
) -> Result<()> {
    let results = run(name, drafts, work, |_| true);
    results.into_iter().flatten().collect()
}

/// Runs a stage, and returns each test's result, or `None` if the test was skipped.
///
/// A failure skips the later copies of the same entry. A failure that is slow, or whose error
/// `is_fatal`, skips all later tests.
pub fn run(
    name: &'static str,
    drafts: &mut [Draft],
    work: impl Fn(&mut Draft) -> Result<()> + Sync,
    is_fatal: fn(&Error) -> bool,
) -> Vec<Option<Result<()>>> {
    let bar = console::progress(name, drafts.len());
    let no_failure = || AtomicUsize::new(usize::MAX);
    let entries = drafts.last().map_or(0, |last| last.entry_index + 1);
    let first_fatal_failure = no_failure();
    let first_failure_by_entry = Vec::from_iter((0..entries).map(|_| no_failure()));
    let run_one = |(index, draft): (usize, &mut Draft)| {
        bar.inc(1);
        let first_in_entry = &first_failure_by_entry[draft.entry_index];
        if index > first_fatal_failure.load(Relaxed) || index > first_in_entry.load(Relaxed) {
            return None;
        }
        let started = Instant::now();
        let result = work(draft);
        if let Err(error) = &result {
            first_in_entry.fetch_min(index, Relaxed);
            if is_fatal(error) || started.elapsed() > SLOW_FAILURE {
                first_fatal_failure.fetch_min(index, Relaxed);
            }
        }
        Some(result)
    };
    let drafts = drafts.par_iter_mut().with_max_len(1);
    drafts.enumerate().map(run_one).collect()
}
