//! Copies a class's files to a temporary folder. In the copy, folders and zips are alike, and no
//! link or `..` leads anywhere.

use super::{leftovers, moodle};
use crate::sandbox::scratch;
use crate::scoring::inputs::{CodePage, Links, ListedFile, Listing};
use crate::support::console;
use crate::support::files::{self, size_in_words};
use crate::toolchain::{FileKind, Languages};
use anyhow::{Context, Result};
use std::fs::{self, File, Permissions};
use std::io::ErrorKind;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

const MOST_FILE_BYTES: usize = 64 << 20;
/// Zips inside the class are opened this deep: one that wraps them all, and each student's own.
const MOST_ZIP_DEPTH: usize = 2;

pub struct Unpacked<'a> {
    pub folder: PathBuf,
    pub files: Vec<ClassFile>,
    languages: &'a Languages,
    names: Option<CodePage>,
}

pub struct ClassFile {
    /// The path below the class's folder. A zip counts as a folder of its own name.
    pub path: String,
    /// The kind of a file that was not copied is judged by its name alone.
    pub kind: FileKind,
    /// The reason why the file was not copied.
    pub obstacle: Option<String>,
    /// The advice to give if the file is a source under a wrong name, such as `game.cpp.txt`.
    pub renaming_advice: Option<String>,
    /// When the file was last changed, in seconds.
    pub modified: Option<u64>,
    /// How many of the class's inner zips enclose the file. Each level has a clock of its own.
    pub zip_depth: usize,
}

/// Copies the class, without the files and folders in `ignored`.
pub fn unpack<'a>(
    class: &Path,
    names: Option<CodePage>,
    ignored: &[PathBuf],
    languages: &'a Languages,
) -> Result<Unpacked<'a>> {
    let mut listing = Listing::of(class, Links::Refuse, names)?;
    for inside in ignored.iter().filter_map(|path| place_in(class, path)) {
        let is_theirs = |entry: &ListedFile| !Path::new(&entry.path).starts_with(&inside);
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
    let by_path = |a: &ClassFile, b: &ClassFile| natord::compare(&a.path, &b.path);
    unpacked.files.sort_by(by_path);
    Ok(unpacked)
}

/// Returns `path` relative to `folder`, if it lies strictly inside.
fn place_in(folder: &Path, path: &Path) -> Option<PathBuf> {
    let (folder, path) = (folder.canonicalize().ok()?, path.canonicalize().ok()?);
    let inside = path.strip_prefix(&folder).ok()?;
    (path != folder).then(|| inside.into())
}

impl ClassFile {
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
            let path = format!("{prefix}{}", moodle::with_folder(unique_path(entry)));
            if leftovers::is_in_tool_folder(&path) {
                continue;
            }
            let can_be_opened = is_zip(&path) && depth < MOST_ZIP_DEPTH;
            let obstacle = match refusal(entry) {
                Some(reason) => Some(reason),
                None if can_be_opened => match Listing::inside(entry, self.names) {
                    Ok(inner) if inner.entries.is_empty() => Some("it is an empty zip".into()),
                    Ok(inner) => {
                        self.add_all(inner, &format!("{path}/"), depth + 1)?;
                        continue;
                    }
                    Err(error) => Some(reason_of(error)?),
                },
                None => self.copy(entry, &path).err().map(reason_of).transpose()?,
            };
            let kind = match obstacle {
                Some(_) if leftovers::is_scratch_file(&path) => FileKind::Unknown,
                Some(_) if self.languages.for_file(path.as_ref()).is_none() => FileKind::Unknown,
                _ => FileKind::of(self.languages, &self.folder.join(&path)),
            };
            self.files.push(ClassFile {
                renaming_advice: self.languages.renaming_advice(path.as_ref()),
                path,
                kind,
                obstacle,
                modified: entry.modified(),
                zip_depth: depth,
            });
        }
        Ok(())
    }

    fn copy(&self, entry: &ListedFile, path: &str) -> Result<()> {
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

/// Gives entries of a zip that share a path distinct names: `a.cpp` and `a#2.cpp`.
fn unique_path(entry: &ListedFile) -> String {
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

/// Returns why a file must not be copied, if there is a reason.
fn refusal(entry: &ListedFile) -> Option<String> {
    let mut parts = entry.path.split('/');
    if entry.path.starts_with('/') || parts.any(|part| part == "..") {
        Some("its path leads out of the zip".into())
    } else if leftovers::is_scratch_file(&entry.path) {
        Some("it is an editor's leftover".into())
    } else if entry.size() > Some(MOST_FILE_BYTES as u64) {
        Some(format!(
            "it is larger than {}",
            size_in_words(MOST_FILE_BYTES)
        ))
    } else {
        entry.obstacle().map(String::from)
    }
}

/// Turns an error into the reason why one file was not copied. A full disk stays an error, since
/// it is no student's fault.
fn reason_of(error: anyhow::Error) -> Result<String> {
    let kind = error.root_cause().downcast_ref().map(std::io::Error::kind);
    match kind {
        Some(ErrorKind::StorageFull | ErrorKind::QuotaExceeded | ErrorKind::FileTooLarge) => {
            Err(error.context("cannot copy the class to the temporary folder"))
        }
        _ => Ok(format!("{error:#}")),
    }
}
