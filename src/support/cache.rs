//! A cache of results, each under a hash of everything that it depends on.
//!
//! All results share one checksummed file, because thousands of small files would be slower. Only
//! large blobs have files of their own. The least recently used results are dropped first.

use super::blob::Blob;
use super::checksummed::{self, ReadError};
use super::console;
use super::digest::Digest;
use anyhow::Result;
use serde::Serialize;
use serde::de::DeserializeOwned;
use std::collections::{HashMap, HashSet};
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard};

/// Results that the last command did not use are kept up to this size.
const MAX_UNUSED_BYTES: usize = 4 << 20;

#[derive(Default)]
struct Entries {
    /// Each encoded value with its age. The age is 0 if this command has used the value.
    values: HashMap<Digest, (u32, Vec<u8>)>,
    changed: bool,
    /// The files of the blobs that this command used.
    blob_files: HashSet<PathBuf>,
}

/// The default cache is empty and is never saved.
#[derive(Default)]
pub struct Cache {
    path: Option<PathBuf>,
    blobs: Option<BlobFolder>,
    entries: Mutex<Entries>,
}

struct BlobFolder {
    path: PathBuf,
    /// Every command that may still read one of the files holds this lock in shared mode.
    lock: File,
}

impl BlobFolder {
    fn open(path: PathBuf) -> std::io::Result<BlobFolder> {
        fs::create_dir_all(&path)?;
        let lock = File::open(&path)?;
        lock.lock_shared()?;
        Ok(BlobFolder { path, lock })
    }
}

impl Entries {
    /// Reads the file. One that another build of `dab` wrote is dropped without a word.
    fn read(path: &Path) -> Entries {
        let encoded = checksummed::read_encoded(path).unwrap_or_else(|error| {
            if error == ReadError::Damaged {
                console::notice("the cache is damaged; rebuilding it");
            }
            Vec::new()
        });
        let newest_first: Vec<(Digest, &[u8])> = postcard::from_bytes(&encoded).unwrap_or_default();
        let mut entries = Entries::default();
        for ((key, value), age) in newest_first.into_iter().zip(1..) {
            entries.values.insert(key, (age, value.into()));
        }
        entries
    }
}

impl Cache {
    pub fn load(folder: &Path) -> Cache {
        let path = folder.join("results");
        Cache {
            entries: Entries::read(&path).into(),
            path: Some(path),
            blobs: BlobFolder::open(folder.join("blobs")).ok(),
        }
    }

    fn entries(&self) -> MutexGuard<'_, Entries> {
        self.entries.lock().expect("no panics under this lock")
    }

    pub fn get<T: DeserializeOwned>(&self, key: &impl Serialize) -> Option<T> {
        let key = Digest::of(key);
        let mut entries = self.entries();
        let (age, value) = entries.values.get_mut(&key)?;
        *age = 0;
        postcard::from_bytes(value).ok()
    }

    pub fn put(&self, key: &impl Serialize, value: &impl Serialize) {
        let key = Digest::of(key);
        let value = postcard::to_stdvec(value).expect("results are plain data");
        let mut entries = self.entries();
        entries.values.insert(key, (0, value));
        entries.changed = true;
    }

    /// Returns the cached result, or computes and stores it. An error is not stored.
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

    /// Works like `memo`, but also computes a blob again if its file is lost or damaged.
    pub fn memo_blob(
        &self,
        key: &impl Serialize,
        compute: impl FnOnce() -> Result<Blob>,
    ) -> Result<Blob> {
        let Some(BlobFolder { path: folder, .. }) = &self.blobs else {
            return compute();
        };
        let known: Option<Blob> = self.get(key);
        let blob = match known.filter(|blob| blob.is_intact_in(folder)) {
            Some(known) => known,
            None => {
                let blob = compute()?;
                let Ok(kept) = blob.kept_in(folder) else {
                    return Ok(blob);
                };
                self.put(key, &kept);
                kept
            }
        };
        let file = blob.path().map(PathBuf::from);
        self.entries().blob_files.extend(file);
        Ok(blob)
    }

    /// Deletes the blobs that this command has not used, so it suits only a command that has used
    /// every test. It does nothing while another command may be reading them.
    pub fn remove_unused_blobs(&self) {
        let Some(BlobFolder { path, lock }) = &self.blobs else {
            return;
        };
        if lock.try_lock().is_ok() {
            let used = &self.entries().blob_files;
            let all = fs::read_dir(path).into_iter().flatten().flatten();
            for unused in all.filter(|file| !used.contains(&file.path())) {
                // A file that cannot be removed only takes up space.
                let _ = fs::remove_file(unused.path());
            }
        }
        // Even a failed `try_lock` may have released the shared lock, so it is always taken again.
        let _ = lock.lock_shared();
    }

    /// Writes the cache if it has changed. A failure gives only a notice, because it only costs
    /// time.
    pub fn save(&self) {
        let mut entries = self.entries();
        let (Some(path), true) = (&self.path, std::mem::take(&mut entries.changed)) else {
            return;
        };
        let mut newest_first: Vec<_> = entries.values.iter().collect();
        newest_first.sort_by_key(|(_, (age, _))| *age);
        let (mut kept, mut unused_bytes) = (Vec::new(), 0);
        for (key, (age, value)) in newest_first {
            if *age > 0 {
                unused_bytes += key.0.len() + value.len();
            }
            if unused_bytes <= MAX_UNUSED_BYTES {
                kept.push((key, value));
            }
        }
        if let Err(error) = checksummed::write(path, &kept) {
            console::notice(format_args!("the cache was not saved: {error:#}"));
        }
    }
}
