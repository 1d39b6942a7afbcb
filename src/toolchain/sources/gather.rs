//! Finds the files that a source uses, with the scanner for its language.

use super::policy::{FilePolicy, SearchFolders};
use super::source_set::SourceSet;
use super::{c, java, other, python, rust};
use crate::toolchain::dialect::Dialect;
use anyhow::{Context, Result};
use std::path::{Path, PathBuf};

pub fn gather(policy: FilePolicy, dialect: Dialect) -> Result<SourceSet> {
    let mut sources = SourceSet::new(policy, dialect)?;
    match dialect {
        Dialect::C | Dialect::Cpp => c::gather(&mut sources),
        Dialect::Rust => rust::gather(&mut sources),
        Dialect::Python => python::gather(&mut sources),
        Dialect::Java => java::gather(&mut sources),
        Dialect::Other => other::gather(&mut sources),
    }?;
    Ok(sources)
}

pub fn real_path(path: &Path) -> Result<PathBuf> {
    let real = path.canonicalize();
    real.with_context(|| format!("cannot read {}", path.display()))
}

/// Gathers the files of one of a package's programs, which may use any file.
pub fn gather_trusted(path: &Path, search_folders: SearchFolders) -> Result<SourceSet> {
    let policy = FilePolicy::trusted(real_path(path)?, search_folders);
    gather(policy, Dialect::of_file(path))
}

/// Returns the real paths of a package's source and of the files that it uses.
pub fn files_used_by(path: &Path, search_folders: SearchFolders) -> Result<Vec<PathBuf>> {
    let files = gather_trusted(path, search_folders)?.files;
    Ok(files.into_iter().map(|file| file.real).collect())
}
