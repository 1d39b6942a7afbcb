//! The store of compiled submissions. Each is one checksummed file, named after its recipe's key.
//!
//! Errors in writing the store are ignored, because they only cost time.

use super::compilation::Compilation;
use super::dependencies::Dependencies;
use super::lru;
use super::sources::BuildTree;
use crate::support::digest::Digest;
use crate::support::{checksummed, files};
use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};
use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{self, Write};
use std::os::unix::fs::OpenOptionsExt;
use std::path::Path;
use std::sync::Once;

const MAX_PROGRAM_BYTES: u64 = 16 << 20;
const MAX_TOTAL_BYTES: u64 = 512 << 20;

#[derive(Serialize, Deserialize)]
pub struct StoredProgram {
    /// The compiler's message, if it refused the source.
    pub error: Option<String>,
    dependencies: Dependencies,
    products: Vec<Product>,
}

/// A file that the compiler wrote or changed.
#[derive(Serialize, Deserialize)]
struct Product {
    path: OsString,
    is_executable: bool,
    bytes: Vec<u8>,
}

impl StoredProgram {
    /// Packs what the compiler has left in the folder. Returns `None` if the result must not be
    /// cached, is too large, or would not work in another folder.
    pub fn of(compilation: &Compilation, tree: &BuildTree, folder: &Path) -> Option<StoredProgram> {
        if !compilation.is_cacheable || lru::size(folder) > MAX_PROGRAM_BYTES {
            return None;
        }
        let paths = match compilation.error {
            Some(_) => Vec::new(),
            None => files::list(folder).ok()?,
        };
        let folder_name = folder.file_name()?.as_encoded_bytes();
        let mut products = Vec::new();
        for path in paths {
            let (name, bytes) = (path.strip_prefix(folder).ok()?, fs::read(&path).ok()?);
            let names_folder = bytes
                .windows(folder_name.len())
                .any(|part| part == folder_name);
            if path.is_symlink() || names_folder {
                return None;
            }
            let is_executable = files::is_executable(&path);
            let is_source = tree
                .files
                .iter()
                .any(|file| file.0 == name && file.1 == bytes);
            if is_executable || !is_source {
                products.push(Product {
                    path: name.into(),
                    is_executable,
                    bytes,
                });
            }
        }
        Some(StoredProgram {
            error: compilation.error.clone(),
            dependencies: compilation.dependencies.clone(),
            products,
        })
    }

    pub fn load(store: &Path, key: Digest) -> Option<StoredProgram> {
        let path = store.join(key.to_string());
        let stored: StoredProgram = checksummed::read(&path)?;
        lru::mark_used(&path);
        stored.dependencies.are_unchanged().then_some(stored)
    }

    pub fn save(&self, store: &Path, key: Digest) {
        static TRIMMED: Once = Once::new();
        TRIMMED.call_once(|| lru::trim(store, MAX_TOTAL_BYTES));
        let _ = checksummed::write(&store.join(key.to_string()), self);
    }

    /// Writes what the compiler would have left in the folder.
    pub fn restore(&self, tree: &BuildTree, folder: &Path) -> Result<()> {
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
