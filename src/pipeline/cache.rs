//! Results keyed by a hash of everything that they depend on.
//!
//! All of them share one file with a checksum, replaced in one step. Thousands of small files would
//! be slower, and each could be half written.

use super::{console, files};
use anyhow::Result;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use sha2::{Digest as _, Sha256};
use std::collections::HashMap;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard};

/// Changes whenever the meaning of a stored result does.
const VERSION: (&str, u32) = (env!("CARGO_PKG_VERSION"), 1);
/// Results that the last command did not use are kept up to this size.
const SPARE_BYTES: usize = 4 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Digest(pub [u8; 32]);

impl Digest {
    pub fn of_bytes(bytes: &[u8]) -> Digest {
        Digest(Sha256::digest(bytes).into())
    }

    pub fn of(value: &impl Serialize) -> Digest {
        Digest::of_bytes(&postcard::to_stdvec(value).expect("keys are plain data"))
    }

    pub fn of_file(path: &Path) -> std::io::Result<Digest> {
        let (mut file, mut hasher, mut buffer) = (std::fs::File::open(path)?, Sha256::new(), vec![0; 1 << 16]);
        loop {
            match file.read(&mut buffer)? {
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

#[derive(Default)]
struct Entries {
    /// Each value with its age: 0 when this command used it.
    values: HashMap<Digest, (u32, Vec<u8>)>,
    changed: bool,
}

/// The default cache is empty and is never saved.
#[derive(Default)]
pub struct Cache {
    path: Option<PathBuf>,
    entries: Mutex<Entries>,
}

impl Cache {
    pub fn load(path: PathBuf) -> Cache {
        let mut entries = Entries::default();
        if let Ok(bytes) = std::fs::read(&path) {
            let whole = bytes.split_first_chunk().filter(|&(sum, body)| Digest(*sum) == Digest::of_bytes(body));
            match whole.and_then(|(_, body)| postcard::from_bytes::<Vec<(Digest, Vec<u8>)>>(body).ok()) {
                Some(stored) => {
                    entries.values.extend(stored.into_iter().zip(1..).map(|((key, value), age)| (key, (age, value))))
                }
                None => console::notice("the cache is damaged; rebuilding it"),
            }
        }
        Cache { path: Some(path), entries: Mutex::new(entries) }
    }

    fn entries(&self) -> MutexGuard<'_, Entries> {
        self.entries.lock().expect("no panics under this lock")
    }

    pub fn get<T: DeserializeOwned>(&self, key: &impl Serialize) -> Option<T> {
        let key = Digest::of(&(VERSION, key));
        let mut entries = self.entries();
        let (age, value) = entries.values.get_mut(&key)?;
        *age = 0;
        postcard::from_bytes(value).ok()
    }

    pub fn put(&self, key: &impl Serialize, value: &impl Serialize) {
        let (key, value) = (Digest::of(&(VERSION, key)), postcard::to_stdvec(value).expect("results are plain data"));
        let mut entries = self.entries();
        entries.values.insert(key, (0, value));
        entries.changed = true;
    }

    /// Errors are not kept.
    pub fn memo<T: Serialize + DeserializeOwned>(
        &self,
        key: &impl Serialize,
        compute: impl FnOnce() -> Result<T>,
    ) -> Result<T> {
        if let Some(known) = self.get(key) {
            return Ok(known);
        }
        compute().inspect(|value| self.put(key, value))
    }

    /// A cache that cannot be saved only costs time, so this is no error.
    pub fn save(&self) {
        let mut entries = self.entries();
        let (Some(path), true) = (&self.path, std::mem::take(&mut entries.changed)) else { return };
        let mut newest_first: Vec<_> = entries.values.iter().collect();
        newest_first.sort_by_key(|(_, (age, _))| *age);
        let mut spare = 0;
        let kept = newest_first.into_iter().take_while(|(key, (age, value))| {
            spare += if *age == 0 { 0 } else { key.0.len() + value.len() };
            spare <= SPARE_BYTES
        });
        let body =
            postcard::to_stdvec(&kept.map(|(key, (_, value))| (key, value)).collect::<Vec<_>>()).expect("plain data");
        if let Err(error) = files::write(path, &[&Digest::of_bytes(&body).0[..], &body].concat()) {
            console::notice(format_args!("the cache was not saved: {error:#}"));
        }
    }
}
