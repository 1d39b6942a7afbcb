//! What every stage works with: the package, its problem, the runner and the cache.

use super::cache::Cache;
use super::package::Package;
use super::problem::Problem;
use super::runner::{Runner, scratch};
use super::{console, files};
use anyhow::{Context, Result};
use std::fs::{File, TryLockError};
use std::path::{Path, PathBuf};

pub struct Workspace {
    pub package: Package,
    pub problem: Box<dyn Problem>,
    pub runner: Runner,
    pub cache: Cache,
    /// Where the package's compiled programs are kept.
    pub programs_folder: PathBuf,
    lock: Option<File>,
}

impl Workspace {
    /// Leaves nothing behind. `out` is only kept from the programs that are judged.
    pub fn temporary(package: Package, problem: Box<dyn Problem>, out: &Path) -> Result<Workspace> {
        let mut secrets = vec![package.root.clone(), out.into(), scratch()?.into()];
        secrets.extend(installed_binaries()?);
        let secrets = secrets.iter().filter_map(|path| path.canonicalize().ok());
        Ok(Workspace {
            package,
            problem,
            runner: Runner::new(secrets.collect()),
            cache: Cache::default(),
            programs_folder: scratch()?.join("programs"),
            lock: None,
        })
    }

    /// Has the folder `out` to itself until it is dropped or `unlock`ed.
    pub fn in_folder(
        package: Package,
        problem: Box<dyn Problem>,
        out: &Path,
        use_cache: bool,
    ) -> Result<Workspace> {
        let folder = std::path::absolute(out.join(".cache"))?;
        files::create_folder(&folder)?;
        let lock = lock(&folder)?;
        let mut workspace = Workspace::temporary(package, problem, out)?;
        workspace.lock = Some(lock);
        if use_cache {
            workspace.cache = Cache::load(&folder);
            workspace.programs_folder = folder.join("programs");
        }
        Ok(workspace)
    }

    /// Saves the cache for the last time, and lets other commands use the folder.
    pub fn unlock(&mut self) {
        if let Some(_held_while_saving) = self.lock.take() {
            self.cache.save();
        }
    }
}

/// `dab` and the `dab-NAME` beside it, any of which could tell a submission the answer.
fn installed_binaries() -> Result<Vec<PathBuf>> {
    let driver = std::env::current_exe()?;
    let folder = driver.with_file_name("");
    let beside = folder.read_dir().into_iter().flatten().flatten();
    let ours = beside.filter(|file| file.file_name().as_encoded_bytes().starts_with(b"dab-"));
    Ok(ours.map(|file| file.path()).chain([driver]).collect())
}

impl Drop for Workspace {
    fn drop(&mut self) {
        self.unlock();
    }
}

/// Locks a folder. The system releases this lock when the process ends, however it ends.
pub fn lock(folder: &Path) -> Result<File> {
    let take = || {
        let file = File::open(folder)?;
        if let Err(TryLockError::WouldBlock) = file.try_lock() {
            console::notice(format_args!(
                "waiting for another dab to finish in {}",
                folder.display()
            ));
        }
        file.lock().map(|()| file)
    };
    take().with_context(|| format!("cannot lock {}", folder.display()))
}
