//! A folder with a `subtasks.toml`.

use super::digest::Digest;
use super::files;
use super::manifest::{self, Manifest};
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
    pub fn open(root: &Path) -> Result<Package> {
        let manifest = Manifest::parse(&files::read(&root.join(manifest::FILE), files::MAX_TEXT)?)?;
        let root = root
            .canonicalize()
            .with_context(|| format!("cannot open {}", root.display()))?;
        let fixed = manifest.tests.iter().flat_map(|entry| &entry.file);
        for file in manifest
            .programs()
            .chain(&manifest.validator.kattis)
            .chain(fixed)
        {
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
