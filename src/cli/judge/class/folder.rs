//! A folder among a class's files, and which program in it is to be judged.

use super::source::{self, Source};
use super::unpack::{HandedIn, MOODLE_MARK};
use crate::support::text::some_of;
use crate::toolchain::FileKind;
use std::path::Path;

/// What students call a program when their folder bears their name.
const USUAL_STEMS: [&str; 3] = ["main", "solution", "sol"];
/// Such a file may be the solution, and the source beside it only a helper.
const OTHER_LANGUAGES: [&str; 10] = [
    "pas", "pp", "dpr", "go", "kt", "cs", "js", "rb", "hs", "php",
];
/// More in one folder are no solution, and comparing them all would take long.
const MOST_SOURCES: usize = 200;

pub struct Folder<'a> {
    /// The class's folder on disk.
    pub class: &'a Path,
    /// Below that, with a final `/`.
    pub path: &'a str,
    pub files: Vec<&'a HandedIn>,
}

pub enum Choice<'a> {
    Program {
        path: &'a str,
        /// What the teacher should know of the choice.
        note: Option<String>,
    },
    /// With the reason.
    None(String),
}

impl<'a> Folder<'a> {
    /// `stem` decides among several programs. Without it, nothing is guessed from their names.
    pub fn choose(&self, stem: Option<&str>) -> Choice<'a> {
        let programs = self.programs();
        // What could not be read may be the very program.
        let may_matter = |file: &HandedIn| file.kind == FileKind::Source || programs.is_empty();
        for file in self.files.iter().filter(|file| may_matter(file)) {
            if let Some(reason) = &file.obstacle {
                return Choice::None(format!("{}: {reason}", self.list([&*file.path])));
            }
        }
        if programs.is_empty() {
            let all = self.list(self.files.iter().map(|file| &*file.path));
            return Choice::None(format!("no known language: {all}"));
        }
        let Some(sources) = self.sources() else {
            return Choice::None(format!("more than {MOST_SOURCES} sources"));
        };
        let is_wanted = |source: &&Source| stem.is_some_and(|stem| source.is_called(stem));
        let mut candidates: Vec<&Source> = sources.iter().filter(is_wanted).collect();
        let mut others = Vec::new();
        if candidates.is_empty() {
            candidates = source::programs(&sources);
            others.extend(self.files.iter().filter(|file| is_in_other_language(file)));
        }
        let (&[&Source { path, .. }], []) = (&candidates[..], &others[..]) else {
            let known = candidates.iter().map(|source| source.path);
            let rivals = self.list(known.chain(others.iter().map(|file: &&HandedIn| &*file.path)));
            return Choice::None(format!("several programs: {rivals} (choose with --main)"));
        };
        let is_left = |source: &&Source| source.path != path && !source.is_used_among(&sources);
        let left = self.list(sources.iter().filter(is_left).map(|source| source.path));
        let note = format!("judged {}, and not {left}", self.list([path]));
        Choice::Program {
            path,
            note: (!left.is_empty()).then_some(note),
        }
    }

    /// Whether it is one student's, and not a class that was zipped with its folder.
    pub fn looks_personal(&self, stem: Option<&str>) -> bool {
        let name = self.path.trim_end_matches('/').rsplit('/').next();
        if name.is_some_and(|name| name.contains(MOODLE_MARK)) {
            return true;
        }
        let lies_loose = |path: &str| !path[self.path.len()..].contains('/');
        let Some(mut loose) = self.sources() else {
            return false;
        };
        loose.retain(|source| lies_loose(source.path));
        let mut usual = USUAL_STEMS.into_iter().chain(stem);
        let has_usual_name = usual.any(|stem| loose.iter().any(|source| source.is_called(stem)));
        let has_parts = loose.iter().any(|source| source.is_used_among(&loose));
        let is_one_program = has_parts && source::programs(&loose).len() == 1;
        has_usual_name || is_one_program || (self.files.len() == 1 && loose.len() == 1)
    }

    /// Executables count only where there is no source, from which they are usually built.
    pub fn programs(&self) -> Vec<&'a str> {
        let of_kind = |kind| {
            let found = self.files.iter().filter(|file| file.kind == kind);
            found.map(|file| file.path.as_str()).collect::<Vec<_>>()
        };
        let sources = of_kind(FileKind::Source);
        if sources.is_empty() {
            of_kind(FileKind::Executable)
        } else {
            sources
        }
    }

    /// `None` when there are too many.
    fn sources(&self) -> Option<Vec<Source<'a>>> {
        let paths = self.programs();
        let read = |&path| Source::read(self.class, path);
        (paths.len() <= MOST_SOURCES).then(|| paths.iter().map(read).collect())
    }

    fn list<'p>(&self, paths: impl IntoIterator<Item = &'p str>) -> String {
        let own = paths.into_iter().map(|path| &path[self.path.len()..]);
        some_of(&own.collect::<Vec<_>>(), 4)
    }
}

fn is_in_other_language(file: &HandedIn) -> bool {
    let extension = Path::new(&file.path).extension().unwrap_or_default();
    let matches = |other: &&str| extension.eq_ignore_ascii_case(other);
    file.kind == FileKind::Unknown && OTHER_LANGUAGES.iter().any(matches)
}
