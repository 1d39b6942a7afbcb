//! A `[[solution]]` of the manifest.

use crate::pipeline::verdict::Verdict;
use serde::Deserialize;
use std::path::Path;
use toml::Spanned;

/// Whether each `expect` must have a verdict for each subtask.
#[derive(Clone, Copy, PartialEq)]
pub enum Declarations {
    Complete,
    ToBeMeasured,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Solution {
    pub source: Spanned<String>,
    /// One verdict for each subtask. Its span is empty where the file has none.
    #[serde(default = "no_verdicts")]
    pub expect: Spanned<Vec<Verdict>>,
    /// `expect` as the file has it, before any gaps were filled.
    #[serde(skip)]
    pub written: Vec<Verdict>,
    /// Skipped with a notice where its compiler is missing.
    #[serde(default)]
    pub optional: bool,
}

fn no_verdicts() -> Spanned<Vec<Verdict>> {
    Spanned::new(0..0, Vec::new())
}

impl Solution {
    pub fn name(&self) -> String {
        let stem = self.path().file_stem().unwrap_or_default();
        stem.to_string_lossy().replace('_', "-")
    }

    fn path(&self) -> &Path {
        Path::new(self.source.get_ref())
    }

    pub(super) fn can_give_answers(&self) -> bool {
        self.is_accepted() && !self.optional
    }

    pub fn is_accepted(&self) -> bool {
        let verdicts = self.expect.get_ref();
        verdicts.iter().all(|&verdict| verdict == Verdict::Ac)
    }

    /// Verdicts that are to be measured get stand-ins. An accepted solution stays accepted, and no
    /// other becomes so. One with no verdicts yet is accepted if its folder is named `accepted`.
    pub(super) fn prepare(&mut self, declarations: Declarations, subtasks: usize) {
        self.written = self.expect.get_ref().clone();
        if declarations == Declarations::Complete || self.written.len() == subtasks {
            return;
        }
        let is_accepted = match self.written.is_empty() {
            true => self.path().iter().any(|part| part == "accepted"),
            false => self.is_accepted(),
        };
        let verdict = if is_accepted {
            Verdict::Ac
        } else {
            Verdict::Wa
        };
        *self.expect.get_mut() = vec![verdict; subtasks];
    }
}
