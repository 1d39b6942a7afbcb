//! `tests.zip`.

use super::build::Build;
use super::files;
use super::manifest::Manifest;
use super::test::Test;
use super::zip_file::{self, Node};
use anyhow::Result;
use serde::Serialize;
use std::path::Path;

pub const FILE: &str = "tests.zip";
const INDEX: &str = "manifest.json";
const FORMAT: u32 = 1;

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
        entries.push((format!("{}.in", test.name), Node::File(test.input.clone())));
        entries.push((
            format!("{}.ans", test.name),
            Node::File(test.answer.clone()),
        ));
    }
    entries
}

pub fn write(out: &Path, manifest: &Manifest, build: &Build) -> Result<()> {
    let mut entries = test_files(&build.tests);
    // Through a `Value`, which sorts the keys.
    let index = serde_json::to_value(Index::of(manifest, build))?;
    entries.push((INDEX.into(), Node::File(format!("{index:#}\n").into())));
    let entries = entries.iter().map(|(name, node)| (name.as_str(), node));
    zip_file::write(&out.join(FILE), entries)
}

/// The seed of this problem's archive in `out`, if a readable one is there.
pub fn stored_seed(out: &Path, manifest: &Manifest) -> Option<u64> {
    let mut zip = zip::ZipArchive::new(std::io::BufReader::new(
        std::fs::File::open(out.join(FILE)).ok()?,
    ))
    .ok()?;
    let index = files::read_up_to(zip.by_name(INDEX).ok()?, files::MAX_TEXT).ok()??;
    let index: serde_json::Value = serde_json::from_slice(&index).ok()?;
    index["seed"]
        .as_str()
        .filter(|_| index["problem"] == *manifest.problem.short_name.get_ref())?
        .parse()
        .ok()
}
