//! Committed hashes of the tests, which show that a command still gives the bytes that it once gave.
//!
//! A hash belongs to a test's origin and not to its number, so adding a test disturbs no other.

use super::build::Build;
use super::package::Package;
use super::test::Test;
use super::{console, files, text};
use anyhow::{Context, Result};
use std::collections::HashMap;

const FILE: &str = "tests/hashes.txt";

fn hashes(test: &Test) -> String {
    format!("{} {}", test.input.digest(), test.answer.digest())
}

pub fn write(package: &Package, build: &Build) -> Result<()> {
    let lines: String = build
        .tests
        .iter()
        .map(|test| format!("{}  {}\n", hashes(test), test.origin.escape_debug()))
        .collect();
    let header = "# SHA-256 of each input and of its answer, and where the input comes from. Written by `dab build --pin`.\n";
    files::write(
        &package.root.join(FILE),
        (header.to_string() + &lines).as_bytes(),
    )
}

/// Says which tests differ from their hashes, if any do.
pub fn check(package: &Package, build: &Build) -> Result<Option<String>> {
    let path = package.root.join(FILE);
    if !path.exists() {
        return Ok(None);
    }
    let lines = files::read_text(&path)?;
    let mut pinned = HashMap::new();
    for (line, number) in lines
        .lines()
        .map(str::trim)
        .zip(1..)
        .filter(|(line, _)| !line.is_empty() && !line.starts_with('#'))
    {
        let (hashes, origin) = line
            .split_once("  ")
            .with_context(|| format!("{FILE}:{number}: expected two hashes and an origin"))?;
        pinned.insert(origin, hashes);
    }
    let pin = |test: &Test| {
        pinned
            .get(test.origin.escape_debug().to_string().as_str())
            .copied()
    };
    let unpinned = build
        .tests
        .iter()
        .filter(|test| pin(test).is_none())
        .count();
    if unpinned > 0 && build.seed == package.manifest.seed {
        console::notice(format_args!(
            "{FILE} has no hash for {}; `dab build --pin` adds them",
            text::count(unpinned, "test")
        ));
    }
    let changed: Vec<&Test> = build
        .tests
        .iter()
        .filter(|test| pin(test).is_some_and(|pinned| pinned != hashes(test)))
        .collect();
    Ok(changed.first().map(|first| {
        format!(
            "the hashes in {FILE} no longer match {}, first test {} ({}); if that is intended, run `dab build --pin`",
            text::count(changed.len(), "test"),
            first.name,
            first.origin
        )
    }))
}
