//! Runs one stage on every test, in parallel. A changed limit breaks many entries of the plan at once,
//! so a stage can go on after a failure, and all are told together.

use crate::pipeline::console;
use crate::pipeline::finding::{Finding, finding};
use crate::pipeline::generate::GeneratorCall;
use crate::pipeline::manifest::{Entry, FILE, Manifest};
use crate::pipeline::test::Test;
use anyhow::{Error, Result};
use rayon::prelude::*;
use std::collections::BTreeMap;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::{Duration, Instant};

/// A failure that takes this long ends the stage: the program may hang on every test.
const SLOW_FAILURE: Duration = Duration::from_secs(8);

/// A test on its way through the stages.
pub struct Draft<'a> {
    pub test: Test,
    pub manifest: &'a Manifest,
    pub entry: &'a Entry,
    /// The same for all copies of an entry, and rising with the tests' numbers.
    pub entry_index: usize,
    pub call: Option<GeneratorCall>,
}

impl Draft<'_> {
    pub fn label(&self) -> String {
        let Test { name, origin, .. } = &self.test;
        let line = self.manifest.line(&self.entry.why);
        format!("test {name} ({origin}; {FILE}:{line})")
    }
}

/// The error, if any, is that of the first test.
pub fn until_failure(
    name: &'static str,
    drafts: &mut [Draft],
    work: impl Fn(&mut Draft) -> Result<()> + Sync,
) -> Result<()> {
    let results = run(name, drafts, work, |_| true);
    results.into_iter().flatten().collect()
}

/// `None` for a test that was not tried, since an earlier one failed: a copy of the same entry, or
/// any test whose failure was slow or `is_final`.
fn run(
    name: &'static str,
    drafts: &mut [Draft],
    work: impl Fn(&mut Draft) -> Result<()> + Sync,
    is_final: fn(&Error) -> bool,
) -> Vec<Option<Result<()>>> {
    let bar = console::progress(name, drafts.len());
    let never = || AtomicUsize::new(usize::MAX);
    let entries = drafts.last().map_or(0, |last| last.entry_index + 1);
    let (end, entry_ends) = (never(), Vec::from_iter((0..entries).map(|_| never())));
    let attempt = |(index, draft): (usize, &mut Draft)| {
        bar.inc(1);
        let entry_end = &entry_ends[draft.entry_index];
        if index > end.load(Relaxed).min(entry_end.load(Relaxed)) {
            return None;
        }
        let started = Instant::now();
        Some(work(draft).inspect_err(|error| {
            let ends_all = is_final(error) || started.elapsed() > SLOW_FAILURE;
            if ends_all { &end } else { entry_end }.fetch_min(index, Relaxed);
        }))
    };
    let drafts = drafts.par_iter_mut().with_max_len(1);
    drafts.enumerate().map(attempt).collect()
}

/// The first failure of each entry, by `entry_index`.
#[derive(Default)]
pub struct Failures(BTreeMap<usize, Error>);

impl Failures {
    /// Leaves the drafts that passed. An error that is no `Finding` is not about one test, and is
    /// returned at once.
    pub fn stage(
        &mut self,
        name: &'static str,
        drafts: &mut Vec<Draft>,
        work: impl Fn(&mut Draft) -> Result<()> + Sync,
    ) -> Result<()> {
        let results = run(name, drafts, work, |error| !error.is::<Finding>());
        for (draft, result) in std::mem::take(drafts).into_iter().zip(results) {
            match result {
                Some(Ok(())) => drafts.push(draft),
                Some(Err(error)) if error.is::<Finding>() => self.add(&draft, || error),
                Some(Err(error)) => return Err(error),
                None => {}
            }
        }
        Ok(())
    }

    pub fn add(&mut self, draft: &Draft, failure: impl FnOnce() -> Error) {
        self.0.entry(draft.entry_index).or_insert_with(failure);
    }

    /// A single failure is told whole; of several, each gets one line.
    pub fn tell(self) -> Result<()> {
        let entries = self.0.len();
        let mut failures = self.0.into_values();
        if entries <= 1 {
            return failures.next().map_or(Ok(()), Err);
        }
        let lines: String = failures.map(|failure| on_one_line(&failure)).collect();
        Err(finding!(
            "{entries} entries of the plan give no usable test:{lines}"
        ))
    }
}

fn on_one_line(failure: &Error) -> String {
    let message = format!("{failure:#}");
    let lines = message
        .lines()
        .map(str::trim)
        .filter(|line| !line.is_empty());
    format!("\n  {}", lines.take(3).collect::<Vec<_>>().join(" "))
}
