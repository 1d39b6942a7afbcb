//! What a glance at a source tells: whether it is a program of its own, or a part of another.

use crate::support::files::{self, MAX_TEXT};
use crate::support::text;
use std::path::Path;

/// The languages in which a program needs a function called `main`.
const WITH_MAIN: [&str; 7] = ["c", "cpp", "cc", "cxx", "c++", "rs", "java"];
/// How a line starts that brings in another file.
const IMPORTS: [&str; 6] = ["#include", "import ", "from ", "mod ", "pub mod ", "#[path"];

pub struct Source<'a> {
    pub path: &'a str,
    text: String,
}

impl<'a> Source<'a> {
    pub fn read(class: &Path, path: &'a str) -> Source<'a> {
        // Compiling it will tell why it cannot be read.
        let bytes = files::read(&class.join(path), MAX_TEXT).unwrap_or_default();
        let text =
            text::normalise(&bytes).unwrap_or_else(|_| String::from_utf8_lossy(&bytes).into());
        Source { path, text }
    }

    fn stem(&self) -> &'a str {
        let stem = Path::new(self.path).file_stem().unwrap_or_default();
        stem.to_str().unwrap_or_default()
    }

    fn extension(&self) -> String {
        let extension = Path::new(self.path).extension().unwrap_or_default();
        extension.to_string_lossy().to_lowercase()
    }

    fn may_start(&self) -> bool {
        let mut after_mains = self.text.split("main").skip(1);
        let has_main = after_mains.any(|rest| rest.trim_start().starts_with('('));
        let is_package_mark = self.stem() == "__init__";
        !is_package_mark && (has_main || !WITH_MAIN.contains(&self.extension().as_str()))
    }

    pub fn is_called(&self, stem: &str) -> bool {
        self.stem().eq_ignore_ascii_case(stem)
    }

    pub fn is_used_among(&self, sources: &[Source]) -> bool {
        sources.iter().any(|other| other.uses(self))
    }

    fn uses(&self, other: &Source) -> bool {
        let is_alike = self.path != other.path && self.extension() == other.extension();
        let file_name = other.path.rsplit('/').next().unwrap_or_default();
        let names_it = |line: &str| {
            let is_separator = |c: char| !c.is_alphanumeric() && c != '_';
            match line.starts_with('#') {
                // `#include "util.h"` does not bring in `util.cpp`.
                true => line.split(['"', '/']).any(|part| part == file_name),
                false => line.split(is_separator).any(|word| word == other.stem()),
            }
        };
        let is_import = |line: &&str| IMPORTS.iter().any(|start| line.starts_with(start));
        let mut imports = self.text.lines().map(str::trim_start).filter(is_import);
        // Java finds a class by its name alone.
        let is_named = || self.extension() == "java" && !other.may_start() && names_it(&self.text);
        is_alike && (imports.any(names_it) || is_named())
    }
}

/// Those that can start and that no other one uses; all, if that leaves none.
pub fn programs<'s, 'a>(sources: &'s [Source<'a>]) -> Vec<&'s Source<'a>> {
    let is_program = |source: &&Source| source.may_start() && !source.is_used_among(sources);
    let programs: Vec<&Source> = sources.iter().filter(is_program).collect();
    if programs.is_empty() {
        sources.iter().collect()
    } else {
        programs
    }
}
