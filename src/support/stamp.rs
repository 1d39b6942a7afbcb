//! File stamps, which show that a file has changed without reading it.

use serde::{Deserialize, Serialize};
use std::os::unix::fs::MetadataExt;
use std::path::Path;
use std::time::{Duration, SystemTime};

/// A file's inode, its size, and the seconds and nanoseconds of its ctime. Every write updates the
/// ctime, and no tool can set it back as it can the modification time.
///
/// The seed record stores a stamp as an array of these four numbers, so their order is fixed.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Stamp(u64, u64, i64, i64);

impl Stamp {
    /// Returns `None` unless the path leads to a regular file.
    pub fn of(path: &Path) -> Option<Stamp> {
        let file = path.metadata().ok().filter(|file| file.is_file())?;
        let (seconds, nanoseconds) = (file.ctime(), file.ctime_nsec());
        Some(Stamp(file.ino(), file.len(), seconds, nanoseconds))
    }

    pub fn changed_since(&self, time: SystemTime) -> bool {
        let Stamp(_, _, seconds, nanoseconds) = *self;
        SystemTime::UNIX_EPOCH + Duration::new(seconds.max(0) as u64, nanoseconds as u32) > time
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stamp_is_stored_as_four_numbers() {
        let stored = serde_json::to_string(&Stamp(1, 2, 3, 4)).unwrap();
        assert_eq!(stored, "[1,2,3,4]");
    }
}
