//! The manifest, `subtasks.toml`, which holds a problem's limits, subtasks, programs and tests.
//!
//! Serde reads the file into the types below. Values are `Spanned`, which means that they remember
//! their position in the file, so that an error can show the line. `check` enforces the rules that
//! the types cannot state, and `edit` changes the file without disturbing its layout.

mod check;
mod condition;
pub mod edit;
mod entry;
mod plan_file;
mod solution;
mod verdict_list;

pub use self::condition::Condition;
pub use self::entry::TestEntry;
pub use self::plan_file::PLAN_AGAIN;
pub use self::solution::{Declarations, Solution};

use super::test::Facts;
use super::verdict::Verdict;
use crate::support::files;
use crate::support::text;
use crate::support::toml_file::{mistake, parse_toml};
use crate::toolchain::Languages;
use anyhow::{Context, Result, bail};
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
    /// The text of the file, which error messages quote.
    #[serde(skip)]
    text: String,
    /// The text of the plan file, or nothing if there is none.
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
    pub problem: ProblemTable,
    pub limits: LimitsTable,
    pub validator: ValidatorTable,
    pub checker: Option<CheckerTable>,
    /// Maps the name by which tests call a generator to its source.
    #[serde(default)]
    pub generators: BTreeMap<String, Spanned<String>>,
    #[serde(default)]
    pub languages: Languages,
    #[serde(rename = "subtask")]
    pub subtasks: Vec<Subtask>,
    #[serde(rename = "solution")]
    pub solutions: Vec<Solution>,
    #[serde(rename = "test")]
    pub tests: Vec<TestEntry>,
}

/// Selects the arguments and exit codes that the generators and the validator use.
#[derive(Clone, Copy, Default, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Conventions {
    #[default]
    Dab,
    Testlib,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ProblemTable {
    pub short_name: Spanned<String>,
    pub title: String,
    /// The contest that the problem comes from.
    pub credit: Option<String>,
    /// The licence, in the words of the Kattis formats.
    pub license: Option<String>,
    /// The owner of the rights, which the Kattis formats ask for.
    pub rights_owner: Option<String>,
    /// Names a problem for which `dab` has tools of its own. The command line turns them on.
    pub kind: Option<Spanned<String>>,
    /// The folders that are searched for headers and modules. Their sources count as used.
    #[serde(default)]
    pub shared: Vec<Spanned<String>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct LimitsTable {
    time_ms: Spanned<u64>,
    memory_mib: Spanned<u64>,
    input_kib: Option<Spanned<u64>>,
    output_kib: Option<Spanned<u64>>,
    /// The condition that every test must meet.
    #[serde(default)]
    pub input: Condition,
}

impl LimitsTable {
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
        size_limit_in_bytes(&self.input_kib)
    }

    pub fn output_bytes(&self) -> usize {
        size_limit_in_bytes(&self.output_kib)
    }
}

