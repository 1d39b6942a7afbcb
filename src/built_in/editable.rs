//! The built-in package as a user gets it to edit.

use super::files::{self, embedded};
use super::project;
use crate::package::manifest::FILE;
use crate::package::pins;
use crate::support::text;
use anyhow::Result;
use std::path::{Path, PathBuf};
use toml_edit::{DocumentMut, Value};

const EXTRAS: [(&str, &[u8]); 5] = [
    embedded!("LICENSE-APACHE"),
    embedded!("LICENSE-MIT"),
    embedded!("docs/manifest.md"),
    (".gitignore", b"/target\n/dist\n"),
    (
        ".gitattributes",
        b"# Tests must keep their line endings.\n* -text\n",
    ),
];

/// Each with its path. There are no hashes, as the built-in ones belong to the public seed.
pub fn with_seed(seed: i64) -> Result<Vec<(PathBuf, Vec<u8>)>> {
    let mut all = vec![
        ("Cargo.toml".into(), project::cargo_toml().into()),
        ("Cargo.lock".into(), project::cargo_lock().into()),
    ];
    all.extend(EXTRAS.map(|(path, bytes)| (path.into(), bytes.into())));
    for (path, bytes) in files::all() {
        if path == Path::new(FILE) {
            all.push((path.clone(), manifest_with(seed, bytes)?));
        } else if path != Path::new(pins::FILE) {
            all.push((path.clone(), bytes.to_vec()));
        }
    }
    Ok(all)
}

fn manifest_with(seed: i64, manifest: &[u8]) -> Result<Vec<u8>> {
    const WARNING: &str =
        "# Whoever has this seed has your tests: keep this file from contestants.\n";
    let mut document: DocumentMut = text::normalise(manifest)?.parse()?;
    document["seed"] = Value::from(seed).into();
    if let Some(mut key) = document.key_mut("seed") {
        key.leaf_decor_mut().set_prefix(WARNING);
    }
    Ok(document.to_string().into())
}
