//! The entries of the test plan as boards, made in process by `dab`'s own generators.

mod ticket;

pub use self::ticket::first_on_flag;

use super::{Given, Recipe};
use crate::package::Package;
use crate::package::manifest::Entry;
use crate::pipeline::generate::test_seed;
use crate::support::files;
use clap::Parser;
use dots_and_boxes::game::{Position, Rules};
use dots_and_boxes::generators::Options;
use rayon::prelude::*;

/// How many generators `dab` has inside: one for each of the first subtasks.
const GENERATORS: usize = 5;

/// An entry of the plan as the game sees it. `None` for one that only a build can make.
pub fn given(entry: &Entry, package: &Package, rules: &Rules) -> Option<Given> {
    if let Some(file) = &entry.file {
        let most = package.manifest.limits.input_bytes();
        let bytes = files::read(&package.root.join(file.get_ref()), most).ok()?;
        let board = str::from_utf8(&bytes).ok()?.parse().ok()?;
        return Some(Given::Board(Box::new(Position::new(board))));
    }
    let mut words = entry.words().to_vec();
    let subtask = generators(rules).find(|&index| words.first() == Some(&generator_name(index)))?;
    words.push("--seed=0".into());
    let options = Options::try_parse_from(words).ok()?;
    Some(Given::Recipe(Box::new(Recipe { subtask, options })))
}

/// The indices of the subtasks for which `dab` has a generator.
pub fn generators(rules: &Rules) -> impl Iterator<Item = usize> {
    0..rules.subtasks.len().min(GENERATORS)
}

/// The generator of the subtask with this index.
pub fn generator_name(subtask: usize) -> String {
    format!("gen{}", subtask + 1)
}

/// The boards that a build with this seed would make, without running one.
pub fn planned(package: &Package, rules: &Rules, seed: u64) -> Vec<Position> {
    let boards = |entry: &Entry| match given(entry, package, rules) {
        None => Vec::new(),
        Some(Given::Board(position)) => vec![*position],
        Some(Given::Recipe(recipe)) => {
            let seeds = (0..entry.count()).map(|copy| test_seed(seed, entry.words(), copy));
            seeds
                .filter_map(|seed| recipe.position(rules, seed))
                .collect()
        }
    };
    let entries = package.manifest.tests.par_iter();
    entries.flat_map_iter(boards).collect()
}

#[cfg(test)]
mod tests;
