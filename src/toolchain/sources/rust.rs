//! The modules of a Rust source, and the files that its macros include.

use super::found::{Role, Sources};
use super::tokens::{Token, starts_with, tokens};
use crate::toolchain::dialect::Dialect;
use anyhow::Result;
use std::collections::BTreeSet;
use std::ops::Range;
use std::path::{Path, PathBuf};

/// A place where one file names another.
pub struct Reference<'a> {
    /// The index of the other file.
    pub file: usize,
    pub kind: Kind<'a>,
    /// The `;` of a module's declaration, or a macro's whole call.
    pub span: Range<usize>,
}

pub enum Kind<'a> {
    Module {
        path_attribute: Option<Range<usize>>,
        /// Whether its own modules lie beside it, and not in a folder of its name.
        owns_its_folder: bool,
    },
    /// By name.
    Macro(&'a str),
}

/// Where the compiler looks for the modules that one module declares.
#[derive(Clone)]
struct Folders {
    /// For those with `#[path]`.
    for_paths: PathBuf,
    for_names: PathBuf,
}

impl Folders {
    fn both(folder: PathBuf) -> Folders {
        Folders {
            for_paths: folder.clone(),
            for_names: folder,
        }
    }
}

pub fn gather(sources: &mut Sources) -> Result<()> {
    let mut in_named_folder = BTreeSet::new();
    sources.scan_each(|sources, index| {
        if sources.files[index].role == Role::Data {
            return Ok(());
        }
        let text = sources.files[index].text();
        for reference in references(sources, index, &text, !in_named_folder.contains(&index))? {
            if matches!(reference.kind, Kind::Module { owns_its_folder, .. } if !owns_its_folder) {
                in_named_folder.insert(reference.file);
            }
        }
        Ok(())
    })
}

/// In the order of the text. A file that is not there is left for the compiler to explain.
pub fn references<'a>(
    sources: &mut Sources,
    index: usize,
    text: &'a str,
    owns_its_folder: bool,
) -> Result<Vec<Reference<'a>>> {
    let file = &sources.files[index];
    let beside = file.folder();
    let mut outermost = Folders::both(beside.clone());
    if !owns_its_folder {
        outermost.for_names = file.path.with_extension("");
    }
    // The inline modules around this token, each with the depth of braces outside it.
    let mut modules: Vec<(isize, Folders)> = Vec::new();
    let (mut found, mut depth, mut attribute) = (Vec::new(), 0, None);
    let tokens = tokens(text, Dialect::Rust);
    for (at, token) in tokens.iter().enumerate() {
        let rest = &tokens[at..];
        match token.text {
            "{" => depth += 1,
            "}" => {
                depth -= 1;
                modules.pop_if(|(outside, _)| *outside == depth);
            }
            "#" => attribute = path_attribute(rest).or(attribute),
            "include" | "include_str" | "include_bytes" => {
                found.extend(included(sources, &beside, rest)?);
            }
            "mod" => {
                let Some((name, end)) = declaration(rest) else {
                    continue;
                };
                let folders = modules.last().map_or(&outermost, |(_, folders)| folders);
                let (span, path) = attribute.take().unzip();
                let place = match path {
                    Some(path) => folders.for_paths.join(path),
                    None => folders.for_names.join(name),
                };
                if end.text == ";" {
                    found.extend(module(sources, place, span, end)?);
                } else if place.as_os_str().len() < LONGEST_PATH {
                    modules.push((depth, Folders::both(place)));
                }
            }
            _ => {}
        }
    }
    Ok(found)
}

/// No file lies deeper, and modules that are nested without end must not fill the memory.
const LONGEST_PATH: usize = 4096;

/// The name after `mod`, and the `;` or `{` after that.
fn declaration<'a, 'b>(tokens: &'b [Token<'a>]) -> Option<(&'a str, &'b Token<'a>)> {
    let is_raw = starts_with(tokens, &["mod", "r", "#"]);
    let [name, end, ..] = tokens.get(if is_raw { 3 } else { 1 }..)? else {
        return None;
    };
    Some((name.word()?, end)).filter(|_| matches!(end.text, ";" | "{"))
}

fn module<'a>(
    sources: &mut Sources,
    place: PathBuf,
    path_attribute: Option<Range<usize>>,
    semicolon: &Token,
) -> Result<Option<Reference<'a>>> {
    let candidates = match path_attribute {
        Some(_) => vec![(place, true)],
        None => vec![
            (place.with_extension("rs"), false),
            (place.join("mod.rs"), true),
        ],
    };
    for (path, owns_its_folder) in candidates {
        if let Some(file) = sources.take(&path, Role::Code)? {
            let kind = Kind::Module {
                path_attribute,
                owns_its_folder,
            };
            let span = semicolon.span.clone();
            return Ok(Some(Reference { file, kind, span }));
        }
    }
    Ok(None)
}

fn included<'a>(
    sources: &mut Sources,
    folder: &Path,
    call: &[Token<'a>],
) -> Result<Option<Reference<'a>>> {
    let name = call[0].text;
    let Some((path, end)) = literal_after(call, &[name, "!", "("]) else {
        return Ok(None);
    };
    let role = if name == "include" {
        Role::Code
    } else {
        Role::Data
    };
    let file = sources.take(&folder.join(path), role)?;
    Ok(file.map(|file| Reference {
        file,
        kind: Kind::Macro(name),
        span: call[0].span.start..end,
    }))
}

fn path_attribute<'a>(tokens: &[Token<'a>]) -> Option<(Range<usize>, &'a str)> {
    let (path, end) = literal_after(tokens, &["#", "[", "path", "="])?;
    Some((tokens[0].span.start..end, path))
}

/// The string that follows `opening`, and the end of the bracket that closes it.
fn literal_after<'a>(tokens: &[Token<'a>], opening: &[&str]) -> Option<(&'a str, usize)> {
    let rest = starts_with(tokens, opening).then(|| &tokens[opening.len()..])?;
    let mut rest = rest.iter().filter(|token| !matches!(token.text, "r" | ","));
    Some((rest.next()?.literal()?, rest.next()?.span.end))
}
