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
    /// Machine code or a `#!` script that is marked executable.
    Executable,
    Unknown,
}

impl FileKind {
    pub fn of(languages: &Languages, path: &Path) -> FileKind {
        if languages.for_file(path).is_some() {
            FileKind::Source
        } else if files::is_executable(path) && is_meant_to_start(path) {
            FileKind::Executable
        } else {
            FileKind::Unknown
        }
    }
}

/// The mark alone says little: memory sticks and Windows' drives give it to every file.
pub fn is_meant_to_start(path: &Path) -> bool {
    let start = start_of(path).unwrap_or_default();
    let text = start.strip_prefix(BYTE_ORDER_MARK).unwrap_or(&start);
    text.starts_with(b"#!") || MACHINE_CODE.iter().any(|mark| start.starts_with(mark))
}

/// As much as the system reads to start a file.
pub fn start_of(path: &Path) -> std::io::Result<Vec<u8>> {
    let mut start = Vec::new();
    File::open(path)?.take(256).read_to_end(&mut start)?;
    Ok(start)
}
