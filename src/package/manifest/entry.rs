//! A `[[test]]` of the manifest.

use serde::Deserialize;
use std::sync::OnceLock;
use toml::Spanned;

/// An entry of the test plan: a fixed `file`, or a command to `generate` it.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Entry {
    pub why: Spanned<String>,
    pub file: Option<Spanned<String>>,
    pub generate: Option<Spanned<String>>,
    pub count: Option<Spanned<usize>>,
    /// False for a generator that must get no seed.
    pub(super) seeded: Option<Spanned<bool>>,
    #[serde(default)]
    pub sample: bool,
    /// An answer known from elsewhere, which the reference must match.
    pub answer: Option<String>,
    /// Chosen by a search, which may replace it.
    #[serde(default)]
    pub planned: bool,
    /// Whether it stands in the file that the key `plan` names, and not in the manifest.
    #[serde(skip)]
    pub(super) is_in_plan_file: bool,
    #[serde(skip)]
    words: OnceLock<Vec<String>>,
}

impl Entry {
    /// The generator's name and its arguments; empty for a fixed file.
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
