//! Tells sources from executables, without starting anything.

use super::Languages;
use crate::support::files;
use std::fs::File;
use std::io::Read;
use std::path::Path;

#[cfg(not(target_os = "macos"))]
const MACHINE_CODE: [&[u8]; 1] = [b"\x7fELF"];
#[cfg(target_os = "macos")]
const MACHINE_CODE: [&[u8]; 2] = [b"\xcf\xfa\xed\xfe", b"\xca\xfe\xba\xbe"];
pub const BYTE_ORDER_MARK: &[u8] = b"\xEF\xBB\xBF";

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum FileKind {
    /// Its extension is that of a language.
    Source,
    /// It is machine code or a `#!` script, and is marked executable.
    Executable,
    Unknown,
}

impl FileKind {
    pub fn of(languages: &Languages, path: &Path) -> FileKind {
        if languages.for_file(path).is_some() {
            FileKind::Source
        } else if files::is_executable(path) && has_executable_format(path) {
            FileKind::Executable
        } else {
            FileKind::Unknown
        }
    }
}

/// Says whether the file holds machine code or a `#!` script. The executable bit alone says little,
/// because memory sticks and Windows drives set it on every file.
pub fn has_executable_format(path: &Path) -> bool {
    let start = first_bytes(path).unwrap_or_default();
    let text = start.strip_prefix(BYTE_ORDER_MARK).unwrap_or(&start);
    text.starts_with(b"#!") || MACHINE_CODE.iter().any(|mark| start.starts_with(mark))
}

/// Reads the first 256 bytes, which is as much as the kernel reads to decide how to start a file.
pub fn first_bytes(path: &Path) -> std::io::Result<Vec<u8>> {
    let mut start = Vec::new();
    File::open(path)?.take(256).read_to_end(&mut start)?;
    Ok(start)
}
