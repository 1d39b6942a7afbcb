//! Keeps a cache folder below a size by removing its least recently used entries. The modification
//! time of an entry is the time of its last use.

use std::cmp::Reverse;
use std::fs::{self, File};
use std::path::Path;
use std::time::{Duration, SystemTime};

/// An entry that has been unfinished for this long was left by a command that was killed.
const ABANDONED: Duration = Duration::from_secs(3600);

/// An entry has a hidden name while it is being written.
fn is_unfinished(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default();
    name.as_encoded_bytes().starts_with(b".")
}

pub fn mark_used(path: &Path) {
    let _ = File::open(path).and_then(|file| file.set_modified(SystemTime::now()));
}

/// Removes the entries of a folder that were used longest ago, until the rest fit.
pub fn trim(folder: &Path, max_bytes: u64) {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    let used = |entry: fs::DirEntry| Some((entry.metadata().ok()?.modified().ok()?, entry.path()));
    let mut entries: Vec<_> = entries.filter_map(used).collect();
    entries.sort_by_key(|&(used, _)| Reverse(used));
    let mut total = 0;
    for (used, path) in entries {
        let must_go = if is_unfinished(&path) {
            used.elapsed().is_ok_and(|age| age > ABANDONED)
        } else {
            total += size(&path);
            total > max_bytes
        };
        if must_go {
            let _ = fs::remove_dir_all(&path).or_else(|_| fs::remove_file(&path));
        }
    }
}

/// Returns the size of a file, or of everything in a folder.
pub fn size(path: &Path) -> u64 {
    let entries = walkdir::WalkDir::new(path).into_iter().flatten();
    let sizes = entries.filter_map(|entry| Some(entry.metadata().ok()?.len()));
    sizes.sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn trimming_keeps_what_was_used_last_and_what_is_being_written() {
        let folder = tempfile::tempdir().unwrap();
        for (name, age) in [
            ("new", 10),
            ("old", 20),
            ("used", 30),
            (".a", 40),
            (".b", 4000),
        ] {
            let file = File::create(folder.path().join(name)).unwrap();
            file.set_len(100).unwrap();
            file.set_modified(SystemTime::now() - Duration::from_secs(age))
                .unwrap();
        }
        mark_used(&folder.path().join("used"));
        trim(folder.path(), 250);
        let mut left = Vec::from_iter(
            folder
                .path()
                .read_dir()
                .unwrap()
                .map(|entry| entry.unwrap().file_name()),
        );
        left.sort();
        assert_eq!(left, [".a", "new", "used"]);
    }
}
