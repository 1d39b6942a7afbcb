//! Backs up files that a build is about to replace and could not make again. The backups lie in
//! `kept/` in the output folder, and are never deleted.

use crate::support::digest::Digest;
use crate::support::files;
use anyhow::{Context, Result};
use std::fs::{self, File};
use std::path::{Path, PathBuf};

const FOLDER: &str = "kept";

/// A hard link to a file, or a copy of it, which outlives the file's replacement.
pub struct Backup {
    pub path: PathBuf,
    /// This is false if an earlier backup had the same bytes, and so serves again.
    is_new: bool,
}

impl Backup {
    /// Backs a file up under the name `stem`, with the file's own extension. A number is added if
    /// that name is taken.
    pub fn new(file: &Path, out: &Path, stem: &str) -> Result<Backup> {
        let folder = out.join(FOLDER);
        let extension = file.extension().unwrap_or_default();
        let back_up = || {
            files::create_folder(&folder)?;
            let mut path = folder.join(stem).with_extension(extension);
            let mut number = 1;
            while path.symlink_metadata().is_ok() {
                if have_the_same_bytes(file, &path) {
                    let is_new = false;
                    return Ok(Backup { path, is_new });
                }
                number += 1;
                let name = format!("{stem}-{number}");
                path = folder.join(name).with_extension(extension);
            }
            link_or_copy(&file.canonicalize()?, &path)?;
            anyhow::Ok(Backup { path, is_new: true })
        };
        back_up().with_context(|| format!("cannot keep {} in {}", file.display(), folder.display()))
    }

    /// Removes the backup of a file that was not replaced after all. A failure is ignored, since a
    /// backup that stays only takes up space.
    pub fn undo(self) {
        if self.is_new && fs::remove_file(&self.path).is_ok() {
            // This removes the folder only if it is empty.
            let _ = fs::remove_dir(self.path.with_file_name(""));
        }
    }
}

fn link_or_copy(file: &Path, new: &Path) -> Result<()> {
    let copy = |copy: &mut File| Ok(std::io::copy(&mut File::open(file)?, copy).map(drop)?);
    fs::hard_link(file, new).or_else(|_| files::replace(new, copy))
}

fn have_the_same_bytes(first: &Path, second: &Path) -> bool {
    let digest = |path: &Path| path.is_file().then(|| Digest::of_file(path).ok())?;
    digest(first).is_some_and(|first| Some(first) == digest(second))
}
