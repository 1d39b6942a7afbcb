//! From the manifest and from users' files to the game's own types.

use crate::game::generators::{self, Options};
use crate::game::strength::plan::{Given, Recipe};
use crate::game::validator::validate;
use crate::game::{Board, Conditions, Rules, Survey};
use crate::pipeline::inputs::Input;
use crate::pipeline::manifest::{Condition, Entry, FILE, Manifest};
use crate::pipeline::package::Package;
use crate::pipeline::suite::{Test, test_seed};
use crate::pipeline::text::Tidied;
use crate::pipeline::{files, finding};
use anyhow::{Result, anyhow, ensure};
use clap::Parser;
use rayon::prelude::*;
use std::path::Path;

const KIND: &str = "dots-and-boxes";

pub fn is_about_boards(manifest: &Manifest) -> Result<bool> {
    match &manifest.problem.kind {
        Some(kind) if kind.get_ref() != KIND => {
            Err(manifest.mistake(kind, format!("the only `kind` is \"{KIND}\"; other problems leave it out")))
        }
        kind => Ok(kind.is_some()),
    }
}

pub fn rules(manifest: &Manifest) -> Result<Rules> {
    ensure!(is_about_boards(manifest)?, "this command is about boards, and this {FILE} describes another problem");
    let convert = |conditions: &[&Condition]| {
        for condition in conditions {
            for ((fact, _), word) in condition.ranges().into_iter().zip(condition.words()) {
                Conditions::parse(&[word]).map_err(|reason| manifest.mistake(fact, reason))?;
            }
        }
        Conditions::parse(&conditions.iter().flat_map(|condition| condition.words()).collect::<Vec<_>>())
            .map_err(|reason| anyhow!(reason))
    };
    let limits = &manifest.limits.input;
    let subtasks = manifest.subtasks.iter().map(|subtask| convert(&[limits, &subtask.condition]));
    Ok(Rules { limits: convert(&[limits])?, subtasks: subtasks.collect::<Result<_>>()? })
}

/// `None` for another problem.
pub fn rules_if_any(manifest: &Manifest) -> Result<Option<Rules>> {
    is_about_boards(manifest)?.then(|| rules(manifest)).transpose()
}

/// Undoes the harmless damage that any input can have, and that only a board can.
pub fn tidy(bytes: &[u8]) -> Result<Tidied> {
    let mut tidied = Tidied::new(bytes)?;
    tidied.mend_lines(
        "spaces between digits",
        |index, line| if index == 0 { line.into() } else { line.replace(' ', "") },
    );
    Ok(tidied)
}

/// Takes harmless forms as they are. A refusal counts lines as the file does where it can.
pub fn parse(bytes: &[u8], rules: &Rules) -> Result<Board, String> {
    let tidied = tidy(bytes).map_err(|error| error.to_string())?;
    validate(tidied.text.as_bytes(), &rules.limits).map_err(|reason| match tidied.causes[..] {
        [] => reason,
        _ => format!("{reason} (after undoing: {})", tidied.causes.join(", ")),
    })
}

pub fn read(path: &Path, manifest: &Manifest, rules: &Rules) -> Result<Survey> {
    let most = manifest.limits.input_bytes();
    let input = Input::read(path, most)?;
    let board = input.bytes(most).and_then(|bytes| parse(bytes, rules));
    board.map(Survey::new).map_err(|reason| finding!("{} is invalid: {reason}", input.name))
}

pub fn of_tests(tests: &[Test], rules: &Rules) -> Result<Vec<Survey>> {
    let survey =
        |test: &Test| parse(&test.input, rules).map_err(|reason| finding!("test {} is no board: {reason}", test.name));
    tests.iter().map(|test| survey(test).map(Survey::new)).collect()
}

/// An entry of the plan as the game sees it. `None` for one that only a build can make.
pub fn given(entry: &Entry, package: &Package, rules: &Rules) -> Option<Given> {
    if let Some(file) = &entry.file {
        let bytes = files::read(&package.root.join(file.get_ref()), package.manifest.limits.input_bytes()).ok()?;
        return Some(Given::Board(Box::new(Survey::new(parse(&bytes, rules).ok()?))));
    }
    let mut words = entry.words();
    let subtask = (0..rules.subtasks.len()).find(|index| words[0] == generator_name(*index))?;
    words.push("--seed=0".into());
    Some(Given::Recipe(Recipe { subtask, options: Options::try_parse_from(words).ok()? }))
}

/// The generator of the subtask with this index.
pub fn generator_name(subtask: usize) -> String {
    format!("gen{}", subtask + 1)
}

/// The boards that a build with this seed would make, without running one.
pub fn planned(package: &Package, rules: &Rules, seed: u64) -> Vec<Survey> {
    let boards = |entry: &Entry| match given(entry, package, rules) {
        None => Vec::new(),
        Some(Given::Board(survey)) => vec![*survey],
        Some(Given::Recipe(Recipe { subtask, options })) => (0..entry.count())
            .map(|copy| Options { seed: test_seed(seed, &entry.words(), copy), ..options.clone() })
            .filter_map(|options| generators::generate(&options, &rules.subtasks[subtask]).ok().map(Survey::new))
            .collect(),
    };
    package.manifest.tests.par_iter().flat_map_iter(boards).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::game::mutants;
    use std::collections::HashSet;

    /// Every board is made, none twice, and no pair that the default seed catches is missed.
    fn assert_strong(seeds: std::ops::Range<u64>) {
        let package = Package::open(env!("CARGO_MANIFEST_DIR").as_ref()).unwrap();
        let rules = rules(&package.manifest).unwrap();
        let caught = |seed| {
            let tests = planned(&package, &rules, seed);
            let distinct: HashSet<&Board> = tests.iter().map(|test| &test.board).collect();
            assert_eq!(distinct.len(), package.manifest.tests.iter().map(Entry::count).sum::<usize>(), "seed {seed}");
            let mut pairs = HashSet::new();
            for (test, subtasks) in tests.iter().map(|test| (test, rules.subtasks_of(test))) {
                for mutant in mutants::all().iter().filter(|mutant| mutant.fails_on(test)) {
                    pairs.extend(subtasks.iter().map(|&id| (&mutant.name, id)));
                }
            }
            pairs
        };
        let wanted = caught(package.manifest.seed);
        let missed = |seed| (&wanted - &caught(seed)).into_iter().map(move |pair| (seed, pair));
        assert_eq!(seeds.into_par_iter().flat_map_iter(missed).collect::<Vec<_>>(), []);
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
