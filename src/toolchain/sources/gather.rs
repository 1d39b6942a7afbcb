//! Finds the files that a source uses, by reading it.

use super::found::Sources;
use super::reach::Reach;
use super::{c, java, other, python, rust};
use crate::toolchain::dialect::Dialect;
use anyhow::{Context, Result};
use std::path::{Path, PathBuf};

pub fn gather(reach: Reach, dialect: Dialect) -> Result<Sources> {
    let mut sources = Sources::new(reach, dialect)?;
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

/// For one of a package's programs.
pub fn gather_trusted(path: &Path) -> Result<Sources> {
    gather(Reach::anywhere(real_path(path)?), Dialect::of_file(path))
}

/// The real paths of a package's source and of the files that it uses.
pub fn used_files(path: &Path) -> Result<Vec<PathBuf>> {
    let files = gather_trusted(path)?.files;
    Ok(files.into_iter().map(|file| file.real).collect())
}
