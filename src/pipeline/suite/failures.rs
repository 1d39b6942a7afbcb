//! Collects the entries of the plan that give no usable test, and reports them in one error. A
//! changed limit breaks many entries at once, and the user should not meet them one by one.

use super::stage::{self, Draft};
use crate::package::manifest::PLAN_AGAIN;
use crate::pipeline::message::first_and_last_lines;
use crate::support::finding::{Finding, finding};
use crate::support::text;
use anyhow::{Error, Result};
use std::collections::BTreeMap;

/// When this many entries fail for the same reason, the reason is printed only once.
const MANY: usize = 4;

/// Holds the first failure of each entry, under the entry's `entry_index`.
#[derive(Default)]
pub struct Failures(BTreeMap<usize, Failure>);

struct Failure {
    error: Error,
    /// The test's label, with which the error begins.
    label: String,
    /// The rest of the error, shortened to one line.
    reason: String,
    /// The entry's line and command, as the manifest has them.
    entry: String,
    is_planned: bool,
}

impl Failure {
    fn of(draft: &Draft, error: Error) -> Failure {
        let (label, message) = (draft.label(), format!("{error:#}"));
        let rest = message.strip_prefix(&label).unwrap_or(&message);
        let gap = if rest.starts_with(':') { "" } else { " " };
        let Draft { test, entry, .. } = draft;
        let written = text::join(entry.file.iter().chain(&entry.generate), "");
        let place = draft.manifest.place_of(entry);
        Failure {
            error,
            reason: format!("{gap}{}", first_and_last_lines(rest)),
            label,
            entry: format!("{place}: test {}: {written}", test.name),
            is_planned: entry.planned,
        }
    }

    fn line(&self) -> String {
        format!("{}{}", self.label, self.reason)
    }
}

impl Failures {
    /// Runs a stage, records its failures, and leaves only the drafts that passed. An error that is
    /// not a `Finding` is not about one test, and is returned at once.
    pub fn run_stage(
        &mut self,
        name: &'static str,
        drafts: &mut Vec<Draft>,
        work: impl Fn(&mut Draft) -> Result<()> + Sync,
    ) -> Result<()> {
        let results = stage::run(name, drafts, work, |error| !error.is::<Finding>());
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

    /// Fails if any entry did. A single failure is reported in full, and several get a line each.
    /// Planned entries share one line, because nobody mends them one by one.
    pub fn into_result(self) -> Result<()> {
        let failures = Vec::from_iter(self.0.into_values());
        let (planned, written): (Vec<_>, Vec<_>) =
            failures.iter().partition(|failure| failure.is_planned);
        let mut message = match &failures[..] {
            [] => return Ok(()),
            [only] => format!("{:#}", only.error),
            _ => {
                let mut lines = lines_by_reason(&written);
                if let Some(first) = planned.first() {
                    let (number, line) = (planned.len(), first.line());
                    lines.push(format!("{number} that `dab plan` chose, such as {line}"));
                }
                let (number, lines) = (failures.len(), lines.join("\n  "));
                format!("{number} entries of the plan give no usable test:\n  {lines}")
            }
        };
        if !planned.is_empty() {
            message += &format!("\n{PLAN_AGAIN}");
        }
        Err(finding!("{message}"))
    }
}

/// Gives each failure a line. A reason that many share stands once, above their entries.
fn lines_by_reason(failures: &[&Failure]) -> Vec<String> {
    let mut by_reason: BTreeMap<&str, Vec<&Failure>> = BTreeMap::new();
    for failure in failures {
        by_reason.entry(&failure.reason).or_default().push(failure);
    }
    let mut groups = Vec::from_iter(by_reason.into_values());
    groups.sort_by_key(|group| &group[0].label);
    let mut lines = Vec::new();
    for group in groups {
        if group.len() < MANY {
            lines.extend(group.iter().map(|failure| failure.line()));
        } else {
            lines.push(format!("each of these {}{}", group.len(), group[0].reason));
            lines.extend(group.iter().map(|failure| format!("  {}", failure.entry)));
        }
    }
    lines
}
