//! `kept/` in the output folder: files that a build has replaced, and that it could not make again.

use crate::support::digest::Digest;
use crate::support::files;
use anyhow::{Context, Result};
use std::fs::{self, File};
use std::path::{Path, PathBuf};

const FOLDER: &str = "kept";

/// A second name for a file, which outlives the file's replacement.
pub struct Kept {
    pub path: PathBuf,
    /// False when the same bytes were there already.
    is_new: bool,
}

impl Kept {
    /// It is named `stem`, with a number if that is taken, and with the file's own extension.
    pub fn new(file: &Path, out: &Path, stem: &str) -> Result<Kept> {
        let folder = out.join(FOLDER);
        let extension = file.extension().unwrap_or_default();
        let keep = || {
            files::create_folder(&folder)?;
            let mut path = folder.join(stem).with_extension(extension);
            let mut number = 1;
            while path.symlink_metadata().is_ok() {
                if have_the_same_bytes(file, &path) {
                    let is_new = false;
                    return Ok(Kept { path, is_new });
                }
                number += 1;
                let name = format!("{stem}-{number}");
                path = folder.join(name).with_extension(extension);
            }
            link_or_copy(&file.canonicalize()?, &path)?;
            anyhow::Ok(Kept { path, is_new: true })
        };
        keep().with_context(|| format!("cannot keep {} in {}", file.display(), folder.display()))
    }

    /// For a file that was not replaced after all. A copy that stays only takes up space.
    pub fn undo(self) {
        if self.is_new && fs::remove_file(&self.path).is_ok() {
            // Fails unless the folder is empty.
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
