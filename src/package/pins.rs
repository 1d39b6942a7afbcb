//! Committed hashes of the tests, which show that a command still gives the bytes it once gave.
//!
//! A hash belongs to a test's origin and not to its number, so adding a test disturbs no other.

use super::Package;
use super::test::Test;
use crate::pipeline::build::Build;
use crate::support::{console, files, text};
use anyhow::{Context, Result};
use std::collections::HashMap;

pub const FILE: &str = "tests/hashes.txt";
const HEADER: &str = "# SHA-256 of each input and of its answer, and where the input comes from. \
                      Written by `dab build --pin`.\n";

fn hashes(test: &Test) -> String {
    format!("{} {}", test.input.digest(), test.answer.digest())
}

fn origin(test: &Test) -> String {
    test.origin.escape_debug().to_string()
}

pub fn write(package: &Package, tests: &[Test]) -> Result<()> {
    let line = |test| format!("{}  {}\n", hashes(test), origin(test));
    let text = HEADER.to_string() + &tests.iter().map(line).collect::<String>();
    files::write(&package.root.join(FILE), text.as_bytes())
}

/// Says which tests differ from their hashes, if any do.
pub fn check(package: &Package, build: &Build) -> Result<Option<String>> {
    let path = package.root.join(FILE);
    if !path.exists() {
        return Ok(None);
    }
    let lines = files::read_text(&path)?;
    let pinned = by_origin(&lines)?;
    let pin = |test: &Test| pinned.get(&*origin(test)).copied();
    let unpinned = build
        .tests
        .iter()
        .filter(|test| pin(test).is_none())
        .count();
    if unpinned > 0 && build.seed == package.manifest.seed {
        let tests = text::count(unpinned, "test");
        console::notice(format_args!(
            "{FILE} has no hash for {tests}; `dab build --pin` adds them"
        ));
    }
    let has_changed = |test: &&Test| pin(test).is_some_and(|pinned| pinned != hashes(test));
    let changed: Vec<&Test> = build.tests.iter().filter(has_changed).collect();
    let tests = text::count(changed.len(), "test");
    Ok(changed.first().map(|Test { name, origin, .. }| {
        format!(
            "the hashes in {FILE} no longer match {tests}, first test {name} ({origin}); \
             if that is intended, run `dab build --pin`"
        )
    }))
}

fn by_origin(lines: &str) -> Result<HashMap<&str, &str>> {
    let mut pinned = HashMap::new();
    for (line, number) in lines.lines().map(str::trim).zip(1..) {
        if !line.is_empty() && !line.starts_with('#') {
            let mistake = || format!("{FILE}:{number}: expected two hashes and an origin");
            let (hashes, origin) = line.split_once("  ").with_context(mistake)?;
            pinned.insert(origin, hashes);
        }
    }
    Ok(pinned)
}
