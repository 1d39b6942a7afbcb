//! Tells sources from executables, without starting anything.

use crate::pipeline::files;
use crate::pipeline::manifest::Languages;
use std::fs::File;
use std::io::Read;
use std::path::Path;

/// How a script, an ELF file and the forms of Mach-O begin.
const EXECUTABLE_STARTS: [&[u8]; 5] = [
    b"#!",
    b"\x7fELF",
    b"\xcf\xfa\xed\xfe",
    b"\xce\xfa\xed\xfe",
    b"\xca\xfe\xba\xbe\0\0\0\x02",
];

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
        } else if files::is_executable(path) && can_be_started(&start_of(path)) {
            FileKind::Executable
        } else {
            FileKind::Unknown
        }
    }
}

/// The mark alone says little: memory sticks and Windows' drives give it to every file.
fn can_be_started(start: &[u8]) -> bool {
    EXECUTABLE_STARTS
        .iter()
        .any(|&mark| start.starts_with(mark))
}

/// As much as the system reads to start a file. Empty if it cannot be read.
fn start_of(path: &Path) -> Vec<u8> {
    let mut start = Vec::new();
    let _ = File::open(path).and_then(|file| file.take(256).read_to_end(&mut start));
    start
}
