//! Decides which of a student's programs is the latest.

use super::unpack::ClassFile;

/// Files whose times are this close were copied or zipped in one go, so their order means nothing.
const SAME_MOMENT_SECONDS: u64 = 5;

/// Returns the latest file and the evidence for that, or `None` if nothing tells.
pub fn latest<'a>(files: &[&'a ClassFile]) -> Option<(&'a ClassFile, &'static str)> {
    let recent = most_recent(files);
    if let [only] = recent[..] {
        return Some((only, "its date"));
    }
    let copies = recent.iter().map(|file| split_copy_number(&file.path));
    let copies: Vec<(String, u32)> = copies.collect();
    let (original, highest) = copies.iter().max()?;
    let are_copies = copies.iter().all(|(name, _)| name == original);
    let numbered = recent.iter().zip(&copies);
    let last: Vec<_> = numbered.filter(|(_, copy)| copy.1 == *highest).collect();
    match last[..] {
        [(only, _)] if are_copies => Some((only, "the number in its name")),
        _ => None,
    }
}

/// Drops the files that are clearly older than another. It drops none if the times are missing or
/// come from different clocks.
fn most_recent<'a>(files: &[&'a ClassFile]) -> Vec<&'a ClassFile> {
    let is_comparable =
        |file: &&ClassFile| file.modified.is_some() && file.zip_depth == files[0].zip_depth;
    let mut recent = files.to_vec();
    if files.iter().all(is_comparable) {
        let newest = files.iter().map(|file| file.modified).max().flatten();
        recent.retain(|file| file.modified.map(|time| time + SAME_MOMENT_SECONDS) >= newest);
    }
    recent
}

/// Splits `game (2).cpp` into `game.cpp` and 2. Browsers and file managers number their copies in
/// this way, also those of folders and zips. An original has the number 0.
pub fn split_copy_number(path: &str) -> (String, u32) {
    let split = path.rsplit_once('(').and_then(|(before, rest)| {
        let (number, after) = rest.split_once(')')?;
        let ends_a_name = after.starts_with(['.', '/']) || after.is_empty();
        let number = number.parse().ok().filter(|_| ends_a_name)?;
        Some((format!("{}{after}", before.trim_end()), number))
    });
    split.unwrap_or((path.into(), 0))
}
