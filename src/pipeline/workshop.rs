//! What every stage works with: the package, the runner and the cache.

use super::cache::Cache;
use super::package::Package;
use super::runner::{Runner, scratch};
use super::{console, files};
use anyhow::{Context, Result};
use std::fs::{File, TryLockError};
use std::path::{Path, PathBuf};

pub struct Workshop {
    pub package: Package,
    pub runner: Runner,
    pub cache: Cache,
    /// Where the package's compiled programs are kept.
    pub shelf: PathBuf,
    lock: Option<File>,
}

impl Workshop {
    /// Leaves nothing behind. `out` is only kept from the programs that are judged.
    pub fn passing(package: Package, out: &Path) -> Result<Workshop> {
        let secrets = [package.root.as_path(), out, scratch()?]
            .into_iter()
            .chain(package.prebuilt.values().map(PathBuf::as_path));
        let runner = Runner::new(secrets.filter_map(|path| path.canonicalize().ok()).collect());
        Ok(Workshop { package, runner, cache: Cache::default(), shelf: scratch()?.join("programs"), lock: None })
    }

    /// Has the folder `out` to itself until it is dropped or `unlock`ed.
    pub fn in_folder(package: Package, out: &Path, use_cache: bool) -> Result<Workshop> {
        let folder = std::path::absolute(out.join(".cache"))?;
        files::create_folder(&folder)?;
        let lock = lock(&folder)?;
        let mut workshop = Workshop::passing(package, out)?;
        workshop.lock = Some(lock);
        if use_cache {
            workshop.cache = Cache::load(folder.join("results"));
            workshop.shelf = folder.join("programs");
        }
        Ok(workshop)
    }

    /// Saves the cache and lets other commands use the folder.
    pub fn unlock(&mut self) {
        std::mem::take(&mut self.cache).save();
        self.lock = None;
    }
}

impl Drop for Workshop {
    fn drop(&mut self) {
        self.unlock();
    }
}

/// Locks a folder. The system releases this lock when the process ends, however it ends.
pub fn lock(folder: &Path) -> Result<File> {
    let take = || {
        let file = File::open(folder)?;
        if let Err(TryLockError::WouldBlock) = file.try_lock() {
            console::notice(format_args!("waiting for another dab to finish in {}", folder.display()));
        }
        file.lock().map(|()| file)
    };
    take().with_context(|| format!("cannot lock {}", folder.display()))
}
