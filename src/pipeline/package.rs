//! A folder with a `subtasks.toml`.

use super::digest::Digest;
use super::files;
use super::manifest::{self, Declarations, Manifest};
use anyhow::{Context, Result};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

/// A program that `dab` has inside. It runs as `dab` with this variable set to the name.
#[derive(Clone)]
pub struct BuiltInProgram {
    pub name: &'static str,
    /// Of its code.
    pub digest: Digest,
}

impl BuiltInProgram {
    pub const VARIABLE: &str = "DAB_RUN_BUILT_IN";
}

pub struct Package {
    pub root: PathBuf,
    pub manifest: Manifest,
    /// By source, the programs that need no compiling, because `dab` has the same code inside.
    pub built_in: BTreeMap<String, BuiltInProgram>,
}

impl Package {
    #[cfg(test)]
    pub fn open(root: &Path) -> Result<Package> {
        Package::open_with(root, Declarations::Complete)
    }

    pub fn open_with(root: &Path, declarations: Declarations) -> Result<Package> {
        let bytes = files::read(&root.join(manifest::FILE), files::MAX_TEXT)?;
        let manifest = Manifest::parse_with(&bytes, declarations)?;
        let cannot_open = || format!("cannot open {}", root.display());
        let root = root.canonicalize().with_context(cannot_open)?;
        let fixed = manifest.tests.iter().flat_map(|entry| &entry.file);
        let programs = manifest.programs().chain(&manifest.validator.kattis);
        for file in programs.chain(fixed) {
            if !root.join(file.get_ref()).is_file() {
                return Err(manifest.mistake(file, format!("the file {file} does not exist")));
            }
        }
        Ok(Package {
            root,
            manifest,
            built_in: BTreeMap::new(),
        })
    }
}
