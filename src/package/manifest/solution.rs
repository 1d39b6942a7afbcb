//! A `[[solution]]` table of the manifest.

use crate::package::expected::Expected;
use crate::package::verdict::Verdict;
use serde::Deserialize;
use std::path::Path;
use toml::Spanned;

/// Says which parts of a package may be missing, because the command is about to write them.
#[derive(Clone, Copy, PartialEq)]
pub enum Declarations {
    /// Nothing may be missing.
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
    /// The declared verdict for each subtask. The span is empty if the file has no `expect`.
    #[serde(default = "no_verdicts")]
    pub expect: Spanned<Vec<Expected>>,
    /// The verdicts as the file has them. They differ from `expect` where that holds placeholders.
    #[serde(skip)]
    pub written: Vec<Expected>,
    /// True if a build may skip this solution when its compiler is missing.
    #[serde(default)]
    pub optional: bool,
    /// True if another solution has the same stem, as `sum.py` and `sum.c` do.
    #[serde(skip)]
    pub(super) shares_its_stem: bool,
}

fn no_verdicts() -> Spanned<Vec<Expected>> {
    Spanned::new(0..0, Vec::new())
}

impl Solution {
    pub(super) fn unlisted(source: &str) -> Solution {
        Solution {
            source: Spanned::new(0..0, source.into()),
            expect: no_verdicts(),
            written: Vec::new(),
            optional: false,
            shares_its_stem: false,
        }
    }

    /// Returns false for a solution that `Manifest::add_unlisted_solution` added.
    pub(super) fn is_listed(&self) -> bool {
        !self.source.span().is_empty()
    }

    /// Returns the stem of the source's name, with the extension if another solution has that stem.
    pub fn name(&self) -> String {
        match self.path().extension().filter(|_| self.shares_its_stem) {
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

    /// Replaces an `expect` of the wrong length by placeholders, until the verdicts are measured.
    /// An accepted solution stays accepted, and no other becomes so. A solution with no verdicts
    /// yet counts as accepted if it lies in a folder named `accepted`.
    pub(super) fn fill_in_placeholders(&mut self, subtasks: usize) {
        if self.written.len() == subtasks {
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
