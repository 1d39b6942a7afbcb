//! Gives the value of each `{{placeholder}}`, so that a statement cannot drift from the package.

use super::document::{SampleText, Samples};
use super::{pieces, quote};
use crate::package::Package;
use crate::package::manifest::{Condition, Subtask};
use crate::package::problem::{Problem, SolutionText};
use crate::package::test::Test;
use crate::support::blob::Blob;
use crate::support::text::{self, escape_markdown as escape};
use crate::support::{console, files};
use anyhow::{Context, Result};
use serde::Deserialize;
use std::collections::BTreeMap;
use toml::Spanned;

/// The TOML between the `+++` lines at the top of a source.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Header {
    pub title: Spanned<String>,
    /// Translations of the words that `dab` writes itself, such as table headings.
    #[serde(default)]
    words: BTreeMap<String, String>,
    /// The name of each of the validator's facts, in Markdown.
    #[serde(default)]
    facts: BTreeMap<String, String>,
    /// A description in Markdown of what each group of a testlib validator requires.
    #[serde(default)]
    groups: BTreeMap<String, String>,
}

pub struct Placeholders<'a> {
    pub package: &'a Package,
    pub tests: &'a [Test],
    pub problem: &'a dyn Problem,
    pub header: &'a Header,
    pub file: &'a str,
}

impl Placeholders<'_> {
    /// Returns the Markdown that replaces a placeholder, which is given without its braces.
    pub fn fill(&self, placeholder: &str) -> Result<String> {
        let manifest = &self.package.manifest;
        let numbered = |prefix: &str| placeholder.strip_prefix(prefix)?.parse::<u32>().ok();
        if let Some(number) = numbered("answer ") {
            let sample = self.sample_tests().nth((number as usize).wrapping_sub(1));
            let sample = sample.with_context(|| format!("there is no sample {number}"))?;
            return Ok(escape(&sample.answer_text()));
        }
        if let Some(id) = numbered("condition ") {
            return self.constraints(manifest.subtask(id)?);
        }
        Ok(match placeholder {
            "seconds" => manifest.limits.seconds().to_string(),
            "memory_mib" => manifest.limits.memory_mib().to_string(),
            "credit" => {
                let credit = manifest.problem.credit.as_deref();
                escape(credit.context("[problem] has no `credit`")?)
            }
            "limits" => self.sentence(self.ranges(&manifest.limits.input)?),
            "subtasks" => self.subtask_table()?,
            "samples" => pieces::SAMPLES.into(),
            _ => {
                let passage = self.problem.passage(placeholder, &self.solutions()?);
                passage
                    .with_context(|| format!("there is no placeholder `{}`", quote(placeholder)))?
            }
        })
    }

    pub fn samples(&self) -> Result<Samples> {
        let labelled = |word: &str, number: usize, data: &Blob| {
            let text = String::from_utf8(data.read()?);
            let text = text.with_context(|| format!("sample {number} is not UTF-8"))?;
            anyhow::Ok(SampleText {
                label: format!("{word} {number}"),
                text: text.trim_end_matches('\n').into(),
            })
        };
        let mut pairs = Vec::new();
        for (test, number) in self.sample_tests().zip(1..) {
            pairs.push([
                labelled(self.word("input", "Input"), number, &test.input)?,
                labelled(self.word("output", "Output"), number, &test.answer)?,
            ]);
        }
        let heading = self.word("samples", "Samples").into();
        Ok(Samples { heading, pairs })
    }

    fn sample_tests(&self) -> impl Iterator<Item = &Test> {
        self.tests.iter().filter(|test| test.sample)
    }

    fn solutions(&self) -> Result<Vec<SolutionText>> {
        let manifest = &self.package.manifest;
        let mut solutions = Vec::new();
        for solution in &manifest.solutions {
            let path = solution.source.get_ref().clone();
            let bytes = files::read(&self.package.root.join(&path), 16 * files::MAX_TEXT)?;
            solutions.push(SolutionText {
                path,
                // An executable, or a source in a local code page, has no words to quote.
                text: text::normalise(&bytes).unwrap_or_default(),
                score: manifest.declared_score(solution),
            });
        }
        Ok(solutions)
    }

    /// Returns the header's translation of a word, or else the English word.
    fn word<'a>(&'a self, key: &str, english: &'a str) -> &'a str {
        self.header.words.get(key).map_or(english, String::as_str)
    }

    fn ranges(&self, condition: &Condition) -> Result<Vec<String>> {
        let mut parts = Vec::new();
        for (fact, range) in condition.ranges() {
            let name = self.header.facts.get(fact.get_ref()).with_context(|| {
                format!("the header's [facts] does not say what to call `{fact}`")
            })?;
            parts.push(range.describe(name, "≤"));
        }
        Ok(parts)
    }

    fn sentence(&self, parts: Vec<String>) -> String {
        match parts.is_empty() {
            true => self.word("none", "no further constraints").into(),
            false => parts.join(self.word("comma", ", ")),
        }
    }

    fn constraints(&self, subtask: &Subtask) -> Result<String> {
        let mut parts = self.ranges(&subtask.condition)?;
        parts.extend(self.group_constraint(subtask));
        Ok(self.sentence(parts))
    }

    /// Describes the subtask's testlib group. The rule is hidden in the validator's code, so the
    /// description must come from the header.
    fn group_constraint(&self, subtask: &Subtask) -> Option<String> {
        let group = subtask.group();
        if let Some(words) = self.header.groups.get(&group) {
            return Some(words.clone());
        }
        let is_refused_by_group_alone = |test: &Test| {
            subtask.condition.holds(&test.facts) && subtask.breach(&test.facts).is_some()
        };
        if !self.tests.iter().any(is_refused_by_group_alone) {
            return None;
        }
        console::notice(format_args!(
            "{} does not tell contestants what subtask {} requires: add {group:?} = \"...\" \
             under [groups] in its header",
            self.file,
            subtask.id()
        ));
        let words = self.word("group", "those of test group");
        Some(format!("{words} {}", escape(&group)))
    }

    fn subtask_table(&self) -> Result<String> {
        let mut table = format!(
            "| {} | {} | {} |\n|---|---|---|",
            self.word("subtask", "Subtask"),
            self.word("points", "Points"),
            self.word("condition", "Further constraints"),
        );
        for subtask in &self.package.manifest.subtasks {
            let constraints = self.constraints(subtask)?.replace('|', "\\|");
            let (id, points) = (subtask.id(), subtask.points());
            table += &format!("\n| {id} | {points} | {constraints} |");
        }
        Ok(table)
    }
}
