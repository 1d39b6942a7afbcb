//! Results keyed by a hash of everything that they depend on.
//!
//! All of them share one file with a checksum, replaced in one step. Thousands of small files would
//! be slower, and each could be half written. Only large blobs have files of their own.

use super::blob::Blob;
use super::digest::Digest;
use super::{console, files};
use anyhow::Result;
use serde::Serialize;
use serde::de::DeserializeOwned;
use std::borrow::Cow;
use std::collections::{HashMap, HashSet};
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, OnceLock};

/// Changes whenever the meaning of a stored result does.
const VERSION: (&str, u32) = (env!("CARGO_PKG_VERSION"), 3);
/// Results that the last command did not use are kept up to this size.
const SPARE_BYTES: usize = 4 << 20;

#[derive(Default)]
struct Entries {
    /// Each value with its age: 0 when this command used it.
    values: HashMap<Digest, (u32, Cow<'static, [u8]>)>,
    changed: bool,
    /// The files of the blobs that this command used.
    blob_files: HashSet<PathBuf>,
}

/// The default cache is empty and is never saved.
#[derive(Default)]
pub struct Cache {
    path: Option<PathBuf>,
    blobs: Option<BlobFolder>,
    /// Read when first needed, by when a command has other work under way.
    entries: OnceLock<Mutex<Entries>>,
}

struct BlobFolder {
    path: PathBuf,
    /// Shared by every command that may still read one of the files.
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
    fn read(path: &Path) -> Entries {
        let mut entries = Entries::default();
        // The values stay in the file's bytes, which a command needs until its end.
        match fs::read(path).map(|bytes| decode(bytes.leak())) {
            Ok(Some(stored)) => {
                let aged = |((key, value), age)| (key, (age, Cow::Borrowed(value)));
                entries.values = stored.into_iter().zip(1..).map(aged).collect();
            }
            Ok(None) => console::notice("the cache is damaged; rebuilding it"),
            Err(_) => {}
        }
        entries
    }
}

impl Cache {
    pub fn load(folder: &Path) -> Cache {
        Cache {
            path: Some(folder.join("results")),
            blobs: BlobFolder::open(folder.join("blobs")).ok(),
            entries: OnceLock::new(),
        }
    }

    fn entries(&self) -> MutexGuard<'_, Entries> {
        let read = || {
            self.path
                .as_deref()
                .map(Entries::read)
                .unwrap_or_default()
                .into()
        };
        self.entries
            .get_or_init(read)
            .lock()
            .expect("no panics under this lock")
    }

    pub fn get<T: DeserializeOwned>(&self, key: &impl Serialize) -> Option<T> {
        let key = Digest::of(&(VERSION, key));
        let mut entries = self.entries();
        let (age, value) = entries.values.get_mut(&key)?;
        *age = 0;
        postcard::from_bytes(value).ok()
    }

    pub fn put(&self, key: &impl Serialize, value: &impl Serialize) {
        let key = Digest::of(&(VERSION, key));
        let value = postcard::to_stdvec(value).expect("results are plain data");
        let mut entries = self.entries();
        entries.values.insert(key, (0, value.into()));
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

    /// As `memo`. A blob whose file is lost or damaged is computed again.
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

    /// For a command that has used every test. Does nothing while another may be reading them.
    pub fn remove_unused_blobs(&self) {
        let Some(BlobFolder { path, lock }) = &self.blobs else {
            return;
        };
        if lock.try_lock().is_ok() {
            let used = &self.entries().blob_files;
            let all = fs::read_dir(path).into_iter().flatten().flatten();
            for unused in all.filter(|file| !used.contains(&file.path())) {
                // One that stays only takes up space.
                let _ = fs::remove_file(unused.path());
            }
        }
        // Also after a failed try, which may have given the shared lock up.
        let _ = lock.lock_shared();
    }

    /// A cache that cannot be saved only costs time, so this is no error.
    pub fn save(&self) {
        let mut entries = self.entries();
        let (Some(path), true) = (&self.path, std::mem::take(&mut entries.changed)) else {
            return;
        };
        let mut newest_first: Vec<_> = entries.values.iter().collect();
        newest_first.sort_by_key(|(_, (age, _))| *age);
        let (mut kept, mut spare) = (Vec::new(), 0);
        for (key, (age, value)) in newest_first {
            if *age > 0 {
                spare += key.0.len() + value.len();
            }
            if spare <= SPARE_BYTES {
                kept.push((key, value));
            }
        }
        let body = postcard::to_stdvec(&kept).expect("plain data");
        let checksum = Digest::of_bytes(&body);
        if let Err(error) = files::write(path, &[&checksum.0[..], &body].concat()) {
            console::notice(format_args!("the cache was not saved: {error:#}"));
        }
    }
}

/// Newest first; `None` when the checksum is wrong.
fn decode(bytes: &[u8]) -> Option<Vec<(Digest, &[u8])>> {
    let (checksum, body) = bytes.split_first_chunk()?;
    let is_whole = Digest(*checksum) == Digest::of_bytes(body);
    is_whole.then(|| postcard::from_bytes(body).ok())?
}
