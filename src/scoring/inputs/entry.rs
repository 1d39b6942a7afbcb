//! One file, wherever it lies, before and after it is read.

use super::zip_reader::Zip;
use crate::sandbox::scratch;
use crate::support::blob::{Blob, BlobWriter};
use crate::support::files::{self, size_in_words};
use anyhow::{Context, Result, bail};
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

#[derive(Clone)]
pub struct Entry {
    /// As a user would type it: `tests/1.in` or `tests.zip:1.in`.
    pub name: String,
    /// Below its folder or zip, with `/` between the parts.
    pub path: String,
    /// 1, unless earlier entries of its zip have the same path.
    pub occurrence: usize,
    pub is_link: bool,
    pub(super) source: Source,
}

#[derive(Clone)]
pub(super) enum Source {
    Stdin,
    Disk(PathBuf),
    Zip(Arc<Zip>, usize),
    /// With the reason.
    Unreadable(String),
}

pub struct Input {
    pub name: String,
    /// Where a corrected version can be written.
    pub path: Option<PathBuf>,
    /// `None` when it is over the size limit.
    pub bytes: Option<Blob>,
}

impl Entry {
    /// `-` is stdin.
    pub fn file(path: &Path) -> Entry {
        let (name, source) = if path == Path::new("-") {
            ("stdin".into(), Source::Stdin)
        } else {
            (path.display().to_string(), Source::Disk(path.into()))
        };
        Entry {
            path: name.clone(),
            name,
            occurrence: 1,
            is_link: false,
            source,
        }
    }

    pub fn file_name(&self) -> &str {
        self.path.rsplit('/').next().unwrap_or_default()
    }

    /// Why it cannot be read, if that is known without trying.
    pub fn obstacle(&self) -> Option<&str> {
        match &self.source {
            Source::Unreadable(reason) => Some(reason),
            _ => None,
        }
    }

    pub fn on_disk(&self) -> Option<&Path> {
        match &self.source {
            Source::Disk(path) => Some(path),
            _ => None,
        }
    }

    pub fn is_executable(&self) -> bool {
        match &self.source {
            Source::Disk(path) => files::is_executable(path),
            Source::Zip(zip, index) => zip.is_executable(*index),
            Source::Stdin | Source::Unreadable(_) => false,
        }
    }

    /// `None` where only reading can tell.
    pub fn size(&self) -> Option<u64> {
        match &self.source {
            Source::Disk(path) => Some(fs::metadata(path).ok()?.len()),
            Source::Zip(zip, index) => Some(zip.size(*index)),
            Source::Stdin | Source::Unreadable(_) => None,
        }
    }

    pub fn read(&self, most: usize) -> Result<Input> {
        let mut bytes = None;
        if self.size().is_none_or(|size| size <= most as u64) {
            let mut writer = BlobWriter::new(scratch()?);
            self.copy_to(&mut writer, most as u64 + 1)?;
            let blob = writer.finish()?.temporary();
            bytes = (blob.size() <= most as u64).then_some(blob);
        }
        let regular = self.on_disk().filter(|path| path.is_file());
        Ok(Input {
            name: self.name.clone(),
            path: regular.map(Path::to_owned),
            bytes,
        })
    }

    /// At most its first `most` bytes.
    pub fn copy_to(&self, target: &mut impl Write, most: u64) -> Result<()> {
        let name = &self.name;
        let mut copy = |reader: &mut dyn Read| io::copy(&mut reader.take(most), target);
        let copied = match &self.source {
            Source::Stdin => copy(&mut io::stdin()),
            Source::Disk(path) => File::open(path).and_then(|mut file| copy(&mut file)),
            Source::Zip(zip, index) => return zip.copy_to(*index, target, most),
            Source::Unreadable(reason) => bail!("cannot read {name}: {reason}"),
        };
        copied.with_context(|| format!("cannot read {name}"))?;
        Ok(())
    }
}

impl Input {
    /// One file; `-` is stdin.
    pub fn read(path: &Path, most: usize) -> Result<Input> {
        Entry::file(path).read(most)
    }

    pub fn bytes(&self, most: usize) -> Result<&Blob, String> {
        let too_large = || format!("it is larger than the limit of {}", size_in_words(most));
        self.bytes.as_ref().ok_or_else(too_large)
    }
}
