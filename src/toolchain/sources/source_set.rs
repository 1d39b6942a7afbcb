//! A source and the files that it uses. The scanners add to the set, which checks each file against
//! the source's policy and limits the total size.

use super::code_page;
use super::policy::{FilePolicy, Origin};
use crate::support::files;
use crate::toolchain::dialect::Dialect;
use crate::toolchain::error::ProgramError;
use anyhow::{Context, Result, ensure};
use std::cell::OnceCell;
use std::collections::BTreeSet;
use std::path::{Component, Path, PathBuf};

const MAX_FILES: usize = 500;
const MAX_BYTES: usize = 64 << 20;

/// How a program uses one of its files.
#[derive(Clone, Copy, PartialEq)]
pub enum FileUse {
    /// The file is the source itself, a header or a module.
    Code,
    /// The file is compiled beside the source, as `util.cpp` is for `util.h`.
    Linked,
    /// The compiler embeds the file byte for byte.
    Data,
    /// The program may or may not read the file while it runs.
    Mentioned,
}

pub struct SourceFile {
    /// The path at which the compiler will look for the file. It may lead through links.
    pub path: PathBuf,
    pub real: PathBuf,
    pub bytes: Vec<u8>,
    pub usage: FileUse,
}

impl SourceFile {
    /// Returns the text with `?` for each byte that is not UTF-8, so that offsets match the bytes.
    pub fn text(&self) -> String {
        let mut text = String::new();
        for chunk in self.bytes.utf8_chunks() {
            text.push_str(chunk.valid());
            text.extend(chunk.invalid().iter().map(|_| '?'));
        }
        text
    }

    pub fn is_blank(&self) -> bool {
        self.bytes.trim_ascii().is_empty()
    }

    pub fn folder(&self) -> PathBuf {
        self.path.parent().expect("a file lies in a folder").into()
    }
}

pub struct SourceSet {
    pub dialect: Dialect,
    pub policy: FilePolicy,
    /// The source itself comes first.
    pub files: Vec<SourceFile>,
    /// The folders that the compiler must be told to search.
    pub searched: Vec<PathBuf>,
    /// The imported Python modules that are not among the files, and so must be installed.
    pub installed: BTreeSet<String>,
    /// One sentence for each file that the source names but may not use.
    pub refusals: BTreeSet<String>,
    search_folders: OnceCell<Vec<PathBuf>>,
}

impl SourceSet {
    /// Creates a set that holds only the source itself.
    pub fn new(policy: FilePolicy, dialect: Dialect) -> Result<SourceSet> {
        let main = SourceFile {
            path: policy.main.clone(),
            real: policy.main.clone(),
            bytes: code_page::for_compiler(read(&policy.main)?, dialect),
            usage: FileUse::Code,
        };
        Ok(SourceSet {
            dialect,
            policy,
            files: vec![main],
            searched: Vec::new(),
            installed: BTreeSet::new(),
            refusals: BTreeSet::new(),
            search_folders: OnceCell::new(),
        })
    }

    pub fn main(&self) -> &SourceFile {
        &self.files[0]
    }

    pub fn search_folders(&self) -> Vec<PathBuf> {
        let folders = || self.policy.search_folders();
        self.search_folders.get_or_init(folders).clone()
    }

    /// Lists the files beside the source if all of them are its author's, and otherwise none.
    pub fn own_neighbours(&self) -> BTreeSet<PathBuf> {
        let is_own = matches!(self.policy.origin, Origin::OwnFolder(_));
        let entries = self.policy.folder().read_dir().ok().filter(|_| is_own);
        let entries = entries.into_iter().flatten().flatten();
        entries.map(|entry| entry.path()).collect()
    }

    /// Notes that something was found by searching this folder.
    pub fn needs_search_of(&mut self, folder: &Path) {
        if !self.searched.iter().any(|known| known == folder) {
            self.searched.push(folder.into());
        }
    }

