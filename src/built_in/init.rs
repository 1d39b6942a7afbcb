//! Writes the built-in package into a folder, as a user's own copy with a secret seed.

use super::files::{PACKAGE, write_new};
use super::project;
use crate::package::{manifest, pins};
use crate::support::{files, text};
use anyhow::{Context, Result, anyhow, bail};
use std::ffi::OsString;
use std::fs;
use std::path::Path;
use toml_edit::{DocumentMut, Value};

/// A user's copy has these files besides those of the package.
const EXTRA_FILES: [(&str, &str); 6] = [
    ("README.md", include_str!("init_readme.md")),
    ("LICENSE-APACHE", include_str!("../../LICENSE-APACHE")),
    ("LICENSE-MIT", include_str!("../../LICENSE-MIT")),
    ("docs/manifest.md", include_str!("../../docs/manifest.md")),
    (".gitignore", "/target\n/dist\n"),
    (
        ".gitattributes",
        "# Tests must keep their line endings.\n* -text\n",
    ),
];
const SEED_WARNING: &str =
    "# Whoever has this seed has your tests: keep this file from contestants.\n";

/// A file's path in the package, and its bytes.
type PackageFile = (&'static str, Vec<u8>);

/// Creates the package in a new or empty folder, and returns its seed.
pub fn create_package(folder: &Path) -> Result<i64> {
    let seed = fresh_seed()?;
    let package = files_with_seed(seed)?;
    files::create_folder(folder)?;
    let _one_writer_at_a_time = files::lock(folder)?;
    check_is_empty(folder, &package)?;
    write_through_staging_folder(folder, &package)?;
    Ok(seed)
}

/// The seed has 63 bits, because TOML's integers are signed. Its highest bit is set, so that it is
/// never one of the small public seeds.
fn fresh_seed() -> Result<i64> {
    let random = getrandom::u64().map_err(|error| anyhow!("cannot get a random seed: {error}"))?;
    Ok((random >> 1 | 1 << 62) as i64)
}

fn files_with_seed(seed: i64) -> Result<Vec<PackageFile>> {
    let mut package = vec![
        ("Cargo.toml", project::cargo_toml().into()),
        ("Cargo.lock", project::cargo_lock().into()),
    ];
    package.extend(EXTRA_FILES.map(|(path, text)| (path, text.into())));
    for &(path, bytes) in PACKAGE {
        match path {
            manifest::FILE => package.push((path, manifest_with_seed(bytes, seed)?)),
            // The pinned hashes belong to the public seed.
            pins::FILE => {}
            _ => package.push((path, bytes.into())),
        }
    }
    Ok(package)
}

fn manifest_with_seed(manifest: &[u8], seed: i64) -> Result<Vec<u8>> {
    let mut document: DocumentMut = text::normalise(manifest)?.parse()?;
    document["seed"] = Value::from(seed).into();
    if let Some(mut key) = document.key_mut("seed") {
        key.leaf_decor_mut().set_prefix(SEED_WARNING);
    }
    Ok(document.to_string().into())
}

/// Hidden files that the package would not replace may stay, so a new git repository will do.
fn check_is_empty(folder: &Path, package: &[PackageFile]) -> Result<()> {
    for name in names_in(folder)? {
        let is_hidden = name.as_encoded_bytes().starts_with(b".");
        if !is_hidden || package.iter().any(|&(path, _)| name == path) {
            let (folder, name) = (folder.display(), name.display());
            bail!(
                "{folder} is not empty: it already has {name}. Nothing was written; name a new folder"
            );
        }
    }
    Ok(())
}

/// The files go to a hidden folder first, so that a full disk does not leave half a package.
fn write_through_staging_folder(folder: &Path, package: &[PackageFile]) -> Result<()> {
    let cannot_write = || format!("cannot write to {}", folder.display());
    let staging = tempfile::Builder::new().prefix(".dab-").tempdir_in(folder);
    let staging = staging.with_context(cannot_write)?;
    for (path, bytes) in package {
        write_new(staging.path(), path, bytes)?;
    }
    for name in names_in(staging.path())? {
        fs::rename(staging.path().join(&name), folder.join(&name)).with_context(cannot_write)?;
    }
    Ok(())
}

fn names_in(folder: &Path) -> Result<Vec<OsString>> {
    let list = || -> std::io::Result<Vec<OsString>> {
        let entries = fs::read_dir(folder)?;
        entries.map(|entry| Ok(entry?.file_name())).collect()
    };
    let mut names = list().with_context(|| format!("cannot list {}", folder.display()))?;
    names.sort();
    Ok(names)
}
