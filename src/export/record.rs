//! The file `.FORMAT.written`, which holds a hash of every file that an export wrote. It lets the
//! next export tell its own files from a user's. Records of the first release can still be read.

use crate::pipeline::zip_file::Node;
use crate::support::digest::Digest;
use crate::support::files;
use anyhow::Result;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::io::{self, Read};
use std::path::Path;

/// A record starts with these bytes. One that does not is from the first release.
const MARK: &[u8] = b"dab export 2\n";

/// The digests by path. A path has two of them while its file is being replaced.
type Digests = BTreeMap<String, Vec<Digest>>;

#[derive(Default, Serialize, Deserialize)]
pub struct ExportRecord {
    pub on_disk: Digests,
    pub in_zip: Digests,
    /// The digests by path on the disk, if the record is from the first release.
    #[serde(skip)]
    first_release: BTreeMap<String, Digest>,
}

/// The digests of an existing file or zip entry, to be compared with a record.
pub struct FileDigests {
    pub digest: Digest,
    /// The digests that the first release could have recorded. They are computed only for its
    /// records.
    first_release: Vec<Digest>,
}

pub fn digest(node: &Node) -> Digest {
    match node {
        Node::File(blob) | Node::Script(blob) => blob.digest(),
        Node::Link(target) => link_digest(target),
    }
}

/// Every release hashes a link in this way.
fn link_digest(target: &str) -> Digest {
    Digest::of(&(2u8, target))
}

impl ExportRecord {
    /// A missing or damaged record is read as an empty one.
    pub fn read(path: &Path) -> ExportRecord {
        let bytes = std::fs::read(path).unwrap_or_default();
        match bytes.strip_prefix(MARK) {
            Some(rest) => postcard::from_bytes(rest).unwrap_or_default(),
            None => ExportRecord {
                first_release: postcard::from_bytes(&bytes).unwrap_or_default(),
                ..ExportRecord::default()
            },
        }
    }

    pub fn write(&self, path: &Path) -> Result<()> {
        files::write(path, &postcard::to_extend(self, MARK.to_vec())?)
    }

    pub fn paths(&self) -> impl Iterator<Item = &String> {
        self.on_disk.keys().chain(self.first_release.keys())
    }

    pub fn has_file(&self, path: &str, found: &FileDigests) -> bool {
        let old = self.first_release.get(path);
        has(&self.on_disk, path, found) || old.is_some_and(|old| found.first_release.contains(old))
    }

    /// The first release kept no list for the zip, which held the same files as the folder.
    pub fn has_entry(&self, path: &str, found: &FileDigests) -> bool {
        let mut old = self.first_release.values();
        has(&self.in_zip, path, found) || old.any(|old| found.first_release.contains(old))
    }

    /// Hashes a file of `size` bytes. `hash` must digest the given prefix followed by the file.
    pub fn file_digests(
        &self,
        size: u64,
        mut hash: impl FnMut(&[u8]) -> io::Result<Digest>,
    ) -> Result<FileDigests> {
        let mut first_release = Vec::new();
        if !self.first_release.is_empty() {
            // That release hashed a prefix too: 0 for a file or 1 for a script, and then the size.
            for kind in [0u8, 1] {
                first_release.push(hash(&postcard::to_stdvec(&(kind, size))?)?);
            }
        }
        Ok(FileDigests {
            digest: hash(&[])?,
            first_release,
        })
    }
}

impl FileDigests {
    pub fn of_link(target: impl Read) -> Result<FileDigests> {
        let digest = link_digest(&io::read_to_string(target.take(4096))?);
        Ok(FileDigests {
            digest,
            first_release: vec![digest],
        })
    }
}

fn has(digests: &Digests, path: &str, found: &FileDigests) -> bool {
    let known = digests.get(path);
    known.is_some_and(|known| known.contains(&found.digest))
}
