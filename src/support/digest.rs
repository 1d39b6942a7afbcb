//! SHA-256 hashes, which identify programs, tests and cached results.

use serde::{Deserialize, Serialize};
use sha2::{Digest as _, Sha256};
use std::io::Read;
use std::path::Path;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Digest(pub [u8; 32]);

impl Digest {
    pub fn of_bytes(bytes: &[u8]) -> Digest {
        Digest(Sha256::digest(bytes).into())
    }

    /// Hashes the serialised form of a value, such as the tuple that makes up a cache key.
    pub fn of(value: &impl Serialize) -> Digest {
        Digest::of_bytes(&postcard::to_stdvec(value).expect("keys are plain data"))
    }

    pub fn of_file(path: &Path) -> std::io::Result<Digest> {
        Digest::of_reader(std::fs::File::open(path)?)
    }

    pub fn of_reader(mut reader: impl Read) -> std::io::Result<Digest> {
        let (mut hasher, mut buffer) = (Sha256::new(), vec![0; 1 << 16]);
        loop {
            match reader.read(&mut buffer)? {
                0 => return Ok(Digest(hasher.finalize().into())),
                read => hasher.update(&buffer[..read]),
            }
        }
    }
}

impl std::fmt::Display for Digest {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        self.0.iter().try_for_each(|byte| write!(out, "{byte:02x}"))
    }
}
