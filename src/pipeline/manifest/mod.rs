//! `subtasks.toml`. Values keep their place in the file, so that every mistake is told with its line.

mod check;
mod condition;
pub mod edit;

pub use self::condition::{Condition, Facts};

use super::judge::Verdict;
use super::programs::Languages;
use super::text;
use anyhow::{Context, Result, anyhow};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use std::collections::BTreeMap;
use std::fmt::Display;
use std::path::Path;
use toml::Spanned;

pub const FILE: &str = "subtasks.toml";
const FORMAT: i64 = 1;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Manifest {
    #[serde(skip)]
    text: String,
    #[serde(rename = "format")]
    _format: i64,
    #[serde(default)]
    pub seed: u64,
    pub problem: Problem,
    pub limits: Limits,
    pub validator: Validator,
    pub checker: Option<Checker>,
    #[serde(default)]
    pub generators: BTreeMap<String, Spanned<String>>,
    #[serde(default)]
    pub languages: Languages,
    #[serde(rename = "subtask")]
    pub subtasks: Vec<Subtask>,
    #[serde(rename = "solution")]
    pub solutions: Vec<Solution>,
    #[serde(rename = "test")]
    pub tests: Vec<Entry>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Problem {
    pub short_name: Spanned<String>,
    pub title: String,
    /// The contest that the problem comes from.
    pub credit: Option<String>,
    /// Both as the Kattis formats define them.
    pub license: Option<String>,
    pub rights_owner: Option<String>,
    /// Means nothing to the pipeline; the command line uses it to offer what it knows of a problem.
    pub kind: Option<Spanned<String>>,
    /// Folders of code that programs reach through the crate, where no `mod` line shows it.
    #[serde(default)]
    pub shared: Vec<Spanned<String>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Limits {
    time_ms: Spanned<u64>,
    memory_mib: Spanned<u64>,
    input_kib: Option<Spanned<u64>>,
    output_kib: Option<Spanned<u64>>,
    /// Holds for every test.
    #[serde(default)]
    pub input: Condition,
}

impl Limits {
    pub fn time_ms(&self) -> u64 {
        *self.time_ms.get_ref()
    }

    pub fn seconds(&self) -> f64 {
        self.time_ms() as f64 / 1000.0
    }

    pub fn memory_mib(&self) -> u64 {
        *self.memory_mib.get_ref()
    }

    pub fn input_bytes(&self) -> usize {
        bytes(&self.input_kib)
    }

    pub fn output_bytes(&self) -> usize {
        bytes(&self.output_kib)
    }
}

fn bytes(kib: &Option<Spanned<u64>>) -> usize {
    kib.as_ref().map_or(1024, |kib| *kib.get_ref() as usize) << 10
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Validator {
    pub source: Spanned<String>,
    /// The same validator with Kattis's exit codes.
    pub kattis: Option<Spanned<String>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Checker {
    pub source: Spanned<String>,
    /// A judge's own comparison of tokens may stand in for it.
    #[serde(default)]
    pub tokens_suffice: bool,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Subtask {
    id: Spanned<u32>,
    points: Spanned<u32>,
    #[serde(default)]
    pub condition: Condition,
    /// Each must be met by some test of the subtask.
    #[serde(default)]
    pub reach: Vec<Condition>,
}

impl Subtask {
    pub fn id(&self) -> u32 {
        *self.id.get_ref()
    }

    pub fn points(&self) -> u32 {
        *self.points.get_ref()
    }
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Solution {
    pub source: Spanned<String>,
    /// One verdict for each subtask.
    pub expect: Spanned<Vec<Verdict>>,
    /// Skipped with a notice where its compiler is missing.
    #[serde(default)]
    pub optional: bool,
}

impl Solution {
    pub fn name(&self) -> String {
        Path::new(self.source.get_ref()).file_stem().unwrap_or_default().to_string_lossy().replace('_', "-")
    }

    pub fn is_accepted(&self) -> bool {
        self.expect.get_ref().iter().all(|&verdict| verdict == Verdict::Ac)
    }
}

/// An entry of the test plan: a fixed `file`, or a command to `generate` it.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Entry {
    pub why: Spanned<String>,
    pub file: Option<Spanned<String>>,
    pub generate: Option<Spanned<String>>,
    pub count: Option<Spanned<usize>>,
    #[serde(default)]
    pub sample: bool,
    /// An answer known from elsewhere, which the reference must match.
    pub answer: Option<String>,
    /// Chosen by a search, which may replace it.
    #[serde(default)]
    pub planned: bool,
}

impl Entry {
    /// The generator's name and its arguments; empty for a fixed file.
    pub fn words(&self) -> Vec<String> {
        self.generate.as_ref().and_then(|command| shlex::split(command.get_ref())).unwrap_or_default()
    }

    pub fn count(&self) -> usize {
        self.count.as_ref().map_or(1, |count| *count.get_ref())
    }
}

/// Reads TOML; a mistake is told as `NAME:LINE: what`.
pub fn parse_toml<T: DeserializeOwned>(name: &str, text: &str) -> Result<T> {
    toml::from_str(text)
        .map_err(|error| mistake(name, text, error.span().map_or(0, |span| span.start), error.message()))
}

fn mistake(name: &str, text: &str, offset: usize, what: impl Display) -> anyhow::Error {
    let line = text::line_of(text.as_bytes(), offset);
    let shown = text::excerpt(text.lines().nth(line - 1).unwrap_or_default().as_bytes(), 160);
    anyhow!("{name}:{line}: {what}\n  line {line} | {shown}")
}

impl Manifest {
    pub fn parse(bytes: &[u8]) -> Result<Manifest> {
        #[derive(Deserialize)]
        struct Version {
            format: Spanned<i64>,
        }
        let text = text::normalise(bytes).context(FILE)?;
        // A newer format will have keys that are unknown here, and the version explains them all.
        let Version { format } = parse_toml(FILE, &text)?;
        if *format.get_ref() != FORMAT {
            let what = format!("this is format {format}, and this dab reads format {FORMAT}");
            return Err(mistake(FILE, &text, format.span().start, what));
        }
        let mut manifest: Manifest = parse_toml(FILE, &text)?;
        manifest.text = text;
        manifest.check()?;
        Ok(manifest)
    }

    /// An error about one value of the file.
    pub fn mistake<T>(&self, value: &Spanned<T>, what: impl Display) -> anyhow::Error {
        mistake(FILE, &self.text, value.span().start, what)
    }

    pub fn line<T>(&self, value: &Spanned<T>) -> usize {
        text::line_of(self.text.as_bytes(), value.span().start)
    }

    pub fn subtask(&self, id: u32) -> Result<&Subtask> {
        let found = self.subtasks.iter().find(|subtask| subtask.id() == id);
        found.with_context(|| format!("there is no subtask {id}: {FILE} has 1 to {}", self.subtasks.len()))
    }

    pub fn subtasks_of(&self, facts: &Facts) -> Vec<u32> {
        self.subtasks.iter().filter(|subtask| subtask.condition.holds(facts)).map(Subtask::id).collect()
    }

    /// The first accepted solution, which gives the answers.
    pub fn reference(&self) -> Option<&Solution> {
        self.solutions.iter().find(|solution| solution.is_accepted() && !solution.optional)
    }

    /// The points for one verdict on each subtask.
    pub fn score(&self, verdicts: &[Verdict]) -> u32 {
        self.subtasks
            .iter()
            .zip(verdicts)
            .filter(|(_, verdict)| **verdict == Verdict::Ac)
            .map(|(subtask, _)| subtask.points())
            .sum()
    }

    /// The sources of the programs that a build runs.
    pub fn programs(&self) -> impl Iterator<Item = &Spanned<String>> {
        let tools = [&self.validator.source].into_iter().chain(self.checker.iter().map(|checker| &checker.source));
        tools.chain(self.generators.values()).chain(self.solutions.iter().map(|solution| &solution.source))
    }
}

#[cfg(test)]
mod tests;
