//! A source with the files that it uses, as they are found.

use super::code_page;
use super::reach::{Reach, Scope};
use crate::support::files;
use crate::toolchain::dialect::Dialect;
use crate::toolchain::unusable::Unusable;
use anyhow::{Context, Result, ensure};
use std::cell::OnceCell;
use std::collections::BTreeSet;
use std::path::{Component, Path, PathBuf};

const MOST_FILES: usize = 500;
const MOST_BYTES: usize = 64 << 20;

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    /// The source, a header or a module.
    Code,
    /// Compiled beside the source, as `util.cpp` is for `util.h`.
    Linked,
    /// Taken byte for byte.
    Data,
    /// Its name stands in the code, which may or may not read it.
    Mentioned,
}

pub struct File {
    /// Where the compiler will look for it.
    pub path: PathBuf,
    pub real: PathBuf,
    pub bytes: Vec<u8>,
    pub role: Role,
}

impl File {
    /// With `?` for each byte that is not UTF-8, so that offsets hold for the bytes too.
    pub fn text(&self) -> String {
        let mut text = String::new();
        for chunk in self.bytes.utf8_chunks() {
            text.push_str(chunk.valid());
            text.extend(chunk.invalid().iter().map(|_| '?'));
        }
        text
    }

    pub fn folder(&self) -> PathBuf {
        self.path.parent().expect("a file lies in a folder").into()
    }
}

pub struct Sources {
    pub dialect: Dialect,
    pub reach: Reach,
    /// The source itself comes first.
    pub files: Vec<File>,
    /// The folders that the compiler must be told to search.
    pub searched: Vec<PathBuf>,
    /// Python's modules that are not among the files.
    pub installed: BTreeSet<String>,
    /// A sentence for each file that was asked for, but is out of reach.
    pub refusals: BTreeSet<String>,
    search_folders: OnceCell<Vec<PathBuf>>,
}

impl Sources {
    /// With the source alone.
    pub fn new(reach: Reach, dialect: Dialect) -> Result<Sources> {
        let main = File {
            path: reach.main.clone(),
            real: reach.main.clone(),
            bytes: code_page::for_compiler(read(&reach.main)?, dialect),
            role: Role::Code,
        };
        Ok(Sources {
            dialect,
            reach,
            files: vec![main],
            searched: Vec::new(),
            installed: BTreeSet::new(),
            refusals: BTreeSet::new(),
            search_folders: OnceCell::new(),
        })
    }

    pub fn main(&self) -> &File {
        &self.files[0]
    }

    pub fn search_folders(&self) -> Vec<PathBuf> {
        let folders = || self.reach.search_folders();
        self.search_folders.get_or_init(folders).clone()
    }

    /// The files beside the source, where all of them are known to be its author's.
    pub fn own_neighbours(&self) -> BTreeSet<PathBuf> {
        let is_own = matches!(self.reach.scope, Scope::Folder(_));
        let entries = self.reach.folder().read_dir().ok().filter(|_| is_own);
        let entries = entries.into_iter().flatten().flatten();
        entries.map(|entry| entry.path()).collect()
    }

    /// Notes that something was found by searching this folder.
    pub fn needs_search_of(&mut self, folder: &Path) {
        if !self.searched.iter().any(|known| known == folder) {
            self.searched.push(folder.into());
        }
    }

    /// The index of the file at this path, which is added if it exists and is in reach.
    pub fn take(&mut self, path: &Path, role: Role) -> Result<Option<usize>> {
        let path = without_dots(path);
        if let Some(known) = self.files.iter().position(|file| file.path == path) {
            return Ok(Some(known));
        }
        let file = self.look_at(&path, role)?;
        file.map(|file| self.add(file)).transpose()
    }

    /// The file at this path, if it exists and is in reach.
    pub fn look_at(&mut self, path: &Path, role: Role) -> Result<Option<File>> {
        let Some(real) = path.canonicalize().ok().filter(|real| real.is_file()) else {
            return Ok(None);
        };
        if let Err(reason) = self.reach.allows_path(&real) {
            return Ok(self.refuse(path, role, reason));
        }
        let bytes = match (read(&real), role) {
            (Err(_), Role::Mentioned) => return Ok(None),
            (bytes, Role::Data | Role::Mentioned) => bytes?,
            (bytes, _) => code_page::for_compiler(bytes?, self.dialect),
        };
        let file = File {
            path: path.into(),
            real,
            bytes,
            role,
        };
        Ok(match self.reach.allows_text(&file.real, &file.text()) {
            Ok(()) => Some(file),
            Err(reason) => self.refuse(path, role, reason),
        })
    }

    fn refuse(&mut self, path: &Path, role: Role, reason: &str) -> Option<File> {
        if matches!(role, Role::Code | Role::Data) {
            let name = path.strip_prefix(self.reach.folder()).unwrap_or(path);
            let sentence = format!("{} is out of reach: it {reason}", name.display());
            self.refusals.insert(sentence);
        }
        None
    }

    pub fn add(&mut self, file: File) -> Result<usize> {
        self.files.push(file);
        let size: usize = self.files.iter().map(|file| file.bytes.len()).sum();
        ensure!(
            self.files.len() <= MOST_FILES && size <= MOST_BYTES,
            Unusable::Unfit(format!(
                "{} uses more than {MOST_FILES} files or {}",
                self.reach.main.display(),
                files::size_in_words(MOST_BYTES)
            ))
        );
        Ok(self.files.len() - 1)
    }

    /// Calls `scan` with the index of each file, also of those that it adds.
    pub fn scan_each(
        &mut self,
        mut scan: impl FnMut(&mut Sources, usize) -> Result<()>,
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
    let bytes = std::fs::File::open(path).and_then(|file| files::read_up_to(file, MOST_BYTES));
    let bytes = bytes.with_context(|| format!("cannot read {}", path.display()))?;
    let limit = files::size_in_words(MOST_BYTES);
    let too_large = || format!("{} is larger than the limit of {limit}", path.display());
    Ok(bytes.ok_or_else(|| Unusable::Unfit(too_large()))?)
}

/// As the path will be read in a copy of the files, where there are no links.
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
