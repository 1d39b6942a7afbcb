//! The files that a user names: one file, stdin, or all in a folder or a zip, read one at a time.

mod code_page;
mod entry;
mod formats;
mod layout;
mod listing;
mod role;
mod zip_reader;

pub use self::code_page::CodePage;
pub use self::entry::{Entry, Input};
pub use self::layout::{Layout, Pair};
pub use self::listing::{Links, Listing, is_collection};

use crate::support::console;
use anyhow::{Result, ensure};
use std::path::Path;

/// The inputs at `path`, still unread. A folder or zip with none is an error.
pub fn list(path: &Path) -> Result<Vec<Entry>> {
    if !is_collection(path) {
        return Ok(vec![named(path)?.unwrap_or_else(|| Entry::file(path))]);
    }
    let listing = Listing::of(path, Links::Follow, None)?;
    let mut entries = listing.with_data_zip()?.entries;
    entries.retain(|entry| role::may_be_input(&entry.path));
    if !path.is_dir() {
        // In a zip, a link can only repeat what is there already.
        for link in entries.extract_if(.., |entry| entry.is_link) {
            if let Some(reason) = link.obstacle() {
                console::notice(format_args!("{} is passed over: {reason}", link.name));
            }
        }
    }
    let name = path.display();
    ensure!(!entries.is_empty(), "{name} holds no input files");
    Ok(entries)
}

/// Visits each input at `path`, in order. One over `most` bytes comes without its bytes.
pub fn for_each(
    path: &Path,
    most: usize,
    visit: &mut dyn FnMut(Input) -> Result<()>,
) -> Result<()> {
    let mut entries = list(path)?.into_iter();
    entries.try_for_each(|entry| visit(entry.read(most)?))
}

/// The file that a name such as `tests.zip:037.in` means. `None` if a real file has that name, or
/// if it starts with no zip.
pub fn named(name: &Path) -> Result<Option<Entry>> {
    let Some(text) = name.to_str().filter(|_| !name.exists()) else {
        return Ok(None);
    };
    let colons = text.match_indices(':');
    let mut starts = colons.map(|(at, _)| Path::new(&text[..at]));
    let Some(zip) = starts.find(|start| start.is_file() && is_collection(start)) else {
        return Ok(None);
    };
    let mut listing = Listing::of(zip, Links::Follow, None)?;
    let encloses = |entry: &&Entry| text.starts_with(&format!("{}:", entry.name));
    if let Some(inner) = listing.entries.iter().find(encloses) {
        listing = Listing::inside(inner, None)?;
    }
    let found = listing.entries.into_iter().find(|entry| entry.name == text);
    ensure!(
        found.is_some(),
        "cannot read {text}: the zip has no such file"
    );
    Ok(found)
}