    /// Adds the file at this path if it exists and is allowed, and returns its index.
    pub fn take(&mut self, path: &Path, usage: FileUse) -> Result<Option<usize>> {
        let path = without_dots(path);
        if let Some(known) = self.files.iter().position(|file| file.path == path) {
            return Ok(Some(known));
        }
        let file = self.look_at(&path, usage)?;
        file.map(|file| self.add(file)).transpose()
    }

    /// Reads the file at this path if it exists and is allowed, but does not add it.
    pub fn look_at(&mut self, path: &Path, usage: FileUse) -> Result<Option<SourceFile>> {
        let Some(real) = path.canonicalize().ok().filter(|real| real.is_file()) else {
            return Ok(None);
        };
        if let Err(reason) = self.policy.check_path(&real) {
            return Ok(self.refuse(path, usage, reason));
        }
        let bytes = match (read(&real), usage) {
            (Err(_), FileUse::Mentioned) => return Ok(None),
            (bytes, FileUse::Data | FileUse::Mentioned) => bytes?,
            (bytes, _) => code_page::for_compiler(bytes?, self.dialect),
        };
        let file = SourceFile {
            path: path.into(),
            real,
            bytes,
            usage,
        };
        Ok(match self.policy.check_text(&file.real, &file.text()) {
            Ok(()) => Some(file),
            Err(reason) => self.refuse(path, usage, reason),
        })
    }

    fn refuse(&mut self, path: &Path, usage: FileUse, reason: &str) -> Option<SourceFile> {
        if matches!(usage, FileUse::Code | FileUse::Data) {
            let name = path.strip_prefix(self.policy.folder()).unwrap_or(path);
            let sentence = format!("{} is out of reach: it {reason}", name.display());
            self.refusals.insert(sentence);
        }
        None
    }

    pub fn add(&mut self, file: SourceFile) -> Result<usize> {
        self.files.push(file);
        let size: usize = self.files.iter().map(|file| file.bytes.len()).sum();
        ensure!(
            self.files.len() <= MAX_FILES && size <= MAX_BYTES,
            ProgramError::BadFile(format!(
                "{} uses more than {MAX_FILES} files or {}",
                self.policy.main.display(),
                files::size_in_words(MAX_BYTES)
            ))
        );
        Ok(self.files.len() - 1)
    }

    /// Adds a file that the program may read while it runs. It does not count against the limits,
    /// which are there for submissions.
    pub fn add_data_file(&mut self, path: &Path) -> Result<()> {
        if self.files.iter().all(|file| file.path != path) {
            let file = self.look_at(path, FileUse::Mentioned)?;
            self.files.extend(file);
        }
        Ok(())
    }

    /// Says whether the file at this path goes into the program as code or embedded data.
    pub fn has_code(&self, path: &Path) -> bool {
        let mut code = self
            .files
            .iter()
            .filter(|file| file.usage != FileUse::Mentioned);
        code.any(|file| file.path == path)
    }

    /// Calls `scan` with the index of each file, including the files that `scan` adds.
    pub fn scan_each(
        &mut self,
        mut scan: impl FnMut(&mut SourceSet, usize) -> Result<()>,
    ) -> Result<()> {
        let mut next = 0;
        while next < self.files.len() {
            scan(self, next)?;
            next += 1;
        }
        Ok(())
    }
}

fn read(path: &Path) -> Result<Vec<u8>> {
    let bytes = std::fs::File::open(path).and_then(|file| files::read_up_to(file, MAX_BYTES));
    let bytes = bytes.with_context(|| format!("cannot read {}", path.display()))?;
    let limit = files::size_in_words(MAX_BYTES);
    let too_large = || format!("{} is larger than the limit of {limit}", path.display());
    Ok(bytes.ok_or_else(|| ProgramError::BadFile(too_large()))?)
}

/// Resolves `.` and `..` in the text of a path. That is how the path will be read in a copy of the
/// files, where there are no links.
pub fn without_dots(path: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for part in path.components() {
        match part {
            Component::ParentDir => drop(plain.pop()),
            Component::CurDir => {}
            part => plain.push(part),
        }
    }
    plain
}
