//! `subtasks.toml`. Values keep their place in the file, so that every mistake is told with its line.

mod check;
mod condition;
pub mod edit;
mod languages;

pub use self::condition::Condition;
pub use self::languages::{Language, Languages};

use super::test::Facts;
use super::text;
use super::toml_file::{mistake, parse_toml};
use super::verdict::Verdict;
use anyhow::{Context, Result};
use serde::Deserialize;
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
    #[serde(default)]
    pub conventions: Conventions,
    pub problem: ProblemInfo,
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

/// How generators and the validator are called.
#[derive(Clone, Copy, Default, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Conventions {
    #[default]
    Dab,
    Testlib,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ProblemInfo {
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
    /// What a testlib validator calls it.
    group: Option<Spanned<String>>,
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

    /// For a testlib validator's `--group`.
    pub fn group(&self) -> String {
        self.group
            .as_ref()
            .map_or(self.id().to_string(), ToString::to_string)
    }

    /// The fact that is 0 when a testlib validator refuses an input for this subtask.
    pub fn group_fact(&self) -> String {
        format!("--group {}", self.group())
    }

    /// Why an input with these facts is not in the subtask, if it is not.
    pub fn breach(&self, facts: &Facts) -> Option<String> {
        match facts.get(&self.group_fact()) {
            Some(0) => Some(format!(
                "the validator refuses it with {}",
                self.group_fact()
            )),
            _ => self.condition.breach(facts),
        }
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
        Path::new(self.source.get_ref())
            .file_stem()
            .unwrap_or_default()
            .to_string_lossy()
            .replace('_', "-")
    }

    fn can_give_answers(&self) -> bool {
        self.is_accepted() && !self.optional
    }

    pub fn is_accepted(&self) -> bool {
        self.expect
            .get_ref()
            .iter()
            .all(|&verdict| verdict == Verdict::Ac)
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
    /// False for a generator that must get no seed.
    seeded: Option<Spanned<bool>>,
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
        self.generate
            .as_ref()
            .and_then(|command| shlex::split(command.get_ref()))
            .unwrap_or_default()
    }

    pub fn is_seeded(&self) -> bool {
        self.seeded.as_ref().is_none_or(|seeded| *seeded.get_ref())
    }

    pub fn count(&self) -> usize {
        self.count.as_ref().map_or(1, |count| *count.get_ref())
    }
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
        found.with_context(|| {
            format!(
                "there is no subtask {id}: {FILE} has 1 to {}",
                self.subtasks.len()
            )
        })
    }

    pub fn subtasks_of(&self, facts: &Facts) -> Vec<u32> {
        self.subtasks
            .iter()
            .filter(|subtask| subtask.breach(facts).is_none())
            .map(Subtask::id)
            .collect()
    }

    /// The variables that tell a generator or a validator the limits and the subtasks' conditions.
    pub fn environment(&self) -> Vec<(String, String)> {
        let conditions = self
            .subtasks
            .iter()
            .map(|subtask| subtask.condition.words().join(" "));
        vec![
            ("DAB_LIMITS".into(), self.limits.input.words().join(" ")),
            ("DAB_SUBTASKS".into(), text::join(conditions, ";")),
        ]
    }

    /// The first accepted solution, which gives the answers.
    pub fn reference(&self) -> &Solution {
        let reference = self
            .solutions
            .iter()
            .find(|solution| solution.can_give_answers());
        reference.expect("the manifest was checked")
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

    /// The sources of the programs that decide about any input: validator, reference and checker.
    pub fn jury(&self) -> impl Iterator<Item = &Spanned<String>> {
        let checker = self.checker.iter().map(|checker| &checker.source);
        [&self.validator.source, &self.reference().source]
            .into_iter()
            .chain(checker)
    }

    /// The sources of the programs that a build runs.
    pub fn programs(&self) -> impl Iterator<Item = &Spanned<String>> {
        let tools = [&self.validator.source]
            .into_iter()
            .chain(self.checker.iter().map(|checker| &checker.source));
        tools
            .chain(self.generators.values())
            .chain(self.solutions.iter().map(|solution| &solution.source))
    }
}

#[cfg(test)]
mod tests;
