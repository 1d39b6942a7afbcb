//! Statements and the editorial: Markdown sources whose numbers and figures are filled in from the
//! package, so that they cannot drift.

mod html;
mod tex;
mod typeset;
mod typst;

pub use self::typeset::Typesetter;

use super::manifest::{Condition, Manifest};
use super::package::Package;
use super::problem::{Problem, SolutionText};
use super::test::Test;
use super::text::escape_markdown as escape;
use super::toml_file::parse_toml;
use super::{files, text};
use crate::pipeline::picture::Picture;
use anyhow::{Context, Result, bail, ensure};
use pulldown_cmark::{Event, Options, Parser, Tag};
use serde::Deserialize;
use std::collections::BTreeMap;
use std::path::Path;

const FOLDER: &str = "statement";
const EDITORIAL: &str = "editorial";

/// The TOML between the `+++` lines at the top of a source.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Header {
    title: String,
    /// The language's words for what the pipeline writes itself.
    #[serde(default)]
    words: BTreeMap<String, String>,
    /// How to call each fact, in Markdown.
    #[serde(default)]
    facts: BTreeMap<String, String>,
}

pub struct Document {
    pub language: String,
    pub title: String,
    markdown: String,
    /// Where the samples stand in `markdown`; some judges add their own.
    samples: std::ops::Range<usize>,
    /// By the name after `figure:`.
    figures: BTreeMap<String, Picture>,
}

/// What documents are filled from.
pub struct Sources<'a> {
    pub package: &'a Package,
    pub tests: &'a [Test],
    pub problem: &'a dyn Problem,
}

impl Sources<'_> {
    /// One for each `statement/LANG.md`, English first.
    pub fn statements(&self) -> Result<Vec<Document>> {
        let mut statements = Vec::new();
        for path in files::list(&self.package.root.join(FOLDER))? {
            // Two letters, so that no other file here can reach contestants by mistake.
            let language = path
                .file_name()
                .and_then(|name| name.to_str()?.strip_suffix(".md"));
            if let Some(language) = language
                .filter(|name| name.len() == 2 && name.bytes().all(|b| b.is_ascii_lowercase()))
            {
                statements.push(self.read(&path, language)?);
            }
        }
        ensure!(
            !statements.is_empty(),
            "there is no statement, such as {FOLDER}/en.md"
        );
        statements.sort_by_key(|statement| statement.language != "en");
        Ok(statements)
    }

    pub fn editorial(&self) -> Result<Option<Document>> {
        let path = self
            .package
            .root
            .join(FOLDER)
            .join(EDITORIAL)
            .with_extension("md");
        path.exists().then(|| self.read(&path, "en")).transpose()
    }

    fn read(&self, path: &Path, language: &str) -> Result<Document> {
        let name = path.strip_prefix(&self.package.root)?.display().to_string();
        let text = files::read_text(path)?;
        let parts = text
            .trim_start()
            .strip_prefix("+++")
            .and_then(|rest| rest.split_once("\n+++"));
        let (header, mut rest) = parts.with_context(|| {
            format!("{name}:1: expected a header with a title between two `+++` lines")
        })?;
        let header: Header = parse_toml(&name, header)?;

        let (mut markdown, mut samples) = (String::new(), 0..0);
        while let Some((before, after)) = rest.split_once("{{") {
            let place = format!(
                "{name}:{}",
                super::text::line_of(text.as_bytes(), text.len() - after.len())
            );
            let (placeholder, after) = after
                .split_once("}}")
                .with_context(|| format!("{place}: `{{{{` is never closed"))?;
            markdown += before;
            let filling = self.fill(placeholder.trim(), &header).context(place)?;
            if placeholder.trim() == "samples" {
                samples = markdown.len()..markdown.len() + filling.len();
            }
            markdown += &filling;
            rest = after;
        }
        markdown += rest;

        let mut figures = BTreeMap::new();
        for event in events(&markdown) {
            if let Event::Start(Tag::Image { dest_url, .. }) = event {
                let Some(figure) = dest_url.strip_prefix("figure:") else {
                    bail!(
                        "{name}: cannot include `{dest_url}`: only figures that the driver draws are supported"
                    );
                };
                let inputs = self.samples().into_iter().map(|test| test.input.read());
                let picture = self
                    .problem
                    .figure(figure, &inputs.collect::<Result<Vec<_>>>()?)
                    .with_context(|| format!("{name}: figure `{figure}`"))?;
                figures.insert(dest_url.to_string(), picture);
            }
        }
        Ok(Document {
            language: language.into(),
            title: header.title,
            markdown,
            samples,
            figures,
        })
    }

    fn samples(&self) -> Vec<&Test> {
        self.tests.iter().filter(|test| test.sample).collect()
    }

    fn solutions(&self) -> Result<Vec<SolutionText>> {
        let manifest = &self.package.manifest;
        let mut solutions = Vec::new();
        for solution in &manifest.solutions {
            let path = solution.source.get_ref().clone();
            let bytes = files::read(&self.package.root.join(&path), 16 * files::MAX_TEXT)?;
            // An executable, or a source in a local code page, has no words to quote.
            let text = text::normalise(&bytes).unwrap_or_default();
            solutions.push(SolutionText {
                path,
                text,
                score: manifest.score(solution.expect.get_ref()),
            });
        }
        Ok(solutions)
    }

    fn fill(&self, placeholder: &str, header: &Header) -> Result<String> {
        let manifest = &self.package.manifest;
        let numbered = |prefix: &str| placeholder.strip_prefix(prefix)?.parse::<u32>().ok();
        if let Some(number) = numbered("answer ") {
            let sample = self
                .samples()
                .get((number as usize).wrapping_sub(1))
                .map(|test| test.answer_text());
            return Ok(escape(
                &sample.with_context(|| format!("there is no sample {number}"))?,
            ));
        }
        if let Some(id) = numbered("condition ") {
            return header.describe(&manifest.subtask(id)?.condition);
        }
        Ok(match placeholder {
            "seconds" => manifest.limits.seconds().to_string(),
            "memory_mib" => manifest.limits.memory_mib().to_string(),
            "credit" => escape(
                manifest
                    .problem
                    .credit
                    .as_deref()
                    .context("[problem] has no `credit`")?,
            ),
            "limits" => header.describe(&manifest.limits.input)?,
            "subtasks" => header.subtask_table(manifest)?,
            "samples" => header.samples(&self.samples())?,
            _ => {
                let passage = self.problem.passage(placeholder, &self.solutions()?);
                passage.with_context(|| format!("there is no placeholder `{placeholder}`"))?
            }
        })
    }
}

