//! A `[[solution]]` of the manifest.

use crate::package::expected::Expected;
use crate::package::verdict::Verdict;
use serde::Deserialize;
use std::path::Path;
use toml::Spanned;

/// Which parts of a package must be there already, and which the command is about to write.
#[derive(Clone, Copy, PartialEq)]
pub enum Declarations {
    Complete,
    /// An `expect` may lack verdicts.
    ToBeMeasured,
    /// An `expect` may lack verdicts, and the file that `plan` names is not read.
    ToBePlanned,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Solution {
    pub source: Spanned<String>,
    /// One verdict for each subtask. Its span is empty where the file has none.
    #[serde(default = "no_verdicts")]
    pub expect: Spanned<Vec<Expected>>,
    /// `expect` as the file has it, before any gaps were filled.
    #[serde(skip)]
    pub written: Vec<Expected>,
    /// Skipped with a notice where its compiler is missing.
    #[serde(default)]
    pub optional: bool,
    /// Whether another solution has the same stem, as `sum.py` and `sum.c` do.
    #[serde(skip)]
    pub(super) has_namesake: bool,
}

fn no_verdicts() -> Spanned<Vec<Expected>> {
    Spanned::new(0..0, Vec::new())
}

impl Solution {
    /// The stem of its file. The extension is added where the stem alone would not tell which.
    pub fn name(&self) -> String {
        match self.path().extension().filter(|_| self.has_namesake) {
            Some(extension) => format!("{}.{}", self.stem(), extension.display()),
            None => self.stem(),
        }
    }

    pub(super) fn stem(&self) -> String {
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
        verdicts.iter().all(Expected::is_accepted)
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
        *self.expect.get_mut() = vec![verdict.into(); subtasks];
    }
}
