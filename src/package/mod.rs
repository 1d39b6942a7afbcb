//! A problem package as it lies on disk: a folder with a `subtasks.toml`.
//!
//! This module reads and edits the package's own files, which are the manifest, the plan file and
//! the pinned hashes, and it defines the types that describe tests and verdicts. A manifest is
//! checked once, when it is parsed, so later code can rely on it. Nothing here runs a program.

pub mod expected;
pub mod manifest;
pub mod pins;
pub mod problem;
pub mod seed;
pub mod test;
pub mod verdict;

use self::manifest::{Declarations, Manifest};
use crate::toolchain::BuiltInProgram;
use anyhow::{Context, Result};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

pub struct Package {
    pub root: PathBuf,
    pub manifest: Manifest,
    /// The programs that need no compiling because `dab` has the same code inside. The key is the
    /// path of the source.
    pub built_in: BTreeMap<String, BuiltInProgram>,
}

impl Package {
    #[cfg(test)]
    pub fn open(root: &Path) -> Result<Package> {
        Package::open_with(root, Declarations::Complete)
    }

    /// Reads the manifest, and checks that every file that it names exists.
    pub fn open_with(root: &Path, declarations: Declarations) -> Result<Package> {
        let manifest = Manifest::read(root, declarations)?;
        let cannot_open = || format!("cannot open {}", root.display());
        let root = root.canonicalize().with_context(cannot_open)?;
        let programs = manifest.programs().chain(&manifest.validator.kattis);
        for file in programs {
            if !root.join(file.get_ref()).is_file() {
                return Err(manifest.mistake(file, format!("the file {file} does not exist")));
            }
        }
        for entry in &manifest.tests {
            if let Some(file) = &entry.file
                && !root.join(file.get_ref()).is_file()
            {
                let what = format!("the file {file} does not exist");
                return Err(manifest.mistake_in_entry(entry, file, what));
            }
        }
        Ok(Package {
            root,
            manifest,
            built_in: BTreeMap::new(),
        })
    }
}
