//! `.FORMAT.written`: the files that an export wrote, by their contents.

use crate::pipeline::zip_file::Node;
use crate::support::digest::Digest;
use crate::support::files;
use anyhow::Result;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::io::{self, Read};
use std::path::Path;

/// Release 0.1.0 wrote no such mark.
const MARK: &[u8] = b"dab export 2\n";

/// A path has two digests while its file is being replaced.
type Digests = BTreeMap<String, Vec<Digest>>;

#[derive(Default, Serialize, Deserialize)]
pub struct Record {
    pub on_disk: Digests,
    pub in_zip: Digests,
    /// By path on the disk, from release 0.1.0.
    #[serde(skip)]
    first_release: BTreeMap<String, Digest>,
}

/// What a file or an entry of a zip holds.
pub struct Contents {
    pub digest: Digest,
    /// As release 0.1.0 would have recorded it; empty unless that is asked for.
    first_release: Vec<Digest>,
}

pub fn digest(node: &Node) -> Digest {
    match node {
        Node::File(blob) | Node::Script(blob) => blob.digest(),
        Node::Link(target) => link_digest(target),
    }
}

/// The same in both releases.
fn link_digest(target: &str) -> Digest {
    Digest::of(&(2u8, target))
}

impl Record {
    /// A missing or damaged one knows no file.
    pub fn read(path: &Path) -> Record {
        let bytes = std::fs::read(path).unwrap_or_default();
        match bytes.strip_prefix(MARK) {
            Some(rest) => postcard::from_bytes(rest).unwrap_or_default(),
            None => Record {
                first_release: postcard::from_bytes(&bytes).unwrap_or_default(),
                ..Record::default()
            },
        }
    }

    pub fn write(&self, path: &Path) -> Result<()> {
        files::write(path, &postcard::to_extend(self, MARK.to_vec())?)
    }

    pub fn paths(&self) -> impl Iterator<Item = &String> {
        self.on_disk.keys().chain(self.first_release.keys())
    }

    pub fn has_file(&self, path: &str, found: &Contents) -> bool {
        let old = self.first_release.get(path);
        has(&self.on_disk, path, found) || old.is_some_and(|old| found.first_release.contains(old))
    }

    /// Release 0.1.0 kept no list for the zip, which held the same files as the folder.
    pub fn has_entry(&self, path: &str, found: &Contents) -> bool {
        let mut old = self.first_release.values();
        has(&self.in_zip, path, found) || old.any(|old| found.first_release.contains(old))
    }

    /// `hash` gives the digest of some bytes followed by those of the file.
    pub fn file_contents(
        &self,
        size: u64,
        mut hash: impl FnMut(&[u8]) -> io::Result<Digest>,
    ) -> Result<Contents> {
        let mut first_release = Vec::new();
        if !self.first_release.is_empty() {
            // That release put the kind, a file or a script, and the size before the bytes.
            for kind in [0u8, 1] {
                first_release.push(hash(&postcard::to_stdvec(&(kind, size))?)?);
            }
        }
        Ok(Contents {
            digest: hash(&[])?,
            first_release,
        })
    }
}

impl Contents {
    pub fn of_link(target: impl Read) -> Result<Contents> {
        let digest = link_digest(&io::read_to_string(target.take(4096))?);
        Ok(Contents {
            digest,
            first_release: vec![digest],
        })
    }
}

fn has(digests: &Digests, path: &str, found: &Contents) -> bool {
    let known = digests.get(path);
    known.is_some_and(|known| known.contains(&found.digest))
}
