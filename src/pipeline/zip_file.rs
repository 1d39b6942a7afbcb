//! The zip writer that the archive and the exports share.

use crate::sandbox::scratch;
use crate::support::blob::{Blob, BlobWriter};
use crate::support::files;
use anyhow::Result;
use std::fs::File;
use std::io::{BufWriter, Seek, Write};
use std::path::Path;
use zip::write::SimpleFileOptions;

#[derive(Clone, PartialEq)]
pub enum Node {
    File(Blob),
    Script(Blob),
    /// To a relative path.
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

/// The same entries give the same bytes: dates and modes are fixed, and nothing is compressed,
/// since a compressor's output changes with its version.
pub fn write<'a>(
    path: &Path,
    entries: impl IntoIterator<Item = (&'a str, &'a Node)>,
) -> Result<()> {
    files::replace(path, |file| fill(file, entries))
}

/// A zip to put inside another.
pub fn blob(entries: &[(String, Node)]) -> Result<Blob> {
    let mut file = tempfile::tempfile_in(scratch()?)?;
    let entries = entries.iter().map(|(name, node)| (name.as_str(), node));
    fill(&mut file, entries)?;
    file.rewind()?;
    let mut blob = BlobWriter::new(scratch()?);
    std::io::copy(&mut file, &mut blob)?;
    Ok(blob.finish()?.temporary())
}

fn fill<'a>(file: &mut File, entries: impl IntoIterator<Item = (&'a str, &'a Node)>) -> Result<()> {
    let options = SimpleFileOptions::DEFAULT
        .compression_method(zip::CompressionMethod::Stored)
        .system(zip::System::Unix);
    let mut zip = zip::ZipWriter::new(BufWriter::new(file));
    for (name, node) in entries {
        match node {
            Node::Link(target) => zip.add_symlink(name, target, options)?,
            Node::File(blob) | Node::Script(blob) => {
                let mode = node.mode();
                // Only where it is needed, since zip64 changes the bytes and some readers lack it.
                let is_large = blob.size() >= u32::MAX.into();
                zip.start_file(name, options.unix_permissions(mode).large_file(is_large))?;
                blob.copy_to(&mut zip)?;
            }
        }
    }
    Ok(zip.finish()?.flush()?)
}
