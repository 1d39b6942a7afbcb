//! Compiled submissions, kept beside the cache under the keys of their recipes.
//!
//! Each is one file with a checksum, replaced in one step, so no lock is needed. A store that
//! cannot be written only costs time.

use super::dependencies::Dependencies;
use super::sources::Tree;
use crate::support::digest::Digest;
use crate::support::files;
use anyhow::{Context, Result};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use std::cmp::Reverse;
use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{self, Write};
use std::os::unix::fs::OpenOptionsExt;
use std::path::Path;
use std::sync::Once;
use std::time::{Duration, SystemTime};

const LARGEST_PROGRAM: u64 = 16 << 20;
const KEPT_BYTES: u64 = 512 << 20;
/// What has been unfinished for this long was left by a command that was killed.
const ABANDONED: Duration = Duration::from_secs(3600);

#[derive(Serialize, Deserialize)]
pub struct Stored {
    pub error: Option<String>,
    pub dependencies: Dependencies,
    products: Vec<Product>,
}

/// A file that the compiler wrote or changed.
#[derive(Serialize, Deserialize)]
struct Product {
    path: OsString,
    is_executable: bool,
    bytes: Vec<u8>,
}

impl Stored {
    /// `None` when the program is too large, or would not work in another folder.
    pub fn new(
        error: Option<String>,
        dependencies: Dependencies,
        tree: &Tree,
        folder: &Path,
    ) -> Option<Stored> {
        let name = folder.file_name()?.as_encoded_bytes();
        let mut products = Vec::new();
        if size(folder) > LARGEST_PROGRAM {
            return None;
        }
        let paths = match error {
            Some(_) => Vec::new(),
            None => files::list(folder).ok()?,
        };
        for path in paths {
            let file = (
                path.strip_prefix(folder).ok()?.to_owned(),
                fs::read(&path).ok()?,
            );
            let is_executable = files::is_executable(&path);
            if path.is_symlink() || file.1.windows(name.len()).any(|part| part == name) {
                return None;
            }
            if is_executable || !tree.files.contains(&file) {
                products.push(Product {
                    path: file.0.into(),
                    is_executable,
                    bytes: file.1,
                });
            }
        }
        Some(Stored {
            error,
            dependencies,
            products,
        })
    }

    pub fn load(home: &Path, key: Digest) -> Option<Stored> {
        let path = home.join(key.to_string());
        let stored: Stored = read_checked(&path)?;
        mark_used(&path);
        stored.dependencies.are_unchanged().then_some(stored)
    }

    pub fn save(&self, home: &Path, key: Digest) {
        static TRIMMED: Once = Once::new();
        TRIMMED.call_once(|| trim(home, KEPT_BYTES));
        let _ = fs::create_dir_all(home);
        let _ = write_checked(&home.join(key.to_string()), self);
    }

    /// Writes what the compiler would have left in the folder.
    pub fn restore(&self, tree: &Tree, folder: &Path) -> Result<()> {
        tree.write(folder)?;
        for product in &self.products {
            let path = folder.join(&product.path);
            let written = product.write(&path);
            written.with_context(|| format!("cannot write {}", path.display()))?;
        }
        Ok(())
    }
}

impl Product {
    fn write(&self, path: &Path) -> io::Result<()> {
        fs::create_dir_all(path.with_file_name(""))?;
        let _ = fs::remove_file(path);
        let mode = if self.is_executable { 0o755 } else { 0o644 };
        let mut options = File::options();
        let mut file = options.write(true).create_new(true).mode(mode).open(path)?;
        file.write_all(&self.bytes)?;
        // A process that another thread is just starting holds a copy of this descriptor, and the
        // system runs no file that is open for writing. The lock lasts until every copy is closed.
        if file.lock().is_ok() {
            drop(file);
            File::open(path)?.lock_shared()?;
        }
        Ok(())
    }
}

/// `None` when the file is absent, damaged, or from another version.
pub fn read_checked<T: DeserializeOwned>(path: &Path) -> Option<T> {
    let bytes = fs::read(path).ok()?;
    let (sum, body) = bytes.split_first_chunk()?;
    (Digest(*sum) == checksum(body)).then(|| postcard::from_bytes(body).ok())?
}

pub fn write_checked(path: &Path, value: &impl Serialize) -> Result<()> {
    let body = postcard::to_stdvec(value)?;
    let mut file = tempfile::NamedTempFile::new_in(path.with_file_name(""))?;
    file.write_all(&checksum(&body).0)?;
    file.write_all(&body)?;
    file.persist(path)?;
    Ok(())
}

fn checksum(body: &[u8]) -> Digest {
    Digest::of(&(env!("CARGO_PKG_VERSION"), Digest::of_bytes(body)))
}

pub fn is_unfinished(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default();
    name.as_encoded_bytes().starts_with(b".")
}

pub fn mark_used(path: &Path) {
    let _ = File::open(path).and_then(|file| file.set_modified(SystemTime::now()));
}

/// Removes the entries of a folder that were used longest ago, until the rest fit.
pub fn trim(home: &Path, most_bytes: u64) {
    let entries = fs::read_dir(home).into_iter().flatten().flatten();
    let used = |entry: fs::DirEntry| Some((entry.metadata().ok()?.modified().ok()?, entry.path()));
    let mut entries: Vec<_> = entries.filter_map(used).collect();
    entries.sort_by_key(|&(used, _)| Reverse(used));
    let mut total = 0;
    for (used, path) in entries {
        let is_spare = if is_unfinished(&path) {
            used.elapsed().is_ok_and(|age| age > ABANDONED)
        } else {
            total += size(&path);
            total > most_bytes
        };
        if is_spare {
            let _ = fs::remove_dir_all(&path).or_else(|_| fs::remove_file(&path));
        }
    }
}

fn size(path: &Path) -> u64 {
    let entries = walkdir::WalkDir::new(path).into_iter().flatten();
    let sizes = entries.filter_map(|entry| Some(entry.metadata().ok()?.len()));
    sizes.sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn trimming_keeps_what_was_used_last_and_what_is_being_written() {
        let home = tempfile::tempdir().unwrap();
        for (name, age) in [
            ("new", 10),
            ("old", 20),
            ("used", 30),
            (".a", 40),
            (".b", 4000),
        ] {
            let file = File::create(home.path().join(name)).unwrap();
            file.set_len(100).unwrap();
            file.set_modified(SystemTime::now() - Duration::from_secs(age))
                .unwrap();
        }
        mark_used(&home.path().join("used"));
        trim(home.path(), 250);
        let mut left = Vec::from_iter(
            home.path()
                .read_dir()
                .unwrap()
                .map(|it| it.unwrap().file_name()),
        );
        left.sort();
        assert_eq!(left, [".a", "new", "used"]);
    }
}
