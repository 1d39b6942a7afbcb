//! Finds the headers of a C or C++ source, and the sources that define what they declare.

use super::source_set::{FileUse, SourceSet};
use super::tokens::{Token, defines_main, tokens};
use crate::toolchain::dialect::{CPP_EXTENSIONS, Dialect, is_header};
use anyhow::Result;
use std::ffi::OsStr;
use std::ops::Range;
use std::path::Path;

/// A line for the preprocessor.
pub struct Directive<'a> {
    pub name: &'a str,
    pub arguments: Vec<Token<'a>>,
    pub span: Range<usize>,
}

pub enum Line<'a> {
    Directive(Directive<'a>),
    Code,
}

#[derive(Clone, Copy)]
pub enum Include<'a> {
    Quoted(&'a str),
    Angled(&'a str),
}

/// Returns the `#include` lines that come before any other directive or code.
pub fn leading_includes(text: &str) -> Vec<Include<'_>> {
    let lines = lines(text);
    lines
        .iter()
        .map_while(|line| line.directive()?.include(text))
        .collect()
}

/// Splits a source into lines, leaving out those that hold only comments or space.
pub fn lines<'a>(text: &'a str) -> Vec<Line<'a>> {
    let line = |tokens: &[Token<'a>]| match tokens {
        [hash, name, arguments @ ..] if hash.text == "#" => Line::Directive(Directive {
            name: name.text,
            arguments: arguments.to_vec(),
            span: hash.span.start..arguments.last().unwrap_or(name).span.end,
        }),
        _ => Line::Code,
    };
    let tokens = tokens(text, Dialect::Cpp);
    let lines = tokens.chunk_by(|_, next| !next.starts_line);
    lines.map(line).collect()
}

impl<'a> Line<'a> {
    pub fn directive(&self) -> Option<&Directive<'a>> {
        match self {
            Line::Directive(directive) => Some(directive),
            Line::Code => None,
        }
    }
}

impl<'a> Directive<'a> {
    /// Returns the file that this directive includes. `text` is the text of the whole source.
    pub fn include(&self, text: &'a str) -> Option<Include<'a>> {
        match &self.arguments[..] {
            _ if self.name != "include" => None,
            [open, .., close] if (open.text, close.text) == ("<", ">") => {
                Some(Include::Angled(&text[open.span.end..close.span.start]))
            }
            arguments => arguments.first()?.literal().map(Include::Quoted),
        }
    }
}

pub fn gather(sources: &mut SourceSet) -> Result<()> {
    sources.scan_each(scan)?;
    // Only now is it known which sources are included, and so must not be linked as well.
    sources.scan_each(|sources, index| {
        scan(sources, index)?;
        link_definitions(sources, index)
    })
}

fn scan(sources: &mut SourceSet, index: usize) -> Result<()> {
    let file = &sources.files[index];
    if file.usage == FileUse::Data {
        return Ok(());
    }
    let (text, folder) = (file.text(), file.folder());
    let lines = lines(&text);
    let directives = || lines.iter().filter_map(Line::directive);
    let is_computed = |line: &Directive| line.name == "include" && line.include(&text).is_none();
    let includes_a_macro = directives().any(is_computed);
    for directive in directives() {
        let literal = directive.arguments.last().and_then(Token::literal);
        match (directive.include(&text), directive.name, literal) {
            (Some(include), ..) => find(sources, &folder, include)?,
            (_, "define", Some(name)) if includes_a_macro => {
                find(sources, &folder, Include::Quoted(name))?
            }
            (_, "embed", Some(name)) => sources.take(&folder.join(name), FileUse::Data)?,
            _ => None,
        };
    }
    Ok(())
}

/// Adds the header that a file in `folder` includes, and returns its index. The result is `None`
/// for a header that the compiler must find itself.
pub fn find(sources: &mut SourceSet, folder: &Path, include: Include) -> Result<Option<usize>> {
    let name = match include {
        Include::Quoted(name) => match sources.take(&folder.join(name), FileUse::Code)? {
            None => name,
            beside => return Ok(beside),
        },
        // `<random>` never means an executable that someone has left in the folder.
        Include::Angled(name) if name.contains(['.', '/']) => name,
        Include::Angled(_) => return Ok(None),
    };
    for folder in sources.search_folders() {
        if let Some(index) = sources.take(&folder.join(name), FileUse::Code)? {
            sources.needs_search_of(&folder);
            return Ok(Some(index));
        }
    }
    Ok(None)
}

/// Adds the sources that include a header and are no programs of their own: `util.cpp` for
/// `util.h`, and in a student's own folder those of any name.
fn link_definitions(sources: &mut SourceSet, index: usize) -> Result<()> {
    let header = sources.files[index].path.clone();
    let Some(name) = header.file_name().filter(|_| is_header(&header)) else {
        return Ok(());
    };
    let endings = CPP_EXTENSIONS.iter().chain(&["c"]);
    let mut paths = Vec::from_iter(endings.map(|ending| header.with_extension(ending)));
    paths.extend(sources.own_neighbours());
    paths.retain(|path| [Dialect::C, sources.dialect].contains(&Dialect::of_file(path)));
    for path in paths {
        let is_new = sources.files.iter().all(|file| file.path != path);
        if is_new && let Some(file) = sources.look_at(&path, FileUse::Linked)? {
            let text = file.text();
            if includes(&text, name) && !defines_main(&text, sources.dialect) {
                sources.add(file)?;
            }
        }
    }
    Ok(())
}

fn includes(text: &str, header: &OsStr) -> bool {
    let names_header =
        |(Include::Quoted(name) | Include::Angled(name))| Path::new(name).ends_with(header);
    let lines = lines(text);
    let directives = lines.iter().filter_map(Line::directive);
    directives
        .filter_map(|line| line.include(text))
        .any(names_header)
}