impl Header {
    /// The words are English unless the header says otherwise.
    fn word<'a>(&'a self, key: &str, english: &'a str) -> &'a str {
        self.words.get(key).map_or(english, String::as_str)
    }

    fn describe(&self, condition: &Condition) -> Result<String> {
        let mut parts = Vec::new();
        for (fact, range) in condition.ranges() {
            let name = self.facts.get(fact.get_ref()).with_context(|| {
                format!("the header's [facts] does not say what to call `{fact}`")
            })?;
            parts.push(range.describe(name, "≤"));
        }
        Ok(if parts.is_empty() {
            self.word("none", "no further constraints").into()
        } else {
            parts.join(self.word("comma", ", "))
        })
    }

    fn subtask_table(&self, manifest: &Manifest) -> Result<String> {
        let headings = [
            ("subtask", "Subtask"),
            ("points", "Points"),
            ("condition", "Further constraints"),
        ];
        let mut table = format!(
            "| {} |\n|---|---|---|",
            text::join(
                headings.map(|(key, english)| self.word(key, english)),
                " | "
            )
        );
        for subtask in &manifest.subtasks {
            table += &format!(
                "\n| {} | {} | {} |",
                subtask.id(),
                subtask.points(),
                self.describe(&subtask.condition)?.replace('|', "\\|")
            );
        }
        Ok(table)
    }

    fn samples(&self, samples: &[&Test]) -> Result<String> {
        let mut text = format!("## {}\n", self.word("samples", "Samples"));
        for (sample, number) in samples.iter().zip(1..) {
            for (key, english, bytes) in [
                ("input", "Input", &sample.input),
                ("output", "Output", &sample.answer),
            ] {
                let body = String::from_utf8(bytes.read()?)
                    .with_context(|| format!("sample {number} is not UTF-8"))?;
                let fence = "`".repeat(3 + body.matches('`').count());
                text += &format!(
                    "\n**{} {number}**\n\n{fence}\n{}\n{fence}\n",
                    self.word(key, english),
                    body.trim_end_matches('\n')
                );
            }
        }
        Ok(text)
    }
}

/// Raw HTML is text like any other, and a link keeps only its words: the pages work offline.
fn events(markdown: &str) -> Vec<Event<'_>> {
    let mut events: Vec<Event> = Vec::new();
    for event in Parser::new_ext(markdown, Options::ENABLE_TABLES) {
        events.push(match event {
            Event::Html(text) | Event::InlineHtml(text) => Event::Text(text),
            Event::Start(Tag::HtmlBlock) => Event::Start(Tag::Paragraph),
            Event::End(pulldown_cmark::TagEnd::HtmlBlock) => {
                Event::End(pulldown_cmark::TagEnd::Paragraph)
            }
            Event::Start(Tag::Link { .. }) | Event::End(pulldown_cmark::TagEnd::Link) => continue,
            other => other,
        });
    }
    events
}

impl Document {
    /// Each figure with the name of its file, without the extension.
    pub fn figures(&self) -> impl Iterator<Item = (String, &Picture)> {
        self.figures
            .iter()
            .map(|(url, picture)| (figure_file(url), picture))
    }

    /// With `link` giving the address of each figure from the name of its file.
    pub fn markdown(&self, link: impl Fn(&str) -> String) -> String {
        let relink = |text: String, url: &String| {
            text.replace(
                &format!("({url})"),
                &format!("({})", link(&figure_file(url))),
            )
        };
        self.figures
            .keys()
            .fold(self.markdown.trim_start().to_string(), relink)
    }
}

fn figure_file(url: &str) -> String {
    url.replace(|c: char| !c.is_ascii_alphanumeric(), "-")
}

#[cfg(test)]
mod tests;
