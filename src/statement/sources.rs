//! Finds the sources in `statement/`, and parses each into a `Document`.

use super::comments::{self, Uncommented};
use super::document::{Document, Samples};
use super::figure::Figure;
use super::language::LanguageTag;
use super::picture_file::PictureFile;
use super::pieces::{self, Piece};
use super::placeholders::{Header, Placeholders};
use super::{quote, spaces};
use crate::package::Package;
use crate::package::problem::Problem;
use crate::package::test::Test;
use crate::support::toml_file::parse_toml;
use crate::support::{console, files, text};
use anyhow::{Context, Result, ensure};
use pulldown_cmark::{Event, Tag};
use std::collections::BTreeMap;
use std::path::{Component, Path, PathBuf};

const FOLDER: &str = "statement";
const EDITORIAL: &str = "statement/editorial.md";
/// An image address with this prefix names a figure that the problem's code draws.
const DRAWN_PREFIX: &str = "figure:";

/// Everything that the documents are made from.
pub struct DocumentSources<'a> {
    pub package: &'a Package,
    pub tests: &'a [Test],
    pub problem: &'a dyn Problem,
}

impl DocumentSources<'_> {
    /// Reads each `statement/LANG.md`. English comes first, and the others follow by their tags.
    pub fn statements(&self) -> Result<Vec<Document>> {
        let root = &self.package.root;
        let (mut statements, mut other_files) = (Vec::new(), Vec::new());
        for path in files::list(&root.join(FOLDER))? {
            let path = path.strip_prefix(root)?;
            match language_of(path) {
                Some(language) => statements.push(self.read(path, language)?),
                None => other_files.push(path.to_path_buf()),
            }
        }
        self.name_unused_files(other_files, &statements);
        ensure!(
            !statements.is_empty(),
            "there is no statement, such as {FOLDER}/en.md"
        );
        statements.sort_by_key(|statement| {
            let language = statement.language.clone();
            (language.code != "en", language)
        });
        Ok(statements)
    }

    /// Reads the editorial, if there is one. Its figures can be played, unlike a statement's.
    pub fn editorial(&self) -> Result<Option<Document>> {
        if !self.package.root.join(EDITORIAL).exists() {
            return Ok(None);
        }
        let mut editorial = self.read(Path::new(EDITORIAL), LanguageTag::english())?;
        for (address, figure) in &mut editorial.figures {
            if let Some(name) = address.strip_prefix(DRAWN_PREFIX) {
                let playable = self.problem.playable(name, &self.sample_inputs()?);
                figure.playable = playable.context(EDITORIAL)?;
            }
        }
        Ok(Some(editorial))
    }

    fn name_unused_files(&self, mut paths: Vec<PathBuf>, statements: &[Document]) {
        let figures = statements.iter().flat_map(Document::figures);
        for picture in figures.filter_map(Figure::source_file) {
            paths.retain(|path| *path != picture.path);
        }
        // An export does not parse the editorial, so its pictures are recognised by their names.
        let editorial = files::read_text(&self.package.root.join(EDITORIAL)).unwrap_or_default();
        let editorial = decode_spaces(&editorial);
        paths.retain(|path| {
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            let is_editorials_picture = !name.ends_with(".md") && editorial.contains(&*name);
            path != Path::new(EDITORIAL) && !is_editorials_picture
        });
        for path in paths {
            console::notice(format_args!(
                "{} is not used: a statement has a name like {FOLDER}/en.md or {FOLDER}/pt-BR.md, \
                 and a picture must be included by one",
                path.display()
            ));
        }
    }

    /// Parses the source at `path` in the package.
    fn read(&self, path: &Path, language: LanguageTag) -> Result<Document> {
        let file = path.display().to_string();
        let source = files::read_text(&self.package.root.join(path))?;
        let after_opening = source.trim_start().strip_prefix("+++");
        let parts = after_opening.and_then(|rest| rest.split_once("\n+++"));
        let (header_text, body) = parts.with_context(|| {
            format!("{file}:1: expected a header with a title between two `+++` lines")
        })?;
        let header_text = comments::remove(&file, 1, header_text)?.text;
        let header: Header = parse_toml(&file, &header_text)?;
        let placeholders = Placeholders {
            package: self.package,
            tests: self.tests,
            problem: self.problem,
            header: &header,
            file: &file,
        };

        let first_line = text::line_of(source.as_bytes(), source.len() - body.len());
        let body = comments::remove(&file, first_line, &spaces::plain_after_markers(body))?;
        let filled = FilledBody::new(&body, &placeholders)?;
        let pieces = pieces::read(&file, &filled.markdown, |offset| filled.line_at(offset))?;

        let (mut figures, mut samples) = (BTreeMap::new(), Samples::default());
        for (piece, line) in &pieces {
            if let Some(Event::Start(Tag::Image { dest_url, .. })) = piece.markup() {
                let figure = self.figure(dest_url);
                let figure = figure.with_context(|| format!("{file}:{line}"))?;
                figures.insert(dest_url.to_string(), figure);
            } else if let Piece::Samples = piece {
                samples = placeholders.samples().context(file.clone())?;
            }
        }
        let (pieces, lines) = pieces.into_iter().unzip();
        Ok(Document {
            language,
            title: header.title.get_ref().clone(),
            title_line: text::line_of(header_text.as_bytes(), header.title.span().start),
            file,
            pieces,
            lines,
            samples,
            figures,
        })
    }

    fn figure(&self, address: &str) -> Result<Figure> {
        if let Some(name) = address.strip_prefix(DRAWN_PREFIX) {
            let picture = self.problem.figure(name, &self.sample_inputs()?);
            let picture = picture.with_context(|| format!("figure `{}`", quote(name)))?;
            return Ok(Figure::drawn(address, picture));
        }
        let path = picture_path(address);
        let file = path.and_then(|path| PictureFile::read(&self.package.root, path));
        let file = file.with_context(|| format!("cannot include `{}`", quote(address)))?;
        Ok(Figure::from_file(file))
    }

    fn sample_inputs(&self) -> Result<Vec<Vec<u8>>> {
        let samples = self.tests.iter().filter(|test| test.sample);
        samples.map(|test| test.input.read()).collect()
    }
}

