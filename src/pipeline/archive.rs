//! Writes and inspects `tests.zip`, a flat archive of inputs and answers with a JSON index.

use super::backup::Backup;
use super::zip_file::{self, Node};
use crate::package::manifest::Manifest;
use crate::package::test::Test;
use crate::support::digest::Digest;
use anyhow::Result;
use serde::{Deserialize, Serialize};
use std::fs::File;
use std::io::{BufReader, Read};
use std::path::{Path, PathBuf};
use zip::ZipArchive;

pub const FILE: &str = "tests.zip";
const INDEX: &str = "manifest.json";
const FORMAT: u32 = 1;
const MOST_INDEX_BYTES: u64 = 32 << 20;

/// The contents of `manifest.json` in the archive.
#[derive(Serialize)]
struct Index<'a> {
    format: u32,
    problem: &'a str,
    /// The seed is written as text, since many readers of JSON lose the low bits of a 64-bit
    /// number.
    seed: String,
    time_ms: u64,
    memory_mib: u64,
    subtasks: Vec<IndexedSubtask<'a>>,
    tests: Vec<IndexedTest<'a>>,
}

#[derive(Serialize)]
struct IndexedSubtask<'a> {
    id: u32,
    points: u32,
    tests: Vec<&'a str>,
}

#[derive(Serialize)]
struct IndexedTest<'a> {
    name: &'a str,
    why: &'a str,
    sample: bool,
    sha256: String,
}

impl<'a> Index<'a> {
    fn of(manifest: &'a Manifest, seed: u64, tests: &'a [Test]) -> Index<'a> {
        let subtasks = manifest.subtasks.iter().map(|subtask| IndexedSubtask {
            id: subtask.id(),
            points: subtask.points(),
            tests: tests
                .iter()
                .filter(|test| test.subtasks.contains(&subtask.id()))
                .map(|test| &*test.name)
                .collect(),
        });
        let indexed_tests = tests.iter().map(|test| IndexedTest {
            name: &test.name,
            why: &test.why,
            sample: test.sample,
            sha256: test.input.digest().to_string(),
        });
        Index {
            format: FORMAT,
            problem: manifest.problem.short_name.get_ref(),
            seed: seed.to_string(),
            time_ms: manifest.limits.time_ms(),
            memory_mib: manifest.limits.memory_mib(),
            subtasks: subtasks.collect(),
            tests: indexed_tests.collect(),
        }
    }
}

/// Lists the tests' files, which are named `001.in`, `001.ans` and so on.
fn test_files(tests: &[Test]) -> Vec<(String, Node)> {
    let mut entries = Vec::new();
    for test in tests {
        for (ending, blob) in [("in", &test.input), ("ans", &test.answer)] {
            entries.push((format!("{}.{ending}", test.name), Node::File(blob.clone())));
        }
    }
    entries
}

/// Writes the archive in `out`, and returns the path of the old one's backup if it needed one.
///
/// The old archive needs no backup if it has this problem and this seed, and nobody has edited it.
/// `last_written` is the `fingerprint` of the archive that the last build wrote.
pub fn replace(
    out: &Path,
    manifest: &Manifest,
    seed: u64,
    tests: &[Test],
    last_written: Option<&str>,
) -> Result<Option<PathBuf>> {
    let path = out.join(FILE);
    let write_new = || write(&path, manifest, seed, tests);
    let (stem, is_an_earlier_version) = match inspect(&path) {
        ArchiveState::Missing => return write_new().map(|()| None),
        ArchiveState::Ours {
            problem,
            seed: old_seed,
        } => {
            let is_this_problem = problem == *manifest.problem.short_name.get_ref();
            let stem = format!("tests-{old_seed}");
            (stem, is_this_problem && old_seed == seed)
        }
        ArchiveState::Foreign | ArchiveState::Unreadable => ("tests-unknown".into(), false),
    };
    let old_fingerprint = is_an_earlier_version.then(|| fingerprint(&path)).flatten();
    if last_written.is_some() && old_fingerprint.as_deref() == last_written {
        return write_new().map(|()| None);
    }
    let backup = Backup::new(&path, out, &stem)?;
    let result = write_new();
    let is_unchanged = old_fingerprint.is_some() && old_fingerprint == fingerprint(&path);
    if result.is_err() || is_unchanged {
        backup.undo();
        return result.map(|()| None);
    }
    Ok(Some(backup.path))
}

fn write(path: &Path, manifest: &Manifest, seed: u64, tests: &[Test]) -> Result<()> {
    let mut entries = test_files(tests);
    // Converting to a `Value` first sorts the keys.
    let index = serde_json::to_value(Index::of(manifest, seed, tests))?;
    entries.push((INDEX.into(), Node::File(format!("{index:#}\n").into())));
    let entries = entries.iter().map(|(name, node)| (name.as_str(), node));
    zip_file::write(path, entries)
}

/// Says what lies at the path where an archive belongs.
pub enum ArchiveState {
    Missing,
    /// The file is an archive that `dab` wrote, for the problem with this `short_name`.
    Ours {
        problem: String,
        seed: u64,
    },
    /// The path holds a sound zip without our index, or something that is not a file.
    Foreign,
    /// The file cannot be read as a zip. It may be one of our archives that was damaged.
    Unreadable,
}

pub fn inspect(path: &Path) -> ArchiveState {
    #[derive(Deserialize)]
    struct Origin {
        problem: String,
        seed: String,
    }
    if path.symlink_metadata().is_err() {
        return ArchiveState::Missing;
    } else if !path.is_file() {
        return ArchiveState::Foreign;
    }
    let Some(mut zip) = open(path) else {
        return ArchiveState::Unreadable;
    };
    if zip.index_for_name(INDEX).is_none() {
        return ArchiveState::Foreign;
    }
    let mut bytes = Vec::new();
    let index = zip.by_name(INDEX).ok();
    let read = index.and_then(|index| index.take(MOST_INDEX_BYTES).read_to_end(&mut bytes).ok());
    if read.is_none() {
        return ArchiveState::Unreadable;
    }
    let Ok(Origin { problem, seed }) = serde_json::from_slice(&bytes) else {
        return ArchiveState::Foreign;
    };
    let archive = |seed| ArchiveState::Ours { problem, seed };
    seed.parse().map_or(ArchiveState::Foreign, archive)
}

/// Returns a digest of the entries' names, sizes and checksums. It reveals an edit of the archive
/// without reading any test.
pub fn fingerprint(path: &Path) -> Option<String> {
    let mut zip = open(path)?;
    let mut entries = Vec::new();
    for index in 0..zip.len() {
        let entry = zip.by_index_raw(index).ok()?;
        entries.push((entry.name_raw().to_vec(), entry.size(), entry.crc32()));
    }
    Some(Digest::of(&entries).to_string())
}

fn open(path: &Path) -> Option<ZipArchive<BufReader<File>>> {
    ZipArchive::new(BufReader::new(File::open(path).ok()?)).ok()
}
