//! Bytes of any size: an input, an answer or an output. Large ones stay on disk, so the driver's
//! memory does not grow with the tests.

use super::digest::Digest;
use super::text;
use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};
use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use tempfile::{NamedTempFile, TempPath};

/// A `BlobWriter` moves to a file above this size.
const IN_MEMORY_BYTES: usize = 2 << 10;

/// Two blobs are equal when their bytes are.
#[derive(Clone, Serialize, Deserialize)]
pub struct Blob {
    digest: Digest,
    size: u64,
    place: Place,
    /// Deletes the file when the last clone is dropped.
    #[serde(skip)]
    _owner: Option<Arc<TempPath>>,
}

#[derive(Clone, Serialize, Deserialize)]
enum Place {
    Memory(Vec<u8>),
    File(OsString),
}

impl From<Vec<u8>> for Blob {
    fn from(bytes: Vec<u8>) -> Blob {
        let (digest, size) = (Digest::of_bytes(&bytes), bytes.len() as u64);
        Blob {
            digest,
            size,
            place: Place::Memory(bytes),
            _owner: None,
        }
    }
}

impl From<String> for Blob {
    fn from(text: String) -> Blob {
        text.into_bytes().into()
    }
}

impl From<&str> for Blob {
    fn from(text: &str) -> Blob {
        text.to_string().into()
    }
}

impl Default for Blob {
    fn default() -> Blob {
        Vec::new().into()
    }
}

impl PartialEq for Blob {
    fn eq(&self, other: &Blob) -> bool {
        self.digest == other.digest
    }
}

impl Blob {
    /// Copies the bytes, into a file in `folder` if they are many. Returns `None` if there are more
    /// than `most` bytes.
    pub fn copy_of(reader: impl Read, most: usize, folder: &Path) -> io::Result<Option<Blob>> {
        let mut writer = BlobWriter::new(folder);
        let size = io::copy(&mut reader.take(most as u64 + 1), &mut writer)?;
        let blob = writer.finish()?.temporary();
        Ok((size <= most as u64).then_some(blob))
    }

    /// Returns the same bytes, in a file in `folder` if they are many.
    pub fn on_disk_if_large(&self, folder: &Path) -> io::Result<Blob> {
        if self.path().is_some() || self.size <= IN_MEMORY_BYTES as u64 {
            return Ok(self.clone());
        }
        let mut writer = BlobWriter::new(folder);
        self.copy_to(&mut writer)?;
        Ok(writer.finish()?.temporary())
    }

    pub fn digest(&self) -> Digest {
        self.digest
    }

    pub fn size(&self) -> u64 {
        self.size
    }

    /// Returns `None` for a blob that is held in memory.
    pub fn path(&self) -> Option<&Path> {
        match &self.place {
            Place::Memory(_) => None,
            Place::File(path) => Some(path.as_ref()),
        }
    }

