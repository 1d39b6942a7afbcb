//! Picks the program to judge in one student's folder.

use super::main_name::MainName;
use super::options::Several;
use super::source::{self, Source};
use super::unpack::ClassFile;
use super::versions;
use crate::support::text::some_of;
use crate::toolchain::FileKind;
use std::collections::BTreeSet;
use std::path::Path;

/// A file with one of these extensions may be the solution, and the source beside it a helper.
const OTHER_LANGUAGES: [&str; 10] = [
    "pas", "pp", "dpr", "go", "kt", "cs", "js", "rb", "hs", "php",
];
/// A folder with more sources is not one solution, and comparing them all would take long.
const MOST_SOURCES: usize = 200;

pub struct Folder<'a> {
    /// The folder on the disk that holds the whole class.
    pub class: &'a Path,
    /// The path of this folder in the class, with a final `/`.
    pub path: &'a str,
    /// The files in this folder, at any depth.
    pub files: Vec<&'a ClassFile>,
}

/// What decides among several programs. Without it, nothing is guessed from their names.
pub struct ChoiceRules<'a> {
    pub main: Option<&'a MainName>,
    pub several: Option<Several>,
    /// The names of the folders in which the class keeps its other tasks.
    pub other_tasks: BTreeSet<String>,
}

pub struct Choice<'a> {
    /// There is one program, unless the best of several is to count.
    pub programs: Vec<&'a ClassFile>,
    /// What the teacher should know about the choice.
    pub notes: Vec<String>,
}

