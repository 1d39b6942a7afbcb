//! The files of the built-in package, which are embedded in the executable.

use crate::support::files;
use anyhow::{Context, Result};
use std::path::Path;

/// Each file's path in the package, and its bytes. The build script, `build.rs`, writes this list.
pub static PACKAGE: &[(&str, &[u8])] = &include!(concat!(env!("OUT_DIR"), "/package.rs"));

/// Writes the package into a scratch folder, for a command that was given no package. The library
/// in `src` is left out, because nothing is compiled there.
pub fn unpack(root: &Path) -> Result<()> {
    let mut needed = PACKAGE.iter().filter(|(path, _)| !path.starts_with("src/"));
    needed.try_for_each(|(path, bytes)| write_new(root, path, bytes))
}

/// Writes one file below a new folder. Nothing is replaced there, so the write need not be atomic.
pub fn write_new(root: &Path, path: &str, bytes: &[u8]) -> Result<()> {
    let path = root.join(path);
    files::create_folder(path.parent().unwrap_or(root))?;
    std::fs::write(&path, bytes).with_context(|| format!("cannot write {}", path.display()))
}
