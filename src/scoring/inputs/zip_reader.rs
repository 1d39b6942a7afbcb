//! Reads an untrusted zip within limits on its size. Any thread can read any entry, and entries
//! that share a name are all kept.

use super::code_page::{self, CodePage, RawName};
use crate::support::files::size_in_words;
use anyhow::{Context, Result, ensure};
use std::fs::File;
use std::io::{self, BufReader, Read, Write};
use std::path::{Path, PathBuf};
use zip::ZipReadOptions;
use zip::read::{Config, OwnedZipFileEntry};
use zip::unstable::read::ZipIterable;

/// Any zip may expand this far.
const ALWAYS_ALLOWED_BYTES: u64 = 64 << 20;
/// A larger zip may expand to this many times its own size. Tests compress about 5 times, and a
/// zip bomb about 1000 times.
const MOST_EXPANSION: u64 = 100;
/// The list of entries is held in memory, so its size is limited.
const INDEX_BYTES: usize = 4 << 20;
const UTF8_FLAG: u16 = 1 << 11;

pub struct Zip {
    /// The name that messages use.
    name: String,
    file: PathBuf,
    entries: Vec<OwnedZipFileEntry>,
    /// The path of each entry, with `/` between the parts.
    pub paths: Vec<String>,
    /// The code page of the paths, if it had to be guessed.
    pub guessed: Option<CodePage>,
    /// The number of bytes to which the zip may expand.
    pub allowance: u64,
}

pub fn allowance(zip_bytes: u64) -> u64 {
    ALWAYS_ALLOWED_BYTES.max(zip_bytes.saturating_mul(MOST_EXPANSION))
}

impl Zip {
    pub fn open(file: &Path, name: &str, allowance: u64, names: Option<CodePage>) -> Result<Zip> {
        let entries = index(file, allowance);
        let entries = entries.with_context(|| format!("cannot read the zip {name}"))?;
        let raw_names: Vec<RawName> = entries.iter().map(raw_name).collect();
        let (paths, guessed) = code_page::decode_all(&raw_names, names);
        Ok(Zip {
            name: name.into(),
            file: file.into(),
            // Backslashes are replaced after decoding, since the second byte of a Chinese
            // character can equal a backslash.
            paths: paths.iter().map(|path| path.replace('\\', "/")).collect(),
            entries,
            guessed,
            allowance,
        })
    }

    pub fn size(&self, index: usize) -> u64 {
        self.entries[index].size()
    }

    /// Returns a count of seconds that orders entries by their dates. Every month counts 31 days.
    pub fn modified(&self, index: usize) -> Option<u64> {
        let time = self.entries[index].last_modified()?;
        let months = u64::from(time.year()) * 12 + u64::from(time.month());
        let hours = (months * 31 + u64::from(time.day())) * 24 + u64::from(time.hour());
        Some((hours * 60 + u64::from(time.minute())) * 60 + u64::from(time.second()))
    }

    pub fn expanded_size(&self) -> u64 {
        self.entries.iter().map(OwnedZipFileEntry::size).sum()
    }

    pub fn is_link(&self, index: usize) -> bool {
        self.entries[index].is_symlink()
    }

    pub fn is_executable(&self, index: usize) -> bool {
        let mode = self.entries[index].unix_mode();
        mode.is_some_and(|mode| mode & 0o111 != 0)
    }

    /// Expands an entry, and stops after `most` bytes.
    pub fn copy_to(&self, index: usize, target: &mut impl Write, most: u64) -> Result<()> {
        let entry = self.entries[index].as_ref();
        let expand = || {
            ensure!(!entry.encrypted(), "it needs a password; unpack it first");
            let declared = entry.size();
            let mut file = BufReader::new(File::open(&self.file)?);
            let content = entry.with_reader(&mut file, ZipReadOptions::new())?;
            // The allowance was checked against the declared sizes, which may be false.
            let copied = io::copy(&mut content.take(most.min(declared + 1)), target)?;
            ensure!(copied <= declared, "it is larger than the zip says");
            Ok(())
        };
        let (zip, path) = (&self.name, &self.paths[index]);
        expand().with_context(|| format!("cannot read the zip {zip}: cannot expand {path:?}"))
    }
}

fn index(file: &Path, allowance: u64) -> Result<Vec<OwnedZipFileEntry>> {
    let mut zip = ZipIterable::try_new(BufReader::new(File::open(file)?), Config::default())?;
    let (mut entries, mut index_start, mut expanded) = (Vec::new(), None, 0u64);
    for entry in zip.files()? {
        let entry = entry?;
        let start = entry.central_header_start();
        ensure!(
            start - *index_start.get_or_insert(start) <= INDEX_BYTES as u64,
            "no list of entries within the limit of {}",
            size_in_words(INDEX_BYTES)
        );
        expanded = expanded.saturating_add(entry.size());
        ensure!(
            expanded <= allowance,
            "it expands past the limit of {} MiB for a zip of its size; \
             if you trust it, unpack it and name the folder",
            allowance >> 20
        );
        entries.push(entry.into());
    }
    Ok(entries)
}

fn raw_name(entry: &OwnedZipFileEntry) -> RawName<'_> {
    RawName {
        bytes: entry.name_raw(),
        known_utf8: entry.flags().as_u16() & UTF8_FLAG != 0,
    }
}
