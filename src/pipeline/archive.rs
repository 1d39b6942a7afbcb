//! `tests.zip`.

use super::build::Build;
use super::kept::Kept;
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

/// What `manifest.json` holds.
#[derive(Serialize)]
struct Index<'a> {
    format: u32,
    problem: &'a str,
    /// As text, since many readers of JSON lose the low bits of a 64-bit number.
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
    fn of(manifest: &'a Manifest, build: &'a Build) -> Index<'a> {
        let subtasks = manifest.subtasks.iter().map(|subtask| IndexedSubtask {
            id: subtask.id(),
            points: subtask.points(),
            tests: build
                .tests_of(subtask.id())
                .map(|test| &*test.name)
                .collect(),
        });
        let tests = build.tests.iter().map(|test| IndexedTest {
            name: &test.name,
            why: &test.why,
            sample: test.sample,
            sha256: test.input.digest().to_string(),
        });
        Index {
            format: FORMAT,
            problem: manifest.problem.short_name.get_ref(),
            seed: build.seed.to_string(),
            time_ms: manifest.limits.time_ms(),
            memory_mib: manifest.limits.memory_mib(),
            subtasks: subtasks.collect(),
            tests: tests.collect(),
        }
    }
}

/// `001.in`, `001.ans` and so on.
pub fn test_files(tests: &[Test]) -> Vec<(String, Node)> {
    let mut entries = Vec::new();
    for test in tests {
        for (ending, blob) in [("in", &test.input), ("ans", &test.answer)] {
            entries.push((format!("{}.{ending}", test.name), Node::File(blob.clone())));
        }
    }
    entries
}

/// Replaces the archive in `out`. The old one is kept, and its new path returned, unless it has
/// this problem and seed and is the one that the last build wrote, whose `listing` is `written`.
pub fn replace(
    out: &Path,
    manifest: &Manifest,
    build: &Build,
    written: Option<&str>,
) -> Result<Option<PathBuf>> {
    let path = out.join(FILE);
    let (stem, is_an_earlier_version) = match inspect(&path) {
        Found::Nothing => return write(&path, manifest, build).map(|()| None),
        Found::Archive { problem, seed } => {
            let is_this_problem = problem == *manifest.problem.short_name.get_ref();
            let stem = format!("tests-{seed}");
            (stem, is_this_problem && seed == build.seed)
        }
        Found::Foreign | Found::Unreadable => ("tests-unknown".into(), false),
    };
    let old_listing = is_an_earlier_version.then(|| listing(&path)).flatten();
    if written.is_some() && old_listing.as_deref() == written {
        return write(&path, manifest, build).map(|()| None);
    }
    let kept = Kept::new(&path, out, &stem)?;
    let result = write(&path, manifest, build);
    if result.is_err() || old_listing.is_some() && old_listing == listing(&path) {
        kept.undo();
        return result.map(|()| None);
    }
    Ok(Some(kept.path))
}

fn write(path: &Path, manifest: &Manifest, build: &Build) -> Result<()> {
    let mut entries = test_files(&build.tests);
    // Through a `Value`, which sorts the keys.
    let index = serde_json::to_value(Index::of(manifest, build))?;
    entries.push((INDEX.into(), Node::File(format!("{index:#}\n").into())));
    let entries = entries.iter().map(|(name, node)| (name.as_str(), node));
    zip_file::write(path, entries)
}

/// What stands where an archive belongs.
pub enum Found {
    Nothing,
    Archive {
        problem: String,
        seed: u64,
    },
    /// A sound zip without our index, or no file at all, such as a folder.
    Foreign,
    /// Perhaps an archive that was damaged.
    Unreadable,
}

pub fn inspect(path: &Path) -> Found {
    #[derive(Deserialize)]
    struct Origin {
        problem: String,
        seed: String,
    }
    if path.symlink_metadata().is_err() {
        return Found::Nothing;
    } else if !path.is_file() {
        return Found::Foreign;
    }
    let Some(mut zip) = open(path) else {
        return Found::Unreadable;
    };
    if zip.index_for_name(INDEX).is_none() {
        return Found::Foreign;
    }
    let mut bytes = Vec::new();
    let index = zip.by_name(INDEX).ok();
    let read = index.and_then(|index| index.take(MOST_INDEX_BYTES).read_to_end(&mut bytes).ok());
    if read.is_none() {
        return Found::Unreadable;
    }
    let Ok(Origin { problem, seed }) = serde_json::from_slice(&bytes) else {
        return Found::Foreign;
    };
    let archive = |seed| Found::Archive { problem, seed };
    seed.parse().map_or(Found::Foreign, archive)
}

/// A digest of the entries' names, sizes and checksums: it shows an edit without reading any test.
pub fn listing(path: &Path) -> Option<String> {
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
