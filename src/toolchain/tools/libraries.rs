//! Finds the shared libraries that an executable needs from outside the system's folders.
//!
//! They are read from its ELF header. `ldd` would cost a process, and may run a submission's code.

use elf::ElfStream;
use elf::abi::{DT_NEEDED, DT_RPATH, DT_RUNPATH, DT_STRTAB, PT_INTERP, PT_LOAD};
use elf::endian::AnyEndian;
use std::env;
use std::ffi::OsStr;
use std::fs::File;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::FileExt;
use std::path::{Path, PathBuf};

// These limits bound the work that a damaged executable can cause.
const MAX_LIBRARIES: usize = 100;
const MAX_DYNAMIC_ENTRIES: usize = 256;

#[derive(Default)]
pub struct Libraries {
    pub files: Vec<PathBuf>,
    /// The folders of those libraries that the loader would not find by itself.
    folders: Vec<PathBuf>,
}

impl Libraries {
    /// Looks where the executable says, then in the user's `LD_LIBRARY_PATH`, then in `more`.
    pub fn of(executable: &Path, more: &[PathBuf]) -> Libraries {
        let users = env::var_os("LD_LIBRARY_PATH").unwrap_or_default();
        let mut extra_folders: Vec<PathBuf> =
            env::split_paths(&users).chain(more.to_vec()).collect();
        extra_folders.retain(|folder| folder.is_absolute());

        let (mut found, mut run_paths) = (Libraries::default(), Vec::new());
        let mut waiting = vec![executable.to_owned()];
        while let Some(file) = waiting.pop() {
            let requests = LoaderRequests::read(&file).unwrap_or_default();
            run_paths.extend(requests.folders);
            for name in requests.needed {
                let has_it = |folder: &&PathBuf| is_library(&folder.join(&name));
                let library = match (
                    run_paths.iter().find(has_it),
                    extra_folders.iter().find(has_it),
                ) {
                    _ if name.is_absolute() => name,
                    (Some(folder), _) => folder.join(name),
                    (None, Some(folder)) => {
                        found.folders.push(folder.clone());
                        folder.join(name)
                    }
                    (None, None) => continue,
                };
                let is_new = found.files.len() < MAX_LIBRARIES && !found.files.contains(&library);
                if is_new && is_library(&library) {
                    found.files.push(library.clone());
                    waiting.push(library);
                }
            }
        }
        extra_folders.retain(|folder| found.folders.contains(folder));
        found.folders = extra_folders;
        found
    }

    /// Returns the `LD_LIBRARY_PATH` that the executable needs, if it needs one.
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

/// What an ELF file asks of the dynamic loader.
#[derive(Default)]
struct LoaderRequests {
    /// The libraries that it needs, and the loader itself.
    needed: Vec<PathBuf>,
    /// The folders in its RPATH and RUNPATH.
    folders: Vec<PathBuf>,
}

impl LoaderRequests {
    /// Returns `None` unless the file is a dynamically linked ELF file.
    fn read(path: &Path) -> Option<LoaderRequests> {
        let file = File::open(path).ok()?;
        let mut elf = ElfStream::<AnyEndian, _>::open_stream(&file).ok()?;
        let entries = elf.dynamic().ok()??.iter();
        let entries: Vec<_> = entries.take(MAX_DYNAMIC_ENTRIES).collect();
        let segments = |kind| {
            elf.segments()
                .iter()
                .filter(move |segment| segment.p_type == kind)
        };
        // The string table is given by its address in memory, which a segment maps to the file.
        let address = entries
            .iter()
            .find(|entry| entry.d_tag == DT_STRTAB)?
            .d_ptr();
        let strings = segments(PT_LOAD).find_map(|segment| {
            let inside = address.checked_sub(segment.p_vaddr)?;
            (inside < segment.p_filesz).then_some(segment.p_offset.saturating_add(inside))
        })?;

        let mut requests = LoaderRequests::default();
        let loader = segments(PT_INTERP).map(|segment| string_at(&file, segment.p_offset));
        requests.needed.extend(loader);
        let origin = path.canonicalize().ok()?.with_file_name("");
        for entry in entries {
            let text = || string_at(&file, strings.saturating_add(entry.d_val()));
            match entry.d_tag {
                DT_NEEDED => requests.needed.push(text()),
                DT_RPATH | DT_RUNPATH => {
                    for folder in env::split_paths(&text()) {
                        requests.folders.push(expand_origin(&folder, &origin));
                    }
                }
                _ => {}
            }
        }
        Some(requests)
    }
}

fn expand_origin(folder: &Path, origin: &Path) -> PathBuf {
    let below = folder
        .strip_prefix("$ORIGIN")
        .or(folder.strip_prefix("${ORIGIN}"));
    origin.join(below.unwrap_or(folder))
}

/// Reads the NUL-terminated string at this offset in the file.
fn string_at(file: &File, offset: u64) -> PathBuf {
    let mut bytes = [0; 4096];
    let length = file.read_at(&mut bytes, offset).unwrap_or(0);
    let string = bytes[..length].split(|&byte| byte == 0).next();
    OsStr::from_bytes(string.unwrap_or_default()).into()
}
