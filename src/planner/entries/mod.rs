//! Turns the test entries of a manifest into boards, with the generators that `dab` has inside. No
//! program is compiled or started.

pub use super::command::generator_name;

use super::command::{GENERATORS, GeneratorCommand};
use super::listed::ListedTest;
use crate::package::Package;
use crate::package::manifest::TestEntry;
use crate::package::test::Test;
use crate::pipeline::generate::{GeneratorCall, test_seed};
use crate::support::files;
use clap::Parser;
use dots_and_boxes::game::{Position, Rules};
use dots_and_boxes::generators::Options;
use rayon::prelude::*;
use std::collections::HashSet;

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

/// Returns the boards that a build with this seed would make, without those that are known to be
/// among `made`. An optional entry is included even if it repeats another test.
pub fn planned(package: &Package, rules: &Rules, seed: u64, made: &[Test]) -> Vec<Position> {
    let origins: HashSet<&String> = made.iter().map(|test| &test.origin).collect();
    let is_made = |&(entry, copy): &(&TestEntry, usize)| {
        let call = GeneratorCall::of(&package.manifest, entry, seed, copy);
        call.is_some_and(|call| call.is_built_in(package) && origins.contains(&call.to_string()))
    };
    let missing = package.manifest.copies().filter(|copy| !is_made(copy));
    boards(missing.collect(), package, rules, seed)
}

/// Returns the first board that each entry would make in a build with this seed.
pub fn one_of_each(package: &Package, rules: &Rules, seed: u64) -> Vec<Position> {
    let firsts = package.manifest.tests.iter().map(|entry| (entry, 0));
    boards(firsts.collect(), package, rules, seed)
}

fn boards(
    copies: Vec<(&TestEntry, usize)>,
    package: &Package,
    rules: &Rules,
    seed: u64,
) -> Vec<Position> {
    let board = |(entry, copy)| board_of(entry, copy, package, rules, seed);
    // A few boards take most of the time, so each is a job of its own.
    let copies = copies.into_par_iter().with_max_len(1);
    copies.filter_map(board).collect()
}

fn board_of(
    entry: &TestEntry,
    copy: usize,
    package: &Package,
    rules: &Rules,
    seed: u64,
) -> Option<Position> {
    match listed(entry, package, rules)? {
        ListedTest::Board(position) => Some(*position),
        ListedTest::Command(command) => command.run(rules, test_seed(seed, entry.words(), copy)),
    }
}

#[cfg(test)]
mod tests;
