//! `subtasks.toml`. Values keep their place in the file, so that a mistake is told with its line.

mod check;
mod condition;
pub mod edit;
mod entry;
mod plan_file;
mod solution;
mod verdict_list;

pub use self::condition::Condition;
pub use self::entry::Entry;
pub use self::solution::{Declarations, Solution};
use crate::toolchain::Languages;

use super::test::Facts;
use super::verdict::Verdict;
use crate::support::files;
use crate::support::text;
use crate::support::toml_file::{mistake, parse_toml};
use anyhow::{Context, Result};
use serde::Deserialize;
use std::collections::BTreeMap;
use std::fmt::Display;
use std::path::Path;
use std::sync::OnceLock;
use toml::Spanned;

pub const FILE: &str = "subtasks.toml";
const FORMAT: i64 = 1;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Manifest {
    #[serde(skip)]
    text: String,
    #[serde(skip)]
    plan_text: String,
    #[serde(skip)]
    environment: OnceLock<Vec<(String, String)>>,
    #[serde(rename = "format")]
    _format: i64,
    #[serde(default)]
    pub seed: u64,
    /// The file with the tests that `dab plan` chose.
    pub plan: Option<Spanned<String>>,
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
        let name = self.group.as_ref();
        name.map_or(self.id().to_string(), ToString::to_string)
    }

    /// The fact that is 0 when a testlib validator refuses an input for this subtask.
    pub fn group_fact(&self) -> String {
        format!("--group {}", self.group())
    }

    /// Why an input with these facts is not in the subtask, if it is not.
    pub fn breach(&self, facts: &Facts) -> Option<String> {
        let group = self.group_fact();
        match facts.get(&group) {
            Some(0) => Some(format!("the validator refuses it with {group}")),
            _ => self.condition.breach(facts),
        }
    }
}

/// A newer format will have keys that are unknown here, so the version is checked before the rest.
fn check_format(name: &str, text: &str, known: i64) -> Result<()> {
    #[derive(Deserialize)]
    struct Version {
        format: Spanned<i64>,
    }
    let Version { format } = parse_toml(name, text)?;
    if *format.get_ref() != known {
        let what = format!("this is format {format}, and this dab reads format {known}");
        return Err(mistake(name, text, format.span().start, what));
    }
    Ok(())
}

impl Manifest {
    /// Reads the manifest of the package in `root`, with the entries of its plan file.
    pub fn read(root: &Path, declarations: Declarations) -> Result<Manifest> {
        let bytes = files::read(&root.join(FILE), files::MAX_TEXT)?;
        let mut manifest = Manifest::parse_with(&bytes, declarations)?;
        if declarations != Declarations::ToBePlanned {
            manifest.read_plan_file(root)?;
        }
        Ok(manifest)
    }

    /// Reads the manifest alone, without the entries of its plan file.
    pub fn parse(bytes: &[u8]) -> Result<Manifest> {
        Manifest::parse_with(bytes, Declarations::Complete)
    }

    pub fn parse_with(bytes: &[u8], declarations: Declarations) -> Result<Manifest> {
        let text = text::normalise(bytes).context(FILE)?;
        check_format(FILE, &text, FORMAT)?;
        let mut manifest: Manifest = parse_toml(FILE, &text)?;
        manifest.text = text;
        let stems: Vec<String> = manifest.solutions.iter().map(Solution::stem).collect();
        for (solution, stem) in manifest.solutions.iter_mut().zip(&stems) {
            solution.has_namesake = stems.iter().filter(|other| *other == stem).count() > 1;
            solution.prepare(declarations, manifest.subtasks.len());
        }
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
        let last = self.subtasks.len();
        found.with_context(|| format!("there is no subtask {id}: {FILE} has 1 to {last}"))
    }

    pub fn subtasks_of(&self, facts: &Facts) -> Vec<u32> {
        self.subtasks
            .iter()
            .filter(|subtask| subtask.breach(facts).is_none())
            .map(Subtask::id)
            .collect()
    }

    /// The variables that tell a generator or a validator the limits and the subtasks' conditions.
    pub fn environment(&self) -> &[(String, String)] {
        self.environment.get_or_init(|| {
            let words = |subtask: &Subtask| subtask.condition.words().join(" ");
            let conditions = self.subtasks.iter().map(words);
            vec![
                ("DAB_LIMITS".into(), self.limits.input.words().join(" ")),
                ("DAB_SUBTASKS".into(), text::join(conditions, ";")),
            ]
        })
    }

    /// The first accepted solution, which gives the answers.
    pub fn reference(&self) -> &Solution {
        let mut solutions = self.solutions.iter();
        let reference = solutions.find(|solution| solution.can_give_answers());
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

    /// The points that a solution's `expect` promises.
    pub fn declared_score(&self, solution: &Solution) -> u32 {
        let declared = self.subtasks.iter().zip(solution.expect.get_ref());
        let passed = declared.filter(|(_, expected)| expected.is_accepted());
        passed.map(|(subtask, _)| subtask.points()).sum()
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
        let checker = self.checker.iter().map(|checker| &checker.source);
        let solutions = self.solutions.iter().map(|solution| &solution.source);
        let tools = [&self.validator.source].into_iter().chain(checker);
        tools.chain(self.generators.values()).chain(solutions)
    }
}

#[cfg(test)]
mod tests;
