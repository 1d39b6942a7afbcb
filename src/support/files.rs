//! Reads files in bounded memory, and replaces them atomically so that a file is always whole.

use super::console;
use anyhow::{Context, Result, ensure};
use std::fs::{self, File, Permissions, TryLockError};
use std::io::{Read, Write};
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

/// The most that a manifest, a statement or a source may hold.
pub const MAX_TEXT: usize = 4 << 20;

pub fn size_in_words(bytes: usize) -> String {
    if bytes.is_multiple_of(1 << 20) {
        format!("{} MiB", bytes >> 20)
    } else {
        format!("{} KiB", bytes >> 10)
    }
}

/// Returns `None` if there are more than `most` bytes.
pub fn read_up_to(reader: impl Read, most: usize) -> std::io::Result<Option<Vec<u8>>> {
    let mut bytes = Vec::new();
    reader.take(most as u64 + 1).read_to_end(&mut bytes)?;
    Ok((bytes.len() <= most).then_some(bytes))
}

pub fn read(path: &Path, most: usize) -> Result<Vec<u8>> {
    let bytes = File::open(path).and_then(|file| read_up_to(file, most));
    let bytes = bytes.with_context(|| format!("cannot read {}", path.display()))?;
    let (path, limit) = (path.display(), size_in_words(most));
    bytes.with_context(|| format!("{path} is larger than the limit of {limit}"))
}

pub fn read_text(path: &Path) -> Result<String> {
    let text = super::text::normalise(&read(path, MAX_TEXT)?);
    text.with_context(|| format!("cannot read {}", path.display()))
}

pub fn create_folder(path: &Path) -> Result<()> {
    fs::create_dir_all(path).with_context(|| format!("cannot create the folder {}", path.display()))
}

/// Replaces a file in one step, unless it holds these bytes already.
pub fn write(path: &Path, bytes: &[u8]) -> Result<()> {
    let same_size =
        fs::metadata(path).is_ok_and(|old| old.is_file() && old.len() == bytes.len() as u64);
    if same_size && fs::read(path).is_ok_and(|old| old == bytes) {
        return Ok(());
    }
    replace(path, |file| Ok(file.write_all(bytes)?))
}

/// Replaces a file in one step by what `fill` writes: a crash or a full disk leaves the old one. A
/// link is followed, and the permissions stay.
pub fn replace(path: &Path, fill: impl FnOnce(&mut File) -> Result<()>) -> Result<()> {
    let replace = || {
        let path = &fs::canonicalize(path).unwrap_or(path.into());
        let old = fs::metadata(path).ok();
        let is_regular = old.as_ref().is_none_or(fs::Metadata::is_file);
        ensure!(is_regular, "it is not a regular file");
        let folder = path.parent().filter(|&folder| folder != Path::new(""));
        let folder = folder.unwrap_or(Path::new("."));
        create_folder(folder)?;
        let usual = Permissions::from_mode(0o666);
        let mut file = tempfile::Builder::new()
            .prefix(".dab-")
            .permissions(usual)
            .tempfile_in(folder)?;
        if let Some(old) = old {
            file.as_file().set_permissions(old.permissions())?;
        }
        fill(file.as_file_mut())?;
        file.as_file().sync_all()?;
        file.persist(path).map_err(|failure| failure.error)?;
        Ok(())
    };
    replace().with_context(|| format!("cannot write {}", path.display()))
}

/// Lists the files below a folder in the order of their names. Hidden files are left out.
pub fn list(folder: &Path) -> Result<Vec<PathBuf>> {
    let visible = |entry: &walkdir::DirEntry| {
        entry.depth() == 0 || !entry.file_name().as_encoded_bytes().starts_with(b".")
    };
    let mut found = Vec::new();
    let entries = walkdir::WalkDir::new(folder).sort_by_file_name();
    for entry in entries.into_iter().filter_entry(visible) {
        let entry = entry.with_context(|| format!("cannot list {}", folder.display()))?;
        let path = entry.into_path();
        if path.is_file() {
            found.push(path);
        }
    }
    Ok(found)
}

pub fn is_executable(path: &Path) -> bool {
    fs::metadata(path).is_ok_and(|meta| meta.is_file() && meta.permissions().mode() & 0o111 != 0)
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
