//! Writes reproducible zip files, for the archive and the exports. The same entries always give
//! the same bytes: dates and modes are fixed, and nothing is compressed, since a compressor's
//! output changes with its version.

use crate::sandbox::scratch;
use crate::support::blob::{Blob, BlobWriter};
use crate::support::files;
use anyhow::Result;
use std::fs::File;
use std::io::{BufWriter, Seek, Write};
use std::path::Path;
use zip::write::SimpleFileOptions;

/// The contents of one entry of a zip.
#[derive(Clone, PartialEq)]
pub enum Node {
    File(Blob),
    /// A file that is marked executable.
    Script(Blob),
    /// A symbolic link to a relative path.
    Link(String),
}

impl Node {
    pub fn mode(&self) -> u32 {
        match self {
            Node::File(_) => 0o644,
            Node::Script(_) | Node::Link(_) => 0o755,
        }
    }
}

/// Replaces the file at `path` by a zip of these entries.
pub fn write<'a>(
    path: &Path,
    entries: impl IntoIterator<Item = (&'a str, &'a Node)>,
) -> Result<()> {
    write_with_newest(path, entries, None)
}

/// Writes a zip as `write` does, but dates the entry named `newest` one day after the others.
pub fn write_with_newest<'a>(
    path: &Path,
    entries: impl IntoIterator<Item = (&'a str, &'a Node)>,
    newest: Option<&str>,
) -> Result<()> {
    files::replace(path, |file| fill(file, entries, newest))
}

/// Returns a zip as a blob, so that it can be put inside another zip.
pub fn blob(entries: &[(String, Node)]) -> Result<Blob> {
    let mut file = tempfile::tempfile_in(scratch()?)?;
    let entries = entries.iter().map(|(name, node)| (name.as_str(), node));
    fill(&mut file, entries, None)?;
    file.rewind()?;
    let mut blob = BlobWriter::new(scratch()?);
    std::io::copy(&mut file, &mut blob)?;
    Ok(blob.finish()?.temporary())
}

fn fill<'a>(
    file: &mut File,
    entries: impl IntoIterator<Item = (&'a str, &'a Node)>,
    newest: Option<&str>,
) -> Result<()> {
    let second_day = zip::DateTime::from_date_and_time(1980, 1, 2, 0, 0, 0)?;
    let options = SimpleFileOptions::DEFAULT
        .compression_method(zip::CompressionMethod::Stored)
        .system(zip::System::Unix);
    let mut zip = zip::ZipWriter::new(BufWriter::new(file));
    for (name, node) in entries {
        let options = match Some(name) == newest {
            true => options.last_modified_time(second_day),
            false => options,
        };
        match node {
            Node::Link(target) => zip.add_symlink(name, target, options)?,
            Node::File(blob) | Node::Script(blob) => {
                let mode = node.mode();
                // Zip64 is used only where it is needed, because some readers do not know it.
                let is_large = blob.size() >= u32::MAX.into();
                zip.start_file(name, options.unix_permissions(mode).large_file(is_large))?;
                blob.copy_to(&mut zip)?;
            }
        }
    }
    Ok(zip.finish()?.flush()?)
}
