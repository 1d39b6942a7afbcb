//! The files of the built-in package.

use crate::support::files;
use anyhow::{Context, Result};
use include_dir::Dir;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

pub const CARGO_TOML: &str = include_str!("../../Cargo.toml");
pub const CARGO_LOCK: &str = include_str!("../../Cargo.lock");

macro_rules! embedded {
    ($path:literal) => {
        (
            $path,
            include_bytes!(concat!(env!("CARGO_MANIFEST_DIR"), "/", $path)),
        )
    };
}
pub(super) use embedded;

/// The build script lists these files.
static PACKAGE: &[(&str, &[u8])] = &include!(concat!(env!("OUT_DIR"), "/package.rs"));

pub type File = (PathBuf, &'static [u8]);

/// Each with its path in the package.
pub fn all() -> &'static [File] {
    static ALL: LazyLock<Vec<File>> = LazyLock::new(|| {
        let files = PACKAGE.iter().map(|&(path, bytes)| (path.into(), bytes));
        files.collect()
    });
    &ALL
}

/// `base` is the folder's path in the package.
pub fn collect(base: &Path, folder: &'static Dir, all: &mut Vec<File>) {
    for file in folder.files() {
        all.push((base.join(file.path()), file.contents()));
    }
    for inner in folder.dirs() {
        collect(base, inner, all);
    }
}

/// For a command to work on. Nothing compiles the library there, so it is left out.
pub fn unpack(root: &Path) -> Result<()> {
    let mut needed = all().to_vec();
    needed.retain(|(path, _)| !path.starts_with("src"));
    write_below(root, &needed)
}

/// For a new folder, where no file needs replacing with care.
pub fn write_below(root: &Path, files: &[(PathBuf, impl AsRef<[u8]>)]) -> Result<()> {
    for (path, bytes) in files {
        let path = root.join(path);
        files::create_folder(path.parent().unwrap_or(root))?;
        std::fs::write(&path, bytes).with_context(|| format!("cannot write {}", path.display()))?;
    }
    Ok(())
}