    pub fn open(&self) -> io::Result<Box<dyn BufRead + '_>> {
        Ok(match &self.place {
            Place::Memory(bytes) => Box::new(&bytes[..]),
            Place::File(path) => Box::new(BufReader::with_capacity(64 << 10, File::open(path)?)),
        })
    }

    pub fn copy_to(&self, target: &mut impl Write) -> io::Result<()> {
        match &self.place {
            Place::Memory(bytes) => target.write_all(bytes),
            Place::File(path) => io::copy(&mut File::open(path)?, target).map(drop),
        }
    }

    /// Reads all the bytes into memory. Use it only for a blob that is known to be small.
    pub fn read(&self) -> Result<Vec<u8>> {
        self.head(usize::MAX)
    }

    /// Reads at most the first `most` bytes.
    pub fn head(&self, most: usize) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        let reader = self.open().map(|reader| reader.take(most as u64));
        let read = reader.and_then(|mut reader| reader.read_to_end(&mut bytes));
        read.context("cannot read a test's data back from the disk")?;
        Ok(bytes)
    }

    /// Returns the start of the bytes as one line of text, for a message.
    pub fn excerpt(&self, most: usize) -> String {
        match self.head(most + IN_MEMORY_BYTES) {
            Ok(head) => text::excerpt(&head, most),
            Err(error) => format!("({error:#})"),
        }
    }

    /// Tells whether the two blobs differ in white space alone.
    pub fn has_tokens_of(&self, other: &Blob) -> io::Result<bool> {
        if self == other {
            return Ok(true);
        }
        let (mut ours, mut theirs) = (token_bytes(self.open()?), token_bytes(other.open()?));
        loop {
            match (ours.next().transpose()?, theirs.next().transpose()?) {
                (None, None) => return Ok(true),
                (ours, theirs) if ours != theirs => return Ok(false),
                _ => {}
            }
        }
    }

    /// Makes the blob the owner of its file, so that the file is deleted with the last clone.
    pub fn temporary(self) -> Blob {
        let own = |path| TempPath::try_from_path(path).ok();
        let owner = self.path().and_then(own);
        Blob {
            _owner: owner.map(Arc::new),
            ..self
        }
    }

    /// Returns the same bytes. A large blob gets a file in `folder` that outlasts this command.
    pub fn kept_in(&self, folder: &Path) -> io::Result<Blob> {
        let Some(path) = self.path() else {
            return Ok(self.clone());
        };
        let kept = folder.join(self.digest.to_string());
        if fs::hard_link(path, &kept).is_err() {
            let mut file = NamedTempFile::new_in(folder)?;
            self.copy_to(file.as_file_mut())?;
            file.persist(&kept)?;
        }
        Ok(Blob {
            place: Place::File(kept.into()),
            _owner: None,
            ..*self
        })
    }

    /// Tells whether the blob is in memory, or in a file of `folder` that still has the right bytes.
    pub fn is_intact_in(&self, folder: &Path) -> bool {
        let Some(path) = self.path() else { return true };
        path.starts_with(folder) && Digest::of_file(path).ok() == Some(self.digest)
    }
}

/// Yields each byte that is not white space, with a flag that is true at the start of a token.
fn token_bytes(reader: impl BufRead) -> impl Iterator<Item = io::Result<(u8, bool)>> {
    let mut after_space = true;
    reader.bytes().filter_map(move |byte| {
        let is_space = byte.as_ref().is_ok_and(u8::is_ascii_whitespace);
        let starts_token = std::mem::replace(&mut after_space, is_space);
        (!is_space).then(|| byte.map(|byte| (byte, starts_token)))
    })
}

/// Collects the bytes of a blob, first in memory and then in a file.
pub struct BlobWriter {
    folder: PathBuf,
    bytes: Vec<u8>,
    file: Option<NamedTempFile>,
    size: u64,
}

impl BlobWriter {
    pub fn new(folder: &Path) -> BlobWriter {
        BlobWriter {
            folder: folder.into(),
            bytes: Vec::new(),
            file: None,
            size: 0,
        }
    }

    pub fn size(&self) -> u64 {
        self.size
    }

    /// A large blob keeps its file until some process calls `Blob::temporary` on it.
    pub fn finish(self) -> io::Result<Blob> {
        let Some(file) = self.file else {
            return Ok(self.bytes.into());
        };
        let digest = Digest::of_file(file.path())?;
        let place = Place::File(file.into_temp_path().keep()?.into());
        Ok(Blob {
            digest,
            size: self.size,
            place,
            _owner: None,
        })
    }
}

impl Write for BlobWriter {
    fn write(&mut self, more: &[u8]) -> io::Result<usize> {
        if self.file.is_none() && self.bytes.len() + more.len() > IN_MEMORY_BYTES {
            let file = self.file.insert(NamedTempFile::new_in(&self.folder)?);
            let so_far = std::mem::take(&mut self.bytes);
            file.as_file_mut().write_all(&so_far)?;
        }
        match &mut self.file {
            Some(file) => file.as_file_mut().write_all(more)?,
            None => self.bytes.extend_from_slice(more),
        }
        self.size += more.len() as u64;
        Ok(more.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
