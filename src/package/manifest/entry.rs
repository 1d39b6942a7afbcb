//! A `[[test]]` table of the manifest or of the plan file.

use serde::Deserialize;
use std::sync::OnceLock;
use toml::Spanned;

/// An entry of the test plan. It has either a fixed `file`, or a command to `generate` its tests.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct TestEntry {
    pub why: Spanned<String>,
    pub file: Option<Spanned<String>>,
    pub generate: Option<Spanned<String>>,
    /// The number of tests that the command makes, each with a seed of its own.
    pub count: Option<Spanned<usize>>,
    /// The generator gets no seed if this is false.
    pub(super) seeded: Option<Spanned<bool>>,
    #[serde(default)]
    pub sample: bool,
    /// An answer known from elsewhere, which the reference must match.
    pub answer: Option<String>,
    /// True if the test is left out when another test has the same input.
    #[serde(default)]
    pub optional: bool,
    /// True if `dab plan` chose this entry, and so may replace it.
    #[serde(default)]
    pub planned: bool,
    /// True if the entry stands in the plan file, and not in the manifest.
    #[serde(skip)]
    pub(super) is_in_plan_file: bool,
    #[serde(skip)]
    words: OnceLock<Vec<String>>,
}

impl TestEntry {
    /// Splits the command into the generator's name and its arguments. A fixed file has no words.
    pub fn words(&self) -> &[String] {
        let split = || shlex::split(self.generate.as_ref()?.get_ref());
        self.words.get_or_init(|| split().unwrap_or_default())
    }

    pub fn is_seeded(&self) -> bool {
        self.seeded.as_ref().is_none_or(|seeded| *seeded.get_ref())
    }

    pub fn count(&self) -> usize {
        self.count.as_ref().map_or(1, |count| *count.get_ref())
    }
}
