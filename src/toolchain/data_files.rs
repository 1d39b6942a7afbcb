//! Finds the data files that a generator, validator or checker may read while it runs.
//!
//! These programs run in a fresh folder, and an interpreted one runs from a copy of its source. So
//! a relative path leads only to files that were found here, and the program's digest covers those.
//! Taking a file too many only costs time, so the search is generous:
//!
//! - A string in the source, or an argument, may name a file or a folder. The name is tried in the
//!   source's folder and in each folder above it, up to the package's.
//! - A path may be built from parts, as in `"data/" + name`. So the longest start of a name that
//!   exists counts, and a string such as `".txt"` names all such files beside the source.
//! - A program that can find its own folder also gets all the data files in it.

use super::dialect::{Dialect, is_header};
use super::sources::{FileUse, SourceSet, string_literals, without_dots};
use super::{FileKind, Languages, Toolchain};
use crate::support::{console, files};
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use walkdir::{DirEntry, WalkDir};

/// A folder with more than this is not taken as a whole. It is likely to hold the tests themselves.
const MAX_FOLDER_FILES: usize = 1000;
const MAX_FOLDER_BYTES: u64 = 64 << 20;
/// These characters surround the variable parts of format strings, glob patterns and shell words.
const PLACEHOLDER_MARKS: [char; 7] = ['{', '}', '(', ')', '%', '*', '$'];

#[derive(Clone)]
pub struct DataFile {
    /// The path by which the program is expected to open the file.
    pub name: PathBuf,
    pub path: PathBuf,
}

/// Finds the data files of one program.
#[derive(Clone)]
pub struct DataFinder {
    root: PathBuf,
    source_folder: PathBuf,
    /// Folders in the package that hold no data, such as the output folder.
    skipped_folders: Vec<PathBuf>,
    languages: Languages,
}

impl DataFinder {
    /// `source` must be a real path.
    pub fn new(toolchain: Toolchain, source: &Path) -> DataFinder {
        let mut skipped_folders = toolchain.runner.secrets().to_vec();
        skipped_folders.retain(|secret| !toolchain.root.starts_with(secret));
        DataFinder {
            root: toolchain.root.into(),
            source_folder: source.with_file_name(""),
            skipped_folders,
            languages: toolchain.languages.clone(),
        }
    }

    /// Returns the data files in and below the source's folder, each named by its full path. A
    /// source at the top of the package gets none, because that would be the whole package.
    pub fn beside_source(&self) -> Vec<DataFile> {
        let paths = self.files_in(&self.source_folder).into_iter();
        paths.map(|path| DataFile::at(&path)).collect()
    }

    /// Returns the files that the arguments name, also in the form `--words=FILE`.
    pub fn named_by_arguments(&self, arguments: &[String]) -> Vec<DataFile> {
        let values = arguments.iter().filter_map(|word| word.split_once('='));
        let values = values.map(|(_, value)| value);
        let mut found = Vec::new();
        for name in arguments.iter().map(String::as_str).chain(values) {
            match Path::new(name) {
                path if path.is_relative() => found.extend(self.at_relative_path(path)),
                path if path.is_file() => found.push(DataFile::at(path)),
                _ => {}
            }
        }
        found
    }

    /// Returns the files that the strings in a program's code name, except for that code itself.
    pub fn named_in(&self, sources: &SourceSet) -> Vec<DataFile> {
        let mut strings = BTreeSet::new();
        for file in &sources.files {
            match (sources.dialect, file.usage) {
                (Dialect::Other, _) => strings.extend(path_like_words(&file.text())),
                (_, FileUse::Data | FileUse::Mentioned) => {}
                (dialect, _) => strings.extend(string_literals(&file.text(), dialect)),
            }
        }
        let mut found = self.named_by_strings(&strings);
        found.retain(|file| !sources.has_code(&file.path));
        found
    }

    /// Returns the files of a program that runs where it lies: all that are beside it, and for a
    /// script also those that it names.
    pub fn for_executable(&self, path: &Path) -> Vec<DataFile> {
        let mut found = self.beside_source();
        if let Ok(bytes) = files::read(path, files::MAX_TEXT)
            && bytes.starts_with(b"#!")
        {
            let words = path_like_words(&String::from_utf8_lossy(&bytes));
            found.extend(self.named_by_strings(&words));
        }
        found
    }

