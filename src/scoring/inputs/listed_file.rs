//! One file on the disk, in a zip or on stdin: `ListedFile` before it is read, `InputFile` after.

use super::zip_reader::Zip;
use crate::package::test::Test;
use crate::sandbox::scratch;
use crate::support::blob::{Blob, BlobWriter};
use crate::support::files::{self, size_in_words};
use anyhow::{Context, Result, bail};
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::UNIX_EPOCH;

#[derive(Clone)]
pub struct ListedFile {
    /// The name as a user would type it: `tests/1.in` or `tests.zip:1.in`.
    pub name: String,
    /// The path below its folder or zip, with `/` between the parts.
    pub path: String,
    /// Counts the entries of a zip that share this path, from 1.
    pub occurrence: usize,
    pub is_link: bool,
    pub(super) location: Location,
}

#[derive(Clone)]
pub(super) enum Location {
    Stdin,
    Disk(PathBuf),
    Zip(Arc<Zip>, usize),
    /// The file cannot be read, for this reason.
    Unreadable(String),
}

pub struct InputFile {
    pub name: String,
    /// The path to which a repaired version can be written, if it is a regular file.
    pub path: Option<PathBuf>,
    /// The contents, or `None` if they are over the size limit.
    pub bytes: Option<Blob>,
}

impl ListedFile {
    /// Names one file. The path `-` means stdin.
    pub fn at(path: &Path) -> ListedFile {
        let (name, location) = if path == Path::new("-") {
            ("stdin".into(), Location::Stdin)
        } else {
            (path.display().to_string(), Location::Disk(path.into()))
        };
        ListedFile {
            path: name.clone(),
            name,
            occurrence: 1,
            is_link: false,
            location,
        }
    }

    pub fn file_name(&self) -> &str {
        self.path.rsplit('/').next().unwrap_or_default()
    }

    /// Returns why the file cannot be read, if that is known without trying.
    pub fn obstacle(&self) -> Option<&str> {
        match &self.location {
            Location::Unreadable(reason) => Some(reason),
            _ => None,
        }
    }

    pub fn on_disk(&self) -> Option<&Path> {
        match &self.location {
            Location::Disk(path) => Some(path),
            _ => None,
        }
    }

    pub fn is_executable(&self) -> bool {
        match &self.location {
            Location::Disk(path) => files::is_executable(path),
            Location::Zip(zip, index) => zip.is_executable(*index),
            Location::Stdin | Location::Unreadable(_) => false,
        }
    }

    /// Returns the size in bytes, if it is known without reading the file.
    pub fn size(&self) -> Option<u64> {
        match &self.location {
            Location::Disk(path) => Some(fs::metadata(path).ok()?.len()),
            Location::Zip(zip, index) => Some(zip.size(*index)),
            Location::Stdin | Location::Unreadable(_) => None,
        }
    }

    /// Returns when the file was last changed, in seconds. A zip records local time, so times from
    /// a zip cannot be compared with times from the disk.
    pub fn modified(&self) -> Option<u64> {
        match &self.location {
            Location::Disk(path) => {
                let time = fs::metadata(path).ok()?.modified().ok()?;
                Some(time.duration_since(UNIX_EPOCH).ok()?.as_secs())
            }
            Location::Zip(zip, index) => zip.modified(*index),
            Location::Stdin | Location::Unreadable(_) => None,
        }
    }

    /// Reads the file, but keeps its contents only if they fit in `most` bytes.
    pub fn read(&self, most: usize) -> Result<InputFile> {
        let mut bytes = None;
        if self.size().is_none_or(|size| size <= most as u64) {
            let mut writer = BlobWriter::new(scratch()?);
            self.copy_to(&mut writer, most as u64 + 1)?;
            let blob = writer.finish()?.temporary();
            bytes = (blob.size() <= most as u64).then_some(blob);
        }
        let regular = self.on_disk().filter(|path| path.is_file());
        Ok(InputFile {
            name: self.name.clone(),
            path: regular.map(Path::to_owned),
            bytes,
        })
    }

    /// Copies the file, and stops after `most` bytes.
    pub fn copy_to(&self, target: &mut impl Write, most: u64) -> Result<()> {
        let name = &self.name;
        let mut copy = |reader: &mut dyn Read| io::copy(&mut reader.take(most), target);
        let copied = match &self.location {
            Location::Stdin => copy(&mut io::stdin()),
            Location::Disk(path) => File::open(path).and_then(|mut file| copy(&mut file)),
            Location::Zip(zip, index) => return zip.copy_to(*index, target, most),
            Location::Unreadable(reason) => bail!("cannot read {name}: {reason}"),
        };
        copied.with_context(|| format!("cannot read {name}"))?;
        Ok(())
    }
}

impl InputFile {
    /// Copies the input of a test, so that it stays readable if the cache changes.
    pub fn of_test(test: &Test) -> Result<InputFile> {
        let size = test.input.size() as usize;
        Ok(InputFile {
            name: format!("test {}", test.name),
            path: None,
            bytes: Blob::copy_of(test.input.open()?, size, scratch()?)?,
        })
    }

    /// Returns the contents, or the reason why they were not kept.
    pub fn bytes(&self, most: usize) -> Result<&Blob, String> {
        let too_large = || format!("it is larger than the limit of {}", size_in_words(most));
        self.bytes.as_ref().ok_or_else(too_large)
    }
}
