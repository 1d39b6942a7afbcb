//! Tells that a file has changed, without reading it.

use serde::{Deserialize, Serialize};
use std::os::unix::fs::MetadataExt;
use std::path::Path;
use std::time::{Duration, SystemTime};

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Stamp {
    size: u64,
    modified: (i64, i64),
    /// Unlike the time of modification, no tool can set this back.
    changed: (i64, i64),
}

impl Stamp {
    /// `None` for anything but a file.
    pub fn of(path: &Path) -> Option<Stamp> {
        let meta = path.metadata().ok().filter(|meta| meta.is_file())?;
        Some(Stamp {
            size: meta.len(),
            modified: (meta.mtime(), meta.mtime_nsec()),
            changed: (meta.ctime(), meta.ctime_nsec()),
        })
    }

    pub fn changed_since(&self, time: SystemTime) -> bool {
        let (seconds, nanoseconds) = self.changed;
        SystemTime::UNIX_EPOCH + Duration::new(seconds.max(0) as u64, nanoseconds as u32) > time
    }
}
