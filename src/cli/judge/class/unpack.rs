//! A class's files, copied to a temporary folder. From there on a folder and a zip are alike, and
//! no link or `..` can lead anywhere.

use crate::sandbox::scratch;
use crate::scoring::inputs::{CodePage, Entry, Links, Listing};
use crate::support::console;
use crate::support::files::{self, size_in_words};
use crate::toolchain::{FileKind, Languages};
use anyhow::{Context, Result};
use std::fs::{self, File, Permissions};
use std::io::ErrorKind;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

/// Moodle calls a folder `NAME_ID_assignsubmission_file_`. Without folders, that starts each file.
pub const MOODLE_MARK: &str = "_assignsubmission_file";
const MOST_FILE_BYTES: usize = 64 << 20;
/// Of zips in the class: each student's, and one that they were all wrapped in.
const MOST_ZIP_DEPTH: usize = 2;

pub struct Unpacked<'a> {
    pub folder: PathBuf,
    pub files: Vec<HandedIn>,
    languages: &'a Languages,
    names: Option<CodePage>,
}

pub struct HandedIn {
    /// Below the class's folder. A zip counts as a folder of its own name.
    pub path: String,
    /// Where it was not copied, only its name can tell.
    pub kind: FileKind,
    /// Why it was not copied.
    pub obstacle: Option<String>,
}

/// `ours` are the files and folders that this command writes, which may lie among the class's.
pub fn unpack<'a>(
    class: &Path,
    names: Option<CodePage>,
    ours: &[&Path],
    languages: &'a Languages,
) -> Result<Unpacked<'a>> {
    let mut listing = Listing::of(class, Links::Refuse, names)?;
    for inside in ours.iter().filter_map(|path| place_in(class, path)) {
        let is_theirs = |entry: &Entry| !Path::new(&entry.path).starts_with(&inside);
        listing.entries.retain(is_theirs);
    }
    let folder = tempfile::tempdir_in(scratch()?)?.keep();
    let mut unpacked = Unpacked {
        folder,
        files: Vec::new(),
        languages,
        names,
    };
    unpacked.add_all(listing, "", 0)?;
    let by_path = |a: &HandedIn, b: &HandedIn| natord::compare(&a.path, &b.path);
    unpacked.files.sort_by(by_path);
    Ok(unpacked)
}

fn place_in(folder: &Path, path: &Path) -> Option<PathBuf> {
    let (folder, path) = (folder.canonicalize().ok()?, path.canonicalize().ok()?);
    let inside = path.strip_prefix(&folder).ok()?;
    (path != folder).then(|| inside.into())
}

impl HandedIn {
    pub fn is_zip(&self) -> bool {
        is_zip(&self.path)
    }
}

fn is_zip(path: &str) -> bool {
    path.to_lowercase().ends_with(".zip")
}

impl Unpacked<'_> {
    fn add_all(&mut self, listing: Listing, prefix: &str, depth: usize) -> Result<()> {
        if let Some(page) = listing.guessed {
            console::notice(format_args!(
                "file names that are not UTF-8 are read as {page}; --names says otherwise"
            ));
        }
        for entry in &listing.entries {
            let path = format!("{prefix}{}", with_moodle_folder(own_path(entry)));
            let can_be_opened = is_zip(&path) && depth < MOST_ZIP_DEPTH;
            let obstacle = match refusal(entry) {
                Some(reason) => Some(reason),
                None if can_be_opened => match Listing::inside(entry, self.names) {
                    Ok(inner) if inner.entries.is_empty() => Some("it is an empty zip".into()),
                    Ok(inner) => {
                        self.add_all(inner, &format!("{path}/"), depth + 1)?;
                        continue;
                    }
                    Err(error) => Some(blame(error)?),
                },
                None => self.copy(entry, &path).err().map(blame).transpose()?,
            };
            let kind = match obstacle {
                Some(_) if self.languages.for_file(path.as_ref()).is_none() => FileKind::Unknown,
                _ => FileKind::of(self.languages, &self.folder.join(&path)),
            };
            self.files.push(HandedIn {
                path,
                kind,
                obstacle,
            });
        }
        Ok(())
    }

    fn copy(&self, entry: &Entry, path: &str) -> Result<()> {
        let target = self.folder.join(path);
        files::create_folder(target.parent().context("it has no name")?)?;
        let mode = if entry.is_executable() { 0o700 } else { 0o600 };
        let mut file = File::create_new(&target)?;
        file.set_permissions(Permissions::from_mode(mode))?;
        let copied = entry.copy_to(&mut file, MOST_FILE_BYTES as u64);
        if copied.is_err() {
            fs::remove_file(&target)?;
        }
        copied
    }
}

/// Entries of a zip that share a path become `a.cpp` and `a#2.cpp`.
fn own_path(entry: &Entry) -> String {
    let (path, name) = (&entry.path, entry.file_name());
    let extension = name.rfind('.').map_or("", |dot| &name[dot..]);
    match entry.occurrence {
        1 => path.clone(),
        later => format!(
            "{}#{later}{extension}",
            &path[..path.len() - extension.len()]
        ),
    }
}

/// Gives a loose file from Moodle the folder that it would otherwise have had.
fn with_moodle_folder(path: String) -> String {
    match path.split_once(&format!("{MOODLE_MARK}_")) {
        Some((student, own)) if !own.is_empty() && !own.starts_with(['/', '.']) => {
            format!("{student}{MOODLE_MARK}_/{own}")
        }
        _ => path,
    }
}

fn refusal(entry: &Entry) -> Option<String> {
    let mut parts = entry.path.split('/');
    if entry.path.starts_with('/') || parts.any(|part| part == "..") {
        Some("its path leads out of the zip".into())
    } else if entry.size() > Some(MOST_FILE_BYTES as u64) {
        Some(format!(
            "it is larger than {}",
            size_in_words(MOST_FILE_BYTES)
        ))
    } else {
        entry.obstacle().map(String::from)
    }
}

/// The reason to give for one file. A full disk is no student's fault, and stops everything.
fn blame(error: anyhow::Error) -> Result<String> {
    let kind = error.root_cause().downcast_ref().map(std::io::Error::kind);
    match kind {
        Some(ErrorKind::StorageFull | ErrorKind::QuotaExceeded | ErrorKind::FileTooLarge) => {
            Err(error.context("cannot copy the class to the temporary folder"))
        }
        _ => Ok(format!("{error:#}")),
    }
}
