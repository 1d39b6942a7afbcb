//! The shared libraries that an executable needs from outside the system's folders.
//!
//! They are read from its ELF header. `ldd` would cost a process, and may run a submission's code.

use std::env;
use std::ffi::OsStr;
use std::fs::File;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::FileExt;
use std::path::{Path, PathBuf};

const LITTLE_ENDIAN_64: &[u8] = b"\x7fELF\x02\x01";
const PT_LOAD: u32 = 1;
const PT_DYNAMIC: u32 = 2;
const PT_INTERP: u32 = 3;
const DT_NEEDED: u64 = 1;
const DT_STRTAB: u64 = 5;
const DT_RPATH: u64 = 15;
const DT_RUNPATH: u64 = 29;
const MOST_LIBRARIES: usize = 100;

#[derive(Default)]
pub struct Libraries {
    pub files: Vec<PathBuf>,
    /// Those that the loader would not search by itself.
    folders: Vec<PathBuf>,
}

impl Libraries {
    /// Looks where the executable says, then in the user's `LD_LIBRARY_PATH`, then in `more`.
    pub fn of(executable: &Path, more: &[PathBuf]) -> Libraries {
        let users = env::var_os("LD_LIBRARY_PATH").unwrap_or_default();
        let mut told: Vec<PathBuf> = env::split_paths(&users).chain(more.to_vec()).collect();
        told.retain(|folder| folder.is_absolute());

        let (mut found, mut own) = (Libraries::default(), Vec::new());
        let mut waiting = vec![executable.to_owned()];
        while let Some(file) = waiting.pop() {
            let header = Header::read(&file).unwrap_or_default();
            own.extend(header.folders);
            for name in header.needed {
                let has_it = |folder: &&PathBuf| is_library(&folder.join(&name));
                let library = match (own.iter().find(has_it), told.iter().find(has_it)) {
                    _ if name.is_absolute() => name,
                    (Some(folder), _) => folder.join(name),
                    (None, Some(folder)) => {
                        found.folders.push(folder.clone());
                        folder.join(name)
                    }
                    (None, None) => continue,
                };
                let is_new = found.files.len() < MOST_LIBRARIES && !found.files.contains(&library);
                if is_new && is_library(&library) {
                    found.files.push(library.clone());
                    waiting.push(library);
                }
            }
        }
        told.retain(|folder| found.folders.contains(folder));
        found.folders = told;
        found
    }

    pub fn variable(&self) -> Option<(String, String)> {
        let folders = env::join_paths(&self.folders).ok()?.into_string().ok()?;
        (!folders.is_empty()).then(|| ("LD_LIBRARY_PATH".into(), folders))
    }
}

/// A submitted executable can name any file, and must get nothing but libraries that way.
fn is_library(path: &Path) -> bool {
    let real = path.canonicalize().unwrap_or_default();
    let name = real.file_name().unwrap_or_default().to_string_lossy();
    (name.ends_with(".so") || name.contains(".so.")) && real.is_file()
}

#[derive(Default)]
struct Header {
    /// The loader is one of them.
    needed: Vec<PathBuf>,
    folders: Vec<PathBuf>,
}

struct Segment {
    kind: u32,
    offset: u64,
    address: u64,
    size: u64,
}

impl Header {
    fn read(path: &Path) -> Option<Header> {
        let file = File::open(path).ok()?;
        let segments = segments(&file)?;
        let of_kind = |kind| segments.iter().filter(move |segment| segment.kind == kind);
        let dynamic = of_kind(PT_DYNAMIC).next()?;
        let entries = bytes_at(&file, dynamic.offset, dynamic.size.min(4096) as usize);
        let entries = entries.chunks_exact(16);
        let entries = entries.map(|entry| (number(&entry[..8]), number(&entry[8..])));
        let (_, address) = entries.clone().find(|&(tag, _)| tag == DT_STRTAB)?;
        let strings = of_kind(PT_LOAD).find_map(|segment| {
            let inside = address.checked_sub(segment.address)?;
            (inside < segment.size).then_some(segment.offset.saturating_add(inside))
        })?;

        let mut header = Header::default();
        let loader = of_kind(PT_INTERP).map(|segment| string_at(&file, segment.offset));
        header.needed.extend(loader);
        let origin = path.canonicalize().ok()?.with_file_name("");
        for (tag, value) in entries {
            let text = || string_at(&file, strings.saturating_add(value));
            match tag {
                DT_NEEDED => header.needed.push(text()),
                DT_RPATH | DT_RUNPATH => {
                    let folders = text();
                    let folders = env::split_paths(&folders).map(|path| from(&origin, path));
                    header.folders.extend(folders);
                }
                _ => {}
            }
        }
        Some(header)
    }
}

fn from(origin: &Path, folder: PathBuf) -> PathBuf {
    let below = folder
        .strip_prefix("$ORIGIN")
        .or(folder.strip_prefix("${ORIGIN}"));
    origin.join(below.unwrap_or(&folder))
}

fn segments(file: &File) -> Option<Vec<Segment>> {
    const ENTRY_BYTES: usize = 56;
    let start = bytes_at(file, 0, 64);
    if start.len() < 64 || !start.starts_with(LITTLE_ENDIAN_64) {
        return None;
    }
    let (offset, count) = (number(&start[32..40]), number(&start[56..58]));
    let segment = |entry: &[u8]| Segment {
        kind: number(&entry[..4]) as u32,
        offset: number(&entry[8..16]),
        address: number(&entry[16..24]),
        size: number(&entry[32..40]),
    };
    let table = bytes_at(file, offset, count as usize * ENTRY_BYTES);
    Some(table.chunks_exact(ENTRY_BYTES).map(segment).collect())
}

/// Fewer at the end of the file.
fn bytes_at(file: &File, offset: u64, most: usize) -> Vec<u8> {
    let mut bytes = vec![0; most];
    let length = file.read_at(&mut bytes, offset).unwrap_or(0);
    bytes.truncate(length);
    bytes
}

fn string_at(file: &File, offset: u64) -> PathBuf {
    let bytes = bytes_at(file, offset, 4096);
    OsStr::from_bytes(bytes.split(|&byte| byte == 0).next().unwrap_or_default()).into()
}

fn number(little_endian: &[u8]) -> u64 {
    let bytes = little_endian.iter().rev();
    bytes.fold(0, |number, &byte| number << 8 | u64::from(byte))
}
