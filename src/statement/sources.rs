//! Finds and reads the sources of the documents.

use super::placeholders::{Filler, Header};
use super::{Document, Samples, pieces};
use crate::package::Package;
use crate::package::problem::Problem;
use crate::package::test::Test;
use crate::picture::Picture;
use crate::support::toml_file::parse_toml;
use crate::support::{files, text};
use anyhow::{Context, Result, bail, ensure};
use pulldown_cmark::{Event, Tag};
use std::collections::BTreeMap;
use std::path::Path;

const FOLDER: &str = "statement";
const EDITORIAL: &str = "editorial.md";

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
            if let Some(language) = language_of(&path) {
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
        let path = self.package.root.join(FOLDER).join(EDITORIAL);
        path.exists().then(|| self.read(&path, "en")).transpose()
    }

    fn read(&self, path: &Path, language: &str) -> Result<Document> {
        let file = path.strip_prefix(&self.package.root)?.display().to_string();
        let source = files::read_text(path)?;
        let after_opening = source.trim_start().strip_prefix("+++");
        let parts = after_opening.and_then(|rest| rest.split_once("\n+++"));
        let (header_text, body) = parts.with_context(|| {
            format!("{file}:1: expected a header with a title between two `+++` lines")
        })?;
        let header: Header = parse_toml(&file, header_text)?;
        let filler = Filler {
            package: self.package,
            tests: self.tests,
            problem: self.problem,
            header: &header,
            file: &file,
        };
        let (markdown, lines) = fill(&filler, &source, body)?;
        let line_at = |offset| lines[lines.partition_point(|&(start, _)| start <= offset) - 1].1;
        let pieces = pieces::read(&file, &markdown, line_at)?;

        let mut figures = BTreeMap::new();
        for (piece, line) in &pieces {
            if let Some(Event::Start(Tag::Image { dest_url, .. })) = piece.markup() {
                let picture = self.figure(dest_url);
                let picture = picture.with_context(|| format!("{file}:{line}"))?;
                figures.insert(dest_url.to_string(), picture);
            }
        }
        let (pieces, lines): (Vec<_>, _) = pieces.into_iter().unzip();
        let is_samples = |piece| matches!(piece, &pieces::Piece::Samples);
        let samples = match pieces.iter().any(is_samples) {
            true => filler.samples().context(file.clone())?,
            false => Samples::default(),
        };
        Ok(Document {
            language: language.into(),
            title: header.title.get_ref().clone(),
            title_line: text::line_of(header_text.as_bytes(), header.title.span().start),
            file,
            pieces,
            lines,
            samples,
            figures,
        })
    }

    fn figure(&self, url: &str) -> Result<Picture> {
        let Some(name) = url.strip_prefix("figure:") else {
            bail!("cannot include `{url}`: only figures that the driver draws are supported");
        };
        let samples = self.tests.iter().filter(|test| test.sample);
        let inputs: Result<Vec<_>> = samples.map(|test| test.input.read()).collect();
        let picture = self.problem.figure(name, &inputs?);
        picture.with_context(|| format!("figure `{name}`"))
    }
}

/// Two letters, so that no other file here can reach contestants by mistake.
fn language_of(path: &Path) -> Option<&str> {
    let name = path.file_name()?.to_str()?.strip_suffix(".md")?;
    (name.len() == 2 && name.bytes().all(|byte| byte.is_ascii_lowercase())).then_some(name)
}

/// The body with its placeholders filled, and the offset in that where each line of the source
/// starts.
fn fill(filler: &Filler, source: &str, body: &str) -> Result<(String, Vec<(usize, usize)>)> {
    let mut line = text::line_of(source.as_bytes(), source.len() - body.len());
    let (mut markdown, mut lines, mut rest) = (String::new(), vec![(0, line)], body);
    loop {
        let (plain, after) = rest.split_at(rest.find("{{").unwrap_or(rest.len()));
        for (at, _) in plain.match_indices('\n') {
            line += 1;
            lines.push((markdown.len() + at + 1, line));
        }
        markdown += plain;
        let Some(after) = after.strip_prefix("{{") else {
            return Ok((markdown, lines));
        };
        let place = format!("{}:{line}", filler.file);
        let placeholder;
        (placeholder, rest) = after
            .split_once("}}")
            .with_context(|| format!("{place}: `{{{{` is never closed"))?;
        markdown += &filler.fill(placeholder.trim()).context(place)?;
        line += placeholder.matches('\n').count();
    }
}
