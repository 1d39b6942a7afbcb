//! The entries of the test plan as boards, made in process by `dab`'s own generators.

use crate::boards::strength::plan::{Given, Recipe};
use crate::pipeline::files;
use crate::pipeline::generate::test_seed;
use crate::pipeline::manifest::Entry;
use crate::pipeline::package::Package;
use clap::Parser;
use dots_and_boxes::game::{Position, Rules};
use dots_and_boxes::generators::{self, Options};
use rayon::prelude::*;

/// An entry of the plan as the game sees it. `None` for one that only a build can make.
pub fn given(entry: &Entry, package: &Package, rules: &Rules) -> Option<Given> {
    if let Some(file) = &entry.file {
        let bytes = files::read(
            &package.root.join(file.get_ref()),
            package.manifest.limits.input_bytes(),
        )
        .ok()?;
        return Some(Given::Board(Box::new(Position::new(
            str::from_utf8(&bytes).ok()?.parse().ok()?,
        ))));
    }
    let mut words = entry.words();
    let subtask = (0..rules.subtasks.len()).find(|index| words[0] == generator_name(*index))?;
    words.push("--seed=0".into());
    Some(Given::Recipe(Recipe {
        subtask,
        options: Options::try_parse_from(words).ok()?,
    }))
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
        Some(Given::Recipe(Recipe { subtask, options })) => (0..entry.count())
            .map(|copy| Options {
                seed: test_seed(seed, &entry.words(), copy),
                ..options.clone()
            })
            .filter_map(|options| {
                generators::generate(&options, &rules.subtasks[subtask])
                    .ok()
                    .map(Position::new)
            })
            .collect(),
    };
    package
        .manifest
        .tests
        .par_iter()
        .flat_map_iter(boards)
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use dots_and_boxes::game::{Board, mutants};
    use std::collections::HashSet;

    /// Every board is made, none twice, and no pair that the default seed catches is missed.
    fn assert_strong(seeds: std::ops::Range<u64>) {
        let package = Package::open(env!("CARGO_MANIFEST_DIR").as_ref()).unwrap();
        let rules = crate::commands::common::rules::required(&package.manifest).unwrap();
        let caught = |seed| {
            let tests = planned(&package, &rules, seed);
            let distinct: HashSet<&Board> = tests.iter().map(|test| &test.board).collect();
            assert_eq!(
                distinct.len(),
                package
                    .manifest
                    .tests
                    .iter()
                    .map(Entry::count)
                    .sum::<usize>(),
                "seed {seed}"
            );
            let mut pairs = HashSet::new();
            for (test, subtasks) in tests.iter().map(|test| (test, rules.subtasks_of(test))) {
                for mutant in mutants::all().iter().filter(|mutant| mutant.fails_on(test)) {
                    pairs.extend(subtasks.iter().map(|&id| (&mutant.name, id)));
                }
            }
            pairs
        };
        let wanted = caught(package.manifest.seed);
        let missed = |seed| {
            (&wanted - &caught(seed))
                .into_iter()
                .map(move |pair| (seed, pair))
        };
        assert_eq!(
            seeds
                .into_par_iter()
                .flat_map_iter(missed)
                .collect::<Vec<_>>(),
            []
        );
    }

    #[test]
    fn the_plan_is_as_strong_on_other_seeds() {
        assert_strong(0..5);
    }

    #[test]
    #[ignore = "takes minutes"]
    fn the_plan_is_as_strong_on_2000_seeds() {
        assert_strong(0..2000);
    }
}
