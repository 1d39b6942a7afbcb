//! Runs one stage on every test, in parallel. A changed limit breaks many entries of the plan at
//! once, so a stage can go on after a failure, and all are told together.

use crate::package::manifest::{Entry, Manifest};
use crate::package::test::Test;
use crate::pipeline::generate::GeneratorCall;
use crate::support::finding::{Finding, finding};
use crate::support::{console, text};
use anyhow::{Error, Result};
use rayon::prelude::*;
use std::collections::BTreeMap;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::{Duration, Instant};

/// A failure that takes this long ends the stage: the program may hang on every test.
const SLOW_FAILURE: Duration = Duration::from_secs(8);
const MANY: usize = 4;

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
        let place = self.manifest.place_of(self.entry);
        format!("test {name} ({origin}; {place})")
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
pub struct Failures(BTreeMap<usize, Failure>);

struct Failure {
    error: Error,
    /// The error on one line, without the test's label.
    reason: String,
    label: String,
    /// The entry as the manifest has it.
    entry: String,
}

impl Failure {
    fn of(draft: &Draft, error: Error) -> Failure {
        let (label, message) = (draft.label(), format!("{error:#}"));
        let lines = message.strip_prefix(&label).unwrap_or(&message).lines();
        let lines = lines.filter(|line| !line.trim().is_empty()).take(3);
        let Draft { test, entry, .. } = draft;
        let written = text::join(entry.file.iter().chain(&entry.generate), "");
        let place = draft.manifest.place_of(entry);
        Failure {
            error,
            reason: text::join(lines, " "),
            label,
            entry: format!("{place}: test {}: {written}", test.name),
        }
    }
}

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

    pub fn add(&mut self, draft: &Draft, error: impl FnOnce() -> Error) {
        let failure = || Failure::of(draft, error());
        self.0.entry(draft.entry_index).or_insert_with(failure);
    }

    /// A single failure is told whole; of several, each gets one line.
    pub fn tell(mut self) -> Result<()> {
        let entries = self.0.len();
        if entries <= 1 {
            return self
                .0
                .pop_first()
                .map_or(Ok(()), |(_, only)| Err(only.error));
        }
        let mut by_reason: BTreeMap<&str, Vec<&Failure>> = BTreeMap::new();
        for failure in self.0.values() {
            by_reason.entry(&failure.reason).or_default().push(failure);
        }
        let mut groups = Vec::from_iter(by_reason.into_values());
        groups.sort_by_key(|group| &group[0].label);
        let lines = text::join(groups.iter().flat_map(|group| lines_of(group)), "\n  ");
        Err(finding!(
            "{entries} entries of the plan give no usable test:\n  {lines}"
        ))
    }
}

/// A reason that many share stands once, above them.
fn lines_of(group: &[&Failure]) -> Vec<String> {
    if group.len() < MANY {
        let line = |failure: &&Failure| format!("{}{}", failure.label, failure.reason);
        return group.iter().map(line).collect();
    }
    let heading = format!("each of these {}{}", group.len(), group[0].reason);
    let entries = group.iter().map(|failure| format!("  {}", failure.entry));
    [heading].into_iter().chain(entries).collect()
}
