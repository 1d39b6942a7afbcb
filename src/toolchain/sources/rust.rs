//! Finds the modules of a Rust source, and the files that its macros include.

use super::source_set::{FileUse, SourceSet};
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
    pub kind: ReferenceKind<'a>,
    /// The `;` of a module's declaration, or a macro's whole call.
    pub span: Range<usize>,
}

pub enum ReferenceKind<'a> {
    Module {
        path_attribute: Option<Range<usize>>,
        /// Whether its own modules lie beside it, and not in a folder of its name.
        owns_its_folder: bool,
    },
    /// The file is included by the macro of this name.
    Macro(&'a str),
}

/// Where the compiler looks for the modules that one module declares.
#[derive(Clone)]
struct ModuleFolders {
    /// The folder for modules with a `#[path]` attribute.
    for_paths: PathBuf,
    /// The folder for all other modules.
    for_names: PathBuf,
}

impl ModuleFolders {
    fn both(folder: PathBuf) -> ModuleFolders {
        ModuleFolders {
            for_paths: folder.clone(),
            for_names: folder,
        }
    }
}

pub fn gather(sources: &mut SourceSet) -> Result<()> {
    let mut in_named_folder = BTreeSet::new();
    sources.scan_each(|sources, index| {
        if sources.files[index].usage == FileUse::Data {
            return Ok(());
        }
        let text = sources.files[index].text();
        for reference in references(sources, index, &text, !in_named_folder.contains(&index))? {
            if let ReferenceKind::Module {
                owns_its_folder: false,
                ..
            } = reference.kind
            {
                in_named_folder.insert(reference.file);
            }
        }
        Ok(())
    })
}

/// Adds the files that one file names, and returns the references in the order of the text. A
/// missing file is left for the compiler to report.
pub fn references<'a>(
    sources: &mut SourceSet,
    index: usize,
    text: &'a str,
    owns_its_folder: bool,
) -> Result<Vec<Reference<'a>>> {
    let file = &sources.files[index];
    let beside = file.folder();
    let mut outermost = ModuleFolders::both(beside.clone());
    if !owns_its_folder {
        outermost.for_names = file.path.with_extension("");
    }
    // This holds the inline modules around the current token, each with the depth of braces outside
    // it.
    let mut modules: Vec<(isize, ModuleFolders)> = Vec::new();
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
                } else if place.as_os_str().len() < MAX_PATH_BYTES {
                    modules.push((depth, ModuleFolders::both(place)));
                }
            }
            _ => {}
        }
    }
    Ok(found)
}

/// No real path is longer than this. The limit stops deeply nested modules from filling the memory.
const MAX_PATH_BYTES: usize = 4096;

/// Returns the name after `mod`, and the `;` or `{` after that.
fn declaration<'a, 'b>(tokens: &'b [Token<'a>]) -> Option<(&'a str, &'b Token<'a>)> {
    let is_raw = starts_with(tokens, &["mod", "r", "#"]);
    let [name, end, ..] = tokens.get(if is_raw { 3 } else { 1 }..)? else {
        return None;
    };
    Some((name.word()?, end)).filter(|_| matches!(end.text, ";" | "{"))
}

fn module<'a>(
    sources: &mut SourceSet,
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
        if let Some(file) = sources.take(&path, FileUse::Code)? {
            let kind = ReferenceKind::Module {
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
    sources: &mut SourceSet,
    folder: &Path,
    call: &[Token<'a>],
) -> Result<Option<Reference<'a>>> {
    let name = call[0].text;
    let Some((path, end)) = literal_after(call, &[name, "!", "("]) else {
        return Ok(None);
    };
    let usage = if name == "include" {
        FileUse::Code
    } else {
        FileUse::Data
    };
    let file = sources.take(&folder.join(path), usage)?;
    Ok(file.map(|file| Reference {
        file,
        kind: ReferenceKind::Macro(name),
        span: call[0].span.start..end,
    }))
}

fn path_attribute<'a>(tokens: &[Token<'a>]) -> Option<(Range<usize>, &'a str)> {
    let (path, end) = literal_after(tokens, &["#", "[", "path", "="])?;
    Some((tokens[0].span.start..end, path))
}

/// Returns the string that follows `opening`, and the end of the bracket that closes it.
fn literal_after<'a>(tokens: &[Token<'a>], opening: &[&str]) -> Option<(&'a str, usize)> {
    let rest = starts_with(tokens, opening).then(|| &tokens[opening.len()..])?;
    let mut rest = rest.iter().filter(|token| !matches!(token.text, "r" | ","));
    Some((rest.next()?.literal()?, rest.next()?.span.end))
}