    fn named_by_strings(&self, strings: &BTreeSet<String>) -> Vec<DataFile> {
        let pieces = strings
            .iter()
            .flat_map(|text| text.split(PLACEHOLDER_MARKS));
        let pieces = pieces.chain(strings.iter().map(String::as_str));
        let mut found = Vec::new();
        for piece in pieces.collect::<BTreeSet<_>>() {
            // A leading slash usually follows a variable, as in `folder + "/words.txt"`.
            found.extend(self.at_relative_path(piece.trim_start_matches('/').as_ref()));
            found.extend(self.with_extension(piece));
        }
        found
    }

    /// Returns the files beside the source that have this extension, such as `.txt`.
    fn with_extension(&self, ending: &str) -> Vec<DataFile> {
        let Some(extension) = ending.strip_prefix('.') else {
            return Vec::new();
        };
        let mut found = Vec::new();
        for entry in self
            .source_folder
            .read_dir()
            .into_iter()
            .flatten()
            .flatten()
        {
            let (name, path) = (PathBuf::from(entry.file_name()), entry.path());
            if name.extension() == Some(extension.as_ref()) && self.is_data(&path) {
                found.push(DataFile { name, path });
            }
        }
        found.sort_by(|a, b| a.name.cmp(&b.name));
        found
    }

    /// Returns the files at the longest start of `name` that exists. Nearer folders come first.
    fn at_relative_path(&self, name: &Path) -> Vec<DataFile> {
        let above = self.source_folder.ancestors().skip(1);
        let above = above.take_while(|folder| folder.starts_with(&self.root));
        let mut found = Vec::new();
        for base in std::iter::once(&*self.source_folder).chain(above) {
            let mut starts = name
                .ancestors()
                .take_while(|start| start.file_name().is_some());
            let Some(start) = starts.find(|start| base.join(start).exists()) else {
                continue;
            };
            let place = without_dots(&base.join(start));
            if place.is_file() {
                let (name, path) = (start.into(), place);
                found.push(DataFile { name, path });
                continue;
            }
            for path in self.files_in(&place) {
                let name = start.join(path.strip_prefix(&place).unwrap_or(&path));
                found.push(DataFile { name, path });
            }
        }
        found
    }

    /// Lists the data files below a folder, which must itself lie below the top of the package.
    fn files_in(&self, folder: &Path) -> Vec<PathBuf> {
        if folder == self.root || !folder.starts_with(&self.root) {
            return Vec::new();
        }
        let walk = WalkDir::new(folder).follow_links(true).sort_by_file_name();
        let entries = walk
            .into_iter()
            .filter_entry(|entry| !self.is_skipped(entry));
        let paths = entries.flatten().map(DirEntry::into_path);
        let paths = paths.filter(|path| self.is_data(path));
        let paths: Vec<PathBuf> = paths.take(MAX_FOLDER_FILES + 1).collect();
        let sizes = paths
            .iter()
            .filter_map(|path| Some(path.metadata().ok()?.len()));
        if paths.len() > MAX_FOLDER_FILES || sizes.sum::<u64>() > MAX_FOLDER_BYTES {
            console::notice(format_args!(
                "{} holds more than {MAX_FOLDER_FILES} data files or {}, so the package's \
                 programs get only those files from it that they name in full",
                folder.display(),
                files::size_in_words(MAX_FOLDER_BYTES as usize)
            ));
            return Vec::new();
        }
        paths
    }

    /// Hidden files are skipped, and so is whatever `dab`, Python or Cargo writes by itself.
    fn is_skipped(&self, entry: &DirEntry) -> bool {
        let (name, path) = (entry.file_name(), entry.path());
        name.as_encoded_bytes().starts_with(b".")
            || name == "__pycache__"
            || path.join("CACHEDIR.TAG").exists()
            || self
                .skipped_folders
                .iter()
                .any(|skipped| path.starts_with(skipped))
    }

    /// Code is no data, or an edit to one generator would make all the others run again.
    fn is_data(&self, path: &Path) -> bool {
        path.is_file()
            && !is_header(path)
            && FileKind::of(&self.languages, path) == FileKind::Unknown
    }
}

impl DataFile {
    fn at(path: &Path) -> DataFile {
        DataFile {
            name: path.into(),
            path: path.into(),
        }
    }
}

/// In a language that `dab` cannot read, any text between quotes or any word with a `/` or a `.`
/// may be a path.
fn path_like_words(text: &str) -> BTreeSet<String> {
    let is_in_path = |c: char| c.is_alphanumeric() || "_-./".contains(c);
    let words = text.split(|c| !is_in_path(c));
    let words = words.filter(|word| word.contains(['/', '.']));
    let quoted = text
        .lines()
        .flat_map(|line| line.split(['"', '\'']).skip(1));
    words.chain(quoted).map(String::from).collect()
}
