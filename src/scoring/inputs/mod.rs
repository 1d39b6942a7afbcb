//! Reads the files that a user names: one file, stdin, or everything in a folder or a zip.
//!
//! Files are first listed and then read one at a time, so memory does not grow with their number.
//! Zips are not trusted: their expansion is limited, and their links never reach the disk.

mod code_page;
pub mod file_role;
mod listed_file;
mod listing;
mod zip_reader;

pub use self::code_page::CodePage;
pub use self::listed_file::{InputFile, ListedFile};
pub use self::listing::{Links, Listing, is_collection};

use crate::support::console;
use anyhow::{Result, ensure};
use std::path::Path;

/// Lists the inputs at `path` without reading them. A folder or zip with none is an error.
pub fn list(path: &Path) -> Result<Vec<ListedFile>> {
    if !is_collection(path) {
        return Ok(vec![one_file(path)?]);
    }
    let listing = Listing::of(path, Links::Follow, None)?;
    let mut entries = listing.with_data_zip()?.entries;
    entries.retain(|entry| file_role::may_be_input(&entry.path));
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

/// Visits each input at `path`, in order. An input over `most` bytes comes without its contents.
pub fn for_each_input(
    path: &Path,
    most: usize,
    visit: &mut dyn FnMut(InputFile) -> Result<()>,
) -> Result<()> {
    let mut entries = list(path)?.into_iter();
    entries.try_for_each(|entry| visit(entry.read(most)?))
}

/// Reads one file, an entry of a zip such as `tests.zip:037.in`, or stdin for `-`.
pub fn read_input(name: &Path, most: usize) -> Result<InputFile> {
    one_file(name)?.read(most)
}

fn one_file(name: &Path) -> Result<ListedFile> {
    Ok(zip_entry(name)?.unwrap_or_else(|| ListedFile::at(name)))
}

/// Finds the entry that a name such as `tests.zip:037.in` means. Returns `None` if a real file has
/// that name, or if the name does not start with a zip.
fn zip_entry(name: &Path) -> Result<Option<ListedFile>> {
    let Some(text) = name.to_str().filter(|_| !name.exists()) else {
        return Ok(None);
    };
    let colons = text.match_indices(':');
    let mut starts = colons.map(|(at, _)| Path::new(&text[..at]));
    let Some(zip) = starts.find(|start| start.is_file() && is_collection(start)) else {
        return Ok(None);
    };
    let mut listing = Listing::of(zip, Links::Follow, None)?;
    let encloses = |entry: &&ListedFile| text.starts_with(&format!("{}:", entry.name));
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
