//! Reading in bounded memory, and writing so that a file is always whole.

use anyhow::{Context, Result, ensure};
use std::fs::{self, File, Permissions};
use std::io::{Read, Write};
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

/// The most that a manifest, a statement or a source may hold.
pub const MAX_TEXT: usize = 4 << 20;

pub fn size_in_words(bytes: usize) -> String {
    if bytes.is_multiple_of(1 << 20) { format!("{} MiB", bytes >> 20) } else { format!("{} KiB", bytes >> 10) }
}

/// `None` when there are more than `most` bytes.
pub fn read_up_to(reader: impl Read, most: usize) -> std::io::Result<Option<Vec<u8>>> {
    let mut bytes = Vec::new();
    reader.take(most as u64 + 1).read_to_end(&mut bytes)?;
    Ok((bytes.len() <= most).then_some(bytes))
}

pub fn read(path: &Path, most: usize) -> Result<Vec<u8>> {
    let bytes = File::open(path).and_then(|file| read_up_to(file, most));
    let bytes = bytes.with_context(|| format!("cannot read {}", path.display()))?;
    bytes.with_context(|| format!("{} is larger than the limit of {}", path.display(), size_in_words(most)))
}

pub fn read_text(path: &Path) -> Result<String> {
    super::text::normalise(&read(path, MAX_TEXT)?).with_context(|| format!("cannot read {}", path.display()))
}

pub fn create_folder(path: &Path) -> Result<()> {
    fs::create_dir_all(path).with_context(|| format!("cannot create the folder {}", path.display()))
}

/// Replaces a file in one step: a crash or a full disk leaves the old one. A link is followed, and the
/// permissions stay.
pub fn write(path: &Path, bytes: &[u8]) -> Result<()> {
    let replace = || {
        let path = &fs::canonicalize(path).unwrap_or(path.into());
        let old = fs::metadata(path).ok();
        if let Some(old) = &old {
            ensure!(old.is_file(), "it is not a regular file");
            if old.len() == bytes.len() as u64 && starts_with(path, bytes) {
                return Ok(());
            }
        }
        let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        create_folder(folder)?;
        let mut file =
            tempfile::Builder::new().prefix(".dab-").permissions(Permissions::from_mode(0o666)).tempfile_in(folder)?;
        if let Some(old) = old {
            file.as_file().set_permissions(old.permissions())?;
        }
        file.as_file_mut().write_all(bytes)?;
        file.as_file().sync_all()?;
        file.persist(path).map_err(|failure| failure.error)?;
        Ok(())
    };
    replace().with_context(|| format!("cannot write {}", path.display()))
}

/// Compares piece by piece, so that a large file is not held twice.
fn starts_with(path: &Path, bytes: &[u8]) -> bool {
    let mut buffer = vec![0; 1 << 16];
    File::open(path).is_ok_and(|mut file| {
        bytes
            .chunks(1 << 16)
            .all(|piece| file.read_exact(&mut buffer[..piece.len()]).is_ok() && buffer.starts_with(piece))
    })
}

/// The files below a folder, in order, without hidden ones.
pub fn list(folder: &Path) -> Result<Vec<PathBuf>> {
    let visible =
        |entry: &walkdir::DirEntry| entry.depth() == 0 || !entry.file_name().as_encoded_bytes().starts_with(b".");
    let mut found = Vec::new();
    for entry in walkdir::WalkDir::new(folder).sort_by_file_name().into_iter().filter_entry(visible) {
        let path = entry.with_context(|| format!("cannot list {}", folder.display()))?.into_path();
        if path.is_file() {
            found.push(path);
        }
    }
    Ok(found)
}

pub fn is_executable(path: &Path) -> bool {
    fs::metadata(path).is_ok_and(|meta| meta.is_file() && meta.permissions().mode() & 0o111 != 0)
}

/// The program that a shell would run for this name.
pub fn which(name: &str) -> Option<PathBuf> {
    let path = std::env::var_os("PATH").unwrap_or_default();
    let places: Vec<PathBuf> = if name.contains('/') {
        vec![name.into()]
    } else {
        std::env::split_paths(&path).map(|folder| folder.join(name)).collect()
    };
    std::path::absolute(places.into_iter().find(|path| is_executable(path))?).ok()
}
