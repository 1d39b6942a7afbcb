//! Builds zips with names that the zip library would refuse to write: repeated, or not UTF-8.

use std::io::{Cursor, Write};
use zip::write::SimpleFileOptions;

/// Zips each text under its name. A text that starts with `-> ` becomes a link. The entries are
/// written under placeholders of the same length, which are then overwritten with the real names.
pub fn zip_of<N: AsRef<[u8]>, T: AsRef<[u8]>>(entries: &[(N, T)]) -> Vec<u8> {
    let placeholder = |index: usize| {
        let letter = char::from(b'A' + index as u8);
        format!(
            "~{letter}{}",
            "~".repeat(entries[index].0.as_ref().len() - 2)
        )
    };
    let options = SimpleFileOptions::default();
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (index, (_, text)) in entries.iter().enumerate() {
        if let Some(target) = text.as_ref().strip_prefix(b"-> ") {
            zip.add_symlink(placeholder(index), str::from_utf8(target).unwrap(), options)
                .unwrap();
        } else {
            zip.start_file(placeholder(index), options).unwrap();
            zip.write_all(text.as_ref()).unwrap();
        }
    }
    let mut bytes = zip.finish().unwrap().into_inner();
    for (index, (name, _)) in entries.iter().enumerate() {
        let (old, new) = (placeholder(index), name.as_ref());
        while let Some(at) = bytes
            .windows(new.len())
            .position(|part| part == old.as_bytes())
        {
            bytes[at..at + new.len()].copy_from_slice(new);
        }
    }
    bytes
}
