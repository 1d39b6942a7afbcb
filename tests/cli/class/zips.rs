//! Zips with names that no careful writer would give: repeated, or in any bytes.

use std::io::{Cursor, Write};
use zip::write::SimpleFileOptions;

/// Text that starts with `-> ` makes a link.
pub fn zip_of<N: AsRef<[u8]>, T: AsRef<[u8]>>(entries: &[(N, T)]) -> Vec<u8> {
    let stand_in = |index: usize| {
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
            zip.add_symlink(stand_in(index), str::from_utf8(target).unwrap(), options)
                .unwrap();
        } else {
            zip.start_file(stand_in(index), options).unwrap();
            zip.write_all(text.as_ref()).unwrap();
        }
    }
    let mut bytes = zip.finish().unwrap().into_inner();
    for (index, (name, _)) in entries.iter().enumerate() {
        let (old, new) = (stand_in(index), name.as_ref());
        while let Some(at) = bytes
            .windows(new.len())
            .position(|part| part == old.as_bytes())
        {
            bytes[at..at + new.len()].copy_from_slice(new);
        }
    }
    bytes
}
