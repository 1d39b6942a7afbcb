//! Decides whether enough sources share a preamble to make precompiling it pay.
//!
//! Precompiling takes as long as two or three compilations, and then saves two thirds of each.

use super::preamble::{Preamble, usable_preambles};
use crate::support::files;
use crate::toolchain::dialect::Dialect;
use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard};

const MIN_USERS: usize = 3;

/// Returns the usable preambles of each announced source, by the source's real path.
fn announced() -> MutexGuard<'static, BTreeMap<PathBuf, Vec<Preamble>>> {
    static ANNOUNCED: Mutex<BTreeMap<PathBuf, Vec<Preamble>>> = Mutex::new(BTreeMap::new());
    ANNOUNCED.lock().expect("no panics under this lock")
}

/// Records that these files are about to be compiled together.
pub fn announce(paths: impl Iterator<Item = PathBuf>) {
    for path in paths.filter(|path| Dialect::of_file(path) == Dialect::Cpp && path.is_file()) {
        if let (Ok(real), Ok(bytes)) = (path.canonicalize(), files::read(&path, files::MAX_TEXT)) {
            let text = String::from_utf8_lossy(&bytes);
            let preambles = usable_preambles(text.trim_start_matches('\u{feff}'));
            announced().insert(real, preambles);
        }
    }
}

/// An announced source is counted with the others of its batch. A source that is compiled alone is
/// counted with those of earlier commands, in a file in the cache folder.
pub fn is_reached(source: &Path, preamble: Preamble, cache_folder: &Path) -> bool {
    let announced = announced();
    if !announced.contains_key(source) {
        let counter =
            cache_folder.join(format!("users-of-{}", preamble.join("-").replace('/', "-")));
        return increment(&counter).is_ok_and(|users| users >= MIN_USERS as u64);
    }
    // While one thread precompiles the header, each of the others compiles two sources without it.
    let too_early = 2 * (rayon::current_num_threads() - 1);
    let users = announced
        .values()
        .filter(|usable| usable.contains(&preamble))
        .count();
    users >= MIN_USERS + too_early
}

/// The count is the length of the file, so that several commands can add to it without a lock.
fn increment(counter: &Path) -> io::Result<u64> {
    let mut file = File::options().create(true).append(true).open(counter)?;
    file.write_all(b".")?;
    Ok(file.metadata()?.len())
}