/// Converts `input_kib` or `output_kib` to bytes. Both default to 1 MiB.
fn size_limit_in_bytes(kib: &Option<Spanned<u64>>) -> usize {
    kib.as_ref().map_or(1024, |kib| *kib.get_ref() as usize) << 10
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ValidatorTable {
    pub source: Spanned<String>,
    /// The source of the same validator with Kattis's exit codes.
    pub kattis: Option<Spanned<String>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct CheckerTable {
    pub source: Spanned<String>,
    /// True if a judge that cannot run this checker may compare tokens instead.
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
    /// The name by which a testlib validator knows this subtask.
    group: Option<Spanned<String>>,
    /// The bounds. Some test of the subtask must meet each of these conditions.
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

    /// Returns the value of a testlib validator's `--group` for this subtask.
    pub fn group(&self) -> String {
        let name = self.group.as_ref();
        name.map_or(self.id().to_string(), ToString::to_string)
    }

    /// Names the fact that is 0 when a testlib validator refuses an input for this subtask.
    pub fn group_fact(&self) -> String {
        format!("--group {}", self.group())
    }

    /// Says why an input with these facts is not in the subtask. Returns `None` if it is in it.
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
        for solution in &mut manifest.solutions {
            solution.written = solution.expect.get_ref().clone();
            if declarations != Declarations::Complete {
                solution.fill_in_placeholders(manifest.subtasks.len());
            }
        }
        manifest.mark_shared_stems();
        manifest.check()?;
        Ok(manifest)
    }

    /// Adds a solution that the file does not list, so that a build can measure its verdicts.
    /// `edit::declare` writes it into the file.
    pub fn add_unlisted_solution(&mut self, source: &str) -> Result<()> {
        let mut solution = Solution::unlisted(source);
        solution.fill_in_placeholders(self.subtasks.len());
        self.solutions.push(solution);
        self.mark_shared_stems();
        let (new, others) = self.solutions.split_last().expect("one was just added");
        match others.iter().find(|other| other.name() == new.name()) {
            Some(other) => bail!("{source} has the same name as {}; rename one", other.source),
            None => Ok(()),
        }
    }

    fn mark_shared_stems(&mut self) {
        let stems: Vec<String> = self.solutions.iter().map(Solution::stem).collect();
        for (solution, stem) in self.solutions.iter_mut().zip(&stems) {
            solution.shares_its_stem = stems.iter().filter(|other| *other == stem).count() > 1;
        }
    }

    /// Makes an error about one value of the file, which quotes its line.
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

    /// Returns the ids of the subtasks to which an input with these facts belongs.
    pub fn subtasks_of(&self, facts: &Facts) -> Vec<u32> {
        self.subtasks
            .iter()
            .filter(|subtask| subtask.breach(facts).is_none())
            .map(Subtask::id)
            .collect()
    }

    /// Returns the environment variables that tell a generator or a validator the limits and the
    /// subtasks' conditions.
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

    /// Returns the first accepted solution, which gives the answers.
    pub fn reference(&self) -> &Solution {
        let mut solutions = self.solutions.iter();
        let reference = solutions.find(|solution| solution.can_give_answers());
        reference.expect("the manifest was checked")
    }

    /// Lists each test of the plan as its entry, and its index among that entry's copies.
    pub fn copies(&self) -> impl Iterator<Item = (&TestEntry, usize)> {
        let entries = self.tests.iter();
        entries.flat_map(|entry| (0..entry.count()).map(move |copy| (entry, copy)))
    }

    /// Adds up the points of a solution, given its verdict on each subtask.
    pub fn score(&self, verdicts: &[Verdict]) -> u32 {
        self.subtasks
            .iter()
            .zip(verdicts)
            .filter(|(_, verdict)| **verdict == Verdict::Ac)
            .map(|(subtask, _)| subtask.points())
            .sum()
    }

    /// Adds up the points that a solution's `expect` promises.
    pub fn declared_score(&self, solution: &Solution) -> u32 {
        let declared = self.subtasks.iter().zip(solution.expect.get_ref());
        let passed = declared.filter(|(_, expected)| expected.is_accepted());
        passed.map(|(subtask, _)| subtask.points()).sum()
    }

    /// Lists the sources of the validator, the reference and the checker.
    pub fn jury(&self) -> impl Iterator<Item = &Spanned<String>> {
        let checker = self.checker.iter().map(|checker| &checker.source);
        [&self.validator.source, &self.reference().source]
            .into_iter()
            .chain(checker)
    }

    /// Lists the sources of all programs that a build runs.
    pub fn programs(&self) -> impl Iterator<Item = &Spanned<String>> {
        let checker = self.checker.iter().map(|checker| &checker.source);
        let solutions = self.solutions.iter().map(|solution| &solution.source);
        let tools = [&self.validator.source].into_iter().chain(checker);
        tools.chain(self.generators.values()).chain(solutions)
    }
}

#[cfg(test)]
mod tests;
