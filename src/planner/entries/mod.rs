//! Turns the test entries of a manifest into boards, with the generators that `dab` has inside. No
//! program is compiled or started.

pub use super::command::generator_name;

use super::command::{GENERATORS, GeneratorCommand};
use super::listed::ListedTest;
use crate::package::Package;
use crate::package::manifest::TestEntry;
use crate::pipeline::generate::test_seed;
use crate::support::files;
use clap::Parser;
use dots_and_boxes::game::{Position, Rules};
use dots_and_boxes::generators::Options;
use rayon::prelude::*;

/// Reads an entry's fixed file or parses its command. The result is `None` for an entry that only a
/// build can make, such as one with a generator of the package's own.
pub fn listed(entry: &TestEntry, package: &Package, rules: &Rules) -> Option<ListedTest> {
    if let Some(file) = &entry.file {
        let most = package.manifest.limits.input_bytes();
        let bytes = files::read(&package.root.join(file.get_ref()), most).ok()?;
        let board = str::from_utf8(&bytes).ok()?.parse().ok()?;
        return Some(ListedTest::Board(Box::new(Position::new(board))));
    }
    let mut words = entry.words().to_vec();
    let subtask = generators(rules).find(|&index| words.first() == Some(&generator_name(index)))?;
    words.push("--seed=0".into());
    let options = Options::try_parse_from(words).ok()?;
    let command = GeneratorCommand { subtask, options };
    Some(ListedTest::Command(Box::new(command)))
}

/// Lists the indices of the subtasks for which `dab` has a generator.
pub fn generators(rules: &Rules) -> impl Iterator<Item = usize> {
    0..rules.subtasks.len().min(GENERATORS.len())
}

/// Returns the boards that a build with this seed would make. An optional entry is included even if
/// it repeats another test.
pub fn planned(package: &Package, rules: &Rules, seed: u64) -> Vec<Position> {
    let boards = |entry| boards_of(entry, package, rules, seed);
    let entries = package.manifest.tests.par_iter();
    entries.flat_map_iter(boards).collect()
}

fn boards_of(entry: &TestEntry, package: &Package, rules: &Rules, seed: u64) -> Vec<Position> {
    match listed(entry, package, rules) {
        None => Vec::new(),
        Some(ListedTest::Board(position)) => vec![*position],
        Some(ListedTest::Command(command)) => {
            let seeds = (0..entry.count()).map(|copy| test_seed(seed, entry.words(), copy));
            seeds.filter_map(|seed| command.run(rules, seed)).collect()
        }
    }
}

#[cfg(test)]
mod tests;
