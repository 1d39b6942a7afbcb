//! The test inputs that a user names: files, stdin, folders and zips, read one at a time.

use super::blob::Blob;
use super::files::{self, size_in_words};
use super::runner::scratch;
use anyhow::{Context, Result, bail, ensure};
use std::cell::Cell;
use std::fs::File;
use std::io::{self, BufReader, Read, Seek};
use std::path::{Path, PathBuf};

const ZIP_BYTES: usize = 64 << 20;
const ZIP_INDEX_BYTES: usize = 4 << 20;

pub struct Input {
    pub name: String,
    /// Where a corrected version can be written.
    pub path: Option<PathBuf>,
    /// `None` when it is over the size limit.
    pub bytes: Option<Blob>,
}

impl Input {
    /// One file; `-` is stdin.
    pub fn read(path: &Path, most: usize) -> Result<Input> {
        let stdin = path == Path::new("-");
        let name = if stdin {
            "stdin".into()
        } else {
            path.display().to_string()
        };
        let folder = scratch()?;
        let bytes = if stdin {
            Blob::copy_of(io::stdin(), most, folder)
        } else {
            File::open(path).and_then(|file| Blob::copy_of(file, most, folder))
        };
        let bytes = bytes.with_context(|| format!("cannot read {name}"))?;
        Ok(Input {
            name,
            path: (!stdin && path.is_file()).then(|| path.into()),
            bytes,
        })
    }

    pub fn bytes(&self, most: usize) -> Result<&Blob, String> {
        self.bytes
            .as_ref()
            .ok_or_else(|| format!("it is larger than the limit of {}", size_in_words(most)))
    }
}

/// In a folder or a zip, everything counts as an input unless its name says otherwise.
fn is_input(path: &Path) -> bool {
    const OTHER: &str = "a ans answer out output sol ok json yaml yml toml ini conf xml md html pdf png svg tex zip";
    let extension = path
        .extension()
        .unwrap_or_default()
        .to_string_lossy()
        .to_lowercase();
    let name = path
        .file_name()
        .unwrap_or_default()
        .to_string_lossy()
        .to_lowercase();
    let hidden = name.starts_with('.') || path.iter().any(|part| part == "__MACOSX");
    let named_otherwise = extension != "in"
        && ["output", "readme"]
            .iter()
            .any(|start| name.starts_with(start));
    !(hidden || named_otherwise || OTHER.split(' ').any(|other| other == extension))
}

/// Visits each input at `path`. A folder or zip with none is an error.
pub fn for_each(
    path: &Path,
    most: usize,
    visit: &mut dyn FnMut(Input) -> Result<()>,
) -> Result<()> {
    let mut count = 0;
    let mut visit = |input| {
        count += 1;
        visit(input)
    };
    if path.is_dir() {
        for file in files::list(path)?.iter().filter(|file| is_input(file)) {
            visit(Input::read(file, most)?)?;
        }
    } else if is_zip(path) {
        in_zip(path, most, &mut visit)
            .with_context(|| format!("cannot read the zip {}", path.display()))?;
    } else {
        visit(Input::read(path, most)?)?;
    }
    ensure!(count > 0, "{} holds no input files", path.display());
    Ok(())
}

fn is_zip(path: &Path) -> bool {
    let mut start = [0; 4];
    path.extension()
        .is_some_and(|extension| extension.eq_ignore_ascii_case("zip"))
        || (path.is_file()
            && File::open(path)
                .and_then(|mut file| file.read_exact(&mut start))
                .is_ok()
            && &start == b"PK\x03\x04")
}

fn in_zip(path: &Path, most: usize, visit: &mut dyn FnMut(Input) -> Result<()>) -> Result<()> {
    // The list of entries is held in memory, so it has a limit of its own.
    let budget = Cell::new(ZIP_INDEX_BYTES);
    let opened = zip::ZipArchive::new(Metered {
        inner: BufReader::new(File::open(path)?),
        budget: &budget,
    });
    ensure!(
        budget.replace(usize::MAX) > 0,
        "no list of entries within the limit of {}",
        size_in_words(ZIP_INDEX_BYTES)
    );
    let mut zip = opened?;

    let too_large = format!("it expands past the limit of {}", size_in_words(ZIP_BYTES));
    let mut declared = 0u64;
    for index in 0..zip.len() {
        declared = declared.saturating_add(zip.by_index_raw(index)?.size());
    }
    ensure!(declared <= ZIP_BYTES as u64, too_large);
    // Declared sizes can lie, so count again while reading.
    let mut expanded = 0;
    for index in 0..zip.len() {
        let entry = zip.by_index(index)?;
        let name = entry.name()?.replace('\\', "/");
        // A link repeats a test that is in the zip already.
        if entry.is_dir() || entry.is_symlink() || !is_input(Path::new(&name)) {
            continue;
        }
        let bytes = Blob::copy_of(entry, most, scratch()?)
            .with_context(|| format!("cannot expand {name:?}"))?;
        expanded += bytes.as_ref().map_or(most, |blob| blob.size() as usize);
        if expanded > ZIP_BYTES {
            bail!(too_large);
        }
        visit(Input {
            name: format!("{}:{name}", path.display()),
            path: None,
            bytes,
        })?;
    }
    Ok(())
}

struct Metered<'a, R> {
    inner: R,
    budget: &'a Cell<usize>,
}

impl<R: Read> Read for Metered<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let read = self
            .inner
            .by_ref()
            .take(self.budget.get() as u64)
            .read(buffer)?;
        self.budget.set(self.budget.get() - read);
        Ok(read)
    }
}

impl<R: Seek> Seek for Metered<'_, R> {
    fn seek(&mut self, to: io::SeekFrom) -> io::Result<u64> {
        self.inner.seek(to)
    }
}
