//! The file that the manifest's key `plan` names. It holds the tests that `dab plan` chose, so that
//! the manifest has only what people write.

use super::{FILE, Manifest, TestEntry};
use crate::support::toml_file::{mistake, parse_toml};
use crate::support::{files, text};
use anyhow::{Error, Result};
use serde::Deserialize;
use std::fmt::Display;
use std::path::Path;
use toml::Spanned;

pub(super) const FORMAT: i64 = 1;

/// The advice that ends a message about planned tests which do not fit the manifest.
pub const PLAN_AGAIN: &str =
    "if the limits have changed, run `dab plan --write`, and then `dab build --record`";

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct PlanFile {
    #[serde(rename = "format")]
    _format: i64,
    #[serde(default, rename = "test")]
    tests: Vec<TestEntry>,
}

impl Manifest {
    /// Appends the entries of the plan file, if the manifest names one, to its own.
    pub(super) fn read_plan_file(&mut self, root: &Path) -> Result<()> {
        let Some(name) = &self.plan else {
            return Ok(());
        };
        let path = root.join(name.get_ref());
        if !path.exists() {
            let what = format!("the file {name} does not exist; `dab plan --write` writes it");
            return Err(self.mistake(name, what));
        }
        self.plan_text = files::read_text(&path)?;
        super::check_format(name.get_ref(), &self.plan_text, FORMAT)?;
        let file: PlanFile = parse_toml(name.get_ref(), &self.plan_text)?;
        for mut entry in file.tests {
            entry.planned = true;
            entry.is_in_plan_file = true;
            self.tests.push(entry);
        }
        self.check_entries()
    }

    /// Returns whether some tests were chosen by `dab plan`, which can then choose them again.
    pub fn has_planned_tests(&self) -> bool {
        self.tests.iter().any(|entry| entry.planned)
    }

    /// Returns the name and the text of the file in which an entry stands.
    fn file_of(&self, entry: &TestEntry) -> (&str, &str) {
        match &self.plan {
            Some(name) if entry.is_in_plan_file => (name.get_ref(), &self.plan_text),
            _ => (FILE, &self.text),
        }
    }

    /// Says where an entry stands, as `FILE:LINE`.
    pub fn place_of(&self, entry: &TestEntry) -> String {
        let (name, text) = self.file_of(entry);
        let line = text::line_of(text.as_bytes(), entry.why.span().start);
        format!("{name}:{line}")
    }

    /// Makes an error about one value of an entry, which quotes its line.
    pub fn mistake_in_entry<T>(
        &self,
        entry: &TestEntry,
        value: &Spanned<T>,
        what: impl Display,
    ) -> Error {
        let (name, text) = self.file_of(entry);
        mistake(name, text, value.span().start, what)
    }
}