impl<'a> Folder<'a> {
    /// Returns the program to judge, or the reason why there is no clear one.
    pub fn choose(&self, rules: &ChoiceRules) -> Result<Choice<'a>, String> {
        self.check_that_it_has_programs()?;
        let sources = self.sources();
        let sources = sources.ok_or(format!("more than {MOST_SOURCES} sources"))?;
        let mut notes = Vec::new();
        let rivals = self.rivals(&sources, rules, &mut notes)?;
        let mut chosen = self.list(&rivals);
        let mut programs = match rules.several {
            _ if rivals.len() == 1 => rivals,
            Some(Several::Best) => rivals,
            Some(Several::Latest) => {
                let (latest, evidence) = versions::latest(&rivals).ok_or(format!(
                    "several programs: {chosen} (no date or name tells which is the latest)"
                ))?;
                chosen = self.list(&[latest]);
                notes.push(format!("{chosen} is the latest by {evidence}"));
                vec![latest]
            }
            None => {
                let remedy = "choose with --main or --several";
                return Err(format!("several programs: {chosen} ({remedy})"));
            }
        };
        programs.retain(|file| file.kind != FileKind::Unknown);
        if programs.is_empty() {
            return Err(format!("no known language: {chosen}"));
        }
        let left_aside = self.left_aside(&programs, &sources);
        if !left_aside.is_empty() {
            let (judged, others) = (self.list(&programs), self.list(&left_aside));
            notes.push(format!("judged {judged}, and not {others}"));
        }
        Ok(Choice { programs, notes })
    }

    fn check_that_it_has_programs(&self) -> Result<(), String> {
        let has_none = self.runnable_files().is_empty();
        let mut advice = self.files.iter().flat_map(|file| &file.renaming_advice);
        if has_none && let Some(advice) = advice.next() {
            return Err(advice.clone());
        }
        // A file that could not be copied may be the very program.
        for file in &self.files {
            if let Some(reason) = &file.obstacle
                && (has_none || file.kind == FileKind::Source)
            {
                return Err(format!("{}: {reason}", self.own_path(file)));
            }
        }
        match has_none {
            true => Err(format!("no known language: {}", self.list(&self.files))),
            false => Ok(()),
        }
    }

    /// Returns the files that may each be the student's solution to this task.
    fn rivals(
        &self,
        sources: &[Source<'a>],
        rules: &ChoiceRules,
        notes: &mut Vec<String>,
    ) -> Result<Vec<&'a ClassFile>, String> {
        let programs = source::programs(sources).into_iter();
        let mut rivals: Vec<&ClassFile> = programs.map(|program| program.file).collect();
        rivals.extend(self.files.iter().filter(|file| is_in_other_language(file)));
        let Some(main) = rules.main else {
            return Ok(rivals);
        };
        let named = self.named_by(main, &rivals);
        if !named.is_empty() {
            return Ok(named);
        }
        let (missing, all) = (format!("nothing is called {main}"), self.list(&rivals));
        rivals.retain(|file| {
            let folders = main.folders_of(self.own_path(file));
            !folders.iter().any(|name| rules.other_tasks.contains(name))
        });
        if rivals.is_empty() {
            return Err(format!("{missing}; there is only {all}"));
        }
        notes.push(missing);
        Ok(rivals)
    }

    /// Returns the files that `main` names. The first rule that matches any file decides.
    fn named_by(&self, main: &MainName, rivals: &[&'a ClassFile]) -> Vec<&'a ClassFile> {
        let is_named = |file: &&ClassFile| main.names_file(self.own_path(file));
        let is_inside = |file: &&ClassFile| main.names_folder_of(self.own_path(file));
        let is_rival = |file: &&ClassFile| rivals.iter().any(|rival| rival.path == file.path);
        let is_main = |file: &&ClassFile| {
            let (original, _) = versions::split_copy_number(source::stem_of(file));
            original.eq_ignore_ascii_case("main")
        };
        let named: Vec<_> = self.runnable_files().into_iter().filter(is_named).collect();
        let inside: Vec<_> = rivals.iter().copied().filter(is_inside).collect();
        let by_rule = [
            named.iter().copied().filter(is_rival).collect(),
            inside.iter().copied().filter(is_main).collect(),
            named,
            inside,
        ];
        let first = by_rule.into_iter().find(|files| !files.is_empty());
        first.unwrap_or_default()
    }

    /// Returns the files that look like programs, but are neither judged nor imported.
    fn left_aside(&self, judged: &[&ClassFile], sources: &[Source<'a>]) -> Vec<&'a ClassFile> {
        let unused = sources
            .iter()
            .filter(|source| !source.is_used_among(sources));
        let mut files: Vec<&ClassFile> = unused.map(|source| source.file).collect();
        let may_be_source =
            |file: &&&ClassFile| is_in_other_language(file) || file.renaming_advice.is_some();
        files.extend(self.files.iter().filter(may_be_source));
        files.retain(|file| judged.iter().all(|program| program.path != file.path));
        files
    }

    /// Returns the sources. Executables count only if there is no source, since they are usually
    /// built from one.
    pub fn runnable_files(&self) -> Vec<&'a ClassFile> {
        let has_source = self.files.iter().any(|file| file.kind == FileKind::Source);
        let kind = match has_source {
            true => FileKind::Source,
            false => FileKind::Executable,
        };
        let files = self.files.iter().copied();
        files.filter(|file| file.kind == kind).collect()
    }

    /// Reads the runnable files, or returns `None` if there are too many.
    pub fn sources(&self) -> Option<Vec<Source<'a>>> {
        let files = self.runnable_files();
        let read = |&file| Source::read(self.class, file);
        (files.len() <= MOST_SOURCES).then(|| files.iter().map(read).collect())
    }

    pub fn name(&self) -> &'a str {
        self.path.rsplit('/').nth(1).unwrap_or_default()
    }

    /// Returns the path of a file below this folder.
    pub fn own_path<'f>(&self, file: &'f ClassFile) -> &'f str {
        &file.path[self.path.len()..]
    }

    pub fn list(&self, files: &[&ClassFile]) -> String {
        let paths: Vec<&str> = files.iter().map(|file| self.own_path(file)).collect();
        some_of(&paths, 4)
    }
}

fn is_in_other_language(file: &ClassFile) -> bool {
    let extension = Path::new(&file.path).extension().unwrap_or_default();
    let matches = |other: &&str| extension.eq_ignore_ascii_case(other);
    file.kind == FileKind::Unknown && OTHER_LANGUAGES.iter().any(matches)
}
