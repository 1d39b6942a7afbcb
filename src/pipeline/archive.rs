//! `tests.zip`, and the zip writer that the exports share.

use super::build::Build;
use super::cache::Digest;
use super::files;
use super::manifest::Manifest;
use anyhow::Result;
use serde_json::json;
use std::io::{Cursor, Write};
use std::path::Path;
use zip::write::SimpleFileOptions;

pub const FILE: &str = "tests.zip";
const INDEX: &str = "manifest.json";
const FORMAT: u32 = 1;

#[derive(Clone, PartialEq, serde::Serialize)]
pub enum Node {
    File(Vec<u8>),
    Script(Vec<u8>),
    /// To a relative path.
    Link(String),
}

/// The same entries give the same bytes: dates and modes are fixed, and nothing is compressed, since
/// a compressor's output changes with its version.
pub fn zip<'a>(entries: impl IntoIterator<Item = (String, &'a Node)>) -> Result<Vec<u8>> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let options =
        SimpleFileOptions::DEFAULT.compression_method(zip::CompressionMethod::Stored).system(zip::System::Unix);
    for (name, node) in entries {
        match node {
            Node::Link(target) => zip.add_symlink(name, target, options)?,
            Node::File(bytes) | Node::Script(bytes) => {
                zip.start_file(
                    name,
                    options.unix_permissions(if matches!(node, Node::Script(_)) { 0o755 } else { 0o644 }),
                )?;
                zip.write_all(bytes)?;
            }
        }
    }
    Ok(zip.finish()?.into_inner())
}

/// `001.in`, `001.ans` and so on.
pub fn test_files(build: &Build) -> impl Iterator<Item = (String, Node)> {
    build.tests.iter().flat_map(|test| {
        [("in", &test.input), ("ans", &test.answer)]
            .map(|(extension, bytes)| (format!("{}.{extension}", test.name), Node::File(bytes.clone())))
    })
}

pub fn write(out: &Path, manifest: &Manifest, build: &Build) -> Result<()> {
    let subtasks = manifest.subtasks.iter().map(|subtask| {
        let tests: Vec<&str> = build.tests_of(subtask.id()).map(|test| test.name.as_str()).collect();
        json!({ "id": subtask.id(), "points": subtask.points(), "tests": tests })
    });
    let tests = build.tests.iter().map(|test| {
        json!({ "name": test.name, "why": test.why, "sample": test.sample, "sha256": Digest::of_bytes(&test.input).to_string() })
    });
    let index = json!({
        "format": FORMAT,
        "problem": manifest.problem.short_name.get_ref(),
        // As text, since many readers of JSON lose the low bits of a 64-bit number.
        "seed": build.seed.to_string(),
        "time_ms": manifest.limits.time_ms(),
        "memory_mib": manifest.limits.memory_mib(),
        "subtasks": subtasks.collect::<Vec<_>>(),
        "tests": tests.collect::<Vec<_>>(),
    });
    let mut entries: Vec<_> = test_files(build).collect();
    entries.push((INDEX.into(), Node::File(format!("{index:#}\n").into_bytes())));
    files::write(&out.join(FILE), &zip(entries.iter().map(|(name, node)| (name.clone(), node)))?)
}

/// The seed of this problem's archive in `out`, if a readable one is there.
pub fn stored_seed(out: &Path, manifest: &Manifest) -> Option<u64> {
    let mut zip = zip::ZipArchive::new(std::io::BufReader::new(std::fs::File::open(out.join(FILE)).ok()?)).ok()?;
    let index = files::read_up_to(zip.by_name(INDEX).ok()?, files::MAX_TEXT).ok()??;
    let index: serde_json::Value = serde_json::from_slice(&index).ok()?;
    index["seed"].as_str().filter(|_| index["problem"] == *manifest.problem.short_name.get_ref())?.parse().ok()
}
