//! Tells a program from a module that another source imports, by a quick look at their text.

use super::unpack::ClassFile;
use crate::support::files::{self, MAX_TEXT};
use crate::support::text;
use std::path::Path;

/// A program with one of these extensions needs a function called `main`.
const NEEDS_MAIN: [&str; 7] = ["c", "cpp", "cc", "cxx", "c++", "rs", "java"];
/// A line that starts with one of these brings in another file.
const IMPORTS: [&str; 6] = ["#include", "import ", "from ", "mod ", "pub mod ", "#[path"];

pub struct Source<'a> {
    pub file: &'a ClassFile,
    /// The text, or `None` if the file cannot be read. Compiling it will then say why.
    text: Option<String>,
}

impl<'a> Source<'a> {
    pub fn read(class: &Path, file: &'a ClassFile) -> Source<'a> {
        let decode = |bytes: Vec<u8>| {
            text::normalise(&bytes).unwrap_or_else(|_| String::from_utf8_lossy(&bytes).into())
        };
        let bytes = files::read(&class.join(&file.path), MAX_TEXT);
        let text = bytes.ok().map(decode);
        Source { file, text }
    }

    fn extension(&self) -> String {
        let extension = Path::new(&self.file.path).extension().unwrap_or_default();
        extension.to_string_lossy().to_lowercase()
    }

    fn may_be_program(&self) -> bool {
        let Some(text) = &self.text else {
            return true;
        };
        let mut after_mains = text.split("main").skip(1);
        let has_main = after_mains.any(|rest| rest.trim_start().starts_with('('));
        let needs_main = NEEDS_MAIN.contains(&self.extension().as_str());
        let is_placeholder = stem_of(self.file) == "__init__" || text.trim().is_empty();
        !is_placeholder && (has_main || !needs_main)
    }

    pub fn is_used_among(&self, sources: &[Source]) -> bool {
        sources.iter().any(|other| other.uses(self))
    }

    fn uses(&self, other: &Source) -> bool {
        if self.file.path == other.file.path || self.extension() != other.extension() {
            return false;
        }
        let text = self.text.as_deref().unwrap_or_default();
        let file_name = other.file.path.rsplit('/').next().unwrap_or_default();
        let stem = stem_of(other.file);
        let names_other = |line: &str| {
            let is_separator = |character: char| !character.is_alphanumeric() && character != '_';
            match line.starts_with('#') {
                // `#include "util.h"` does not bring in `util.cpp`.
                true => line.split(['"', '/']).any(|part| part == file_name),
                false => line.split(is_separator).any(|word| word == stem),
            }
        };
        let is_import = |line: &&str| IMPORTS.iter().any(|start| line.starts_with(start));
        let mut imports = text.lines().map(str::trim_start).filter(is_import);
        // Java finds a class by its name alone, without an import.
        let uses_class =
            || self.extension() == "java" && !other.may_be_program() && names_other(text);
        imports.any(names_other) || uses_class()
    }
}

pub fn stem_of(file: &ClassFile) -> &str {
    let stem = Path::new(&file.path).file_stem().unwrap_or_default();
    stem.to_str().unwrap_or_default()
}

/// Returns the sources that can start and that no other source uses. If there are none, it returns
/// all sources.
pub fn programs<'s, 'a>(sources: &'s [Source<'a>]) -> Vec<&'s Source<'a>> {
    let is_program = |source: &&Source| source.may_be_program() && !source.is_used_among(sources);
    let programs: Vec<&Source> = sources.iter().filter(is_program).collect();
    if programs.is_empty() {
        sources.iter().collect()
    } else {
        programs
    }
}