fn language_of(path: &Path) -> Option<LanguageTag> {
    let name = path.strip_prefix(FOLDER).ok()?.to_str()?;
    LanguageTag::parse(name.strip_suffix(".md")?)
}

/// Turns an image address into a path in the package.
fn picture_path(address: &str) -> Result<PathBuf> {
    let path = Path::new(FOLDER).join(decode_spaces(address));
    let is_name = |part| matches!(part, Component::Normal(_));
    ensure!(
        path.components().all(is_name) && !address.contains("://"),
        "a picture must be a file in {FOLDER}/"
    );
    Ok(path)
}

/// Editors write a space in an image address as `%20`.
fn decode_spaces(address: &str) -> String {
    address.replace("%20", " ")
}

/// The body of a source after its placeholders are filled in.
struct FilledBody {
    markdown: String,
    /// Each pair is an offset in `markdown`, and the source line that starts there.
    line_starts: Vec<(usize, usize)>,
}

impl FilledBody {
    fn new(body: &Uncommented, placeholders: &Placeholders) -> Result<FilledBody> {
        let (mut markdown, mut line_starts) = (String::new(), vec![(0, body.lines[0])]);
        let (mut rest, mut line_index) = (body.text.as_str(), 0);
        loop {
            let (plain, after) = rest.split_at(rest.find("{{").unwrap_or(rest.len()));
            for (at, _) in plain.match_indices('\n') {
                line_index += 1;
                line_starts.push((markdown.len() + at + 1, body.lines[line_index]));
            }
            markdown += plain;
            let Some(after) = after.strip_prefix("{{") else {
                return Ok(FilledBody {
                    markdown,
                    line_starts,
                });
            };
            let place = format!("{}:{}", placeholders.file, body.lines[line_index]);
            let name;
            (name, rest) = after
                .split_once("}}")
                .with_context(|| format!("{place}: `{{{{` is never closed"))?;
            let words = text::join(name.split_whitespace(), " ");
            markdown += &placeholders.fill(&words).context(place)?;
            line_index += name.matches('\n').count();
        }
    }

    fn line_at(&self, offset: usize) -> usize {
        let starts = &self.line_starts;
        starts[starts.partition_point(|&(start, _)| start <= offset) - 1].1
    }
}
