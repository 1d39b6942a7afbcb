//! What the package's own plan promises for any seed.

use super::*;
use crate::boards::rules;
use crate::strength::coverage;
use dots_and_boxes::game::Board;
use dots_and_boxes::generators::TICKETS;
use dots_and_boxes::mutants;
use std::collections::HashSet;
use std::hash::Hash;
use std::ops::Range;

/// Each pair as a mutant's name and a subtask's id.
fn caught(tests: &[Position], rules: &Rules) -> HashSet<(&'static str, u32)> {
    let mut pairs = HashSet::new();
    let subtasks: Vec<Vec<u32>> = tests.iter().map(|test| rules.subtasks_of(test)).collect();
    for mutant in mutants::all() {
        let mut ids: Vec<u32> = Vec::new();
        for (test, subtasks) in tests.iter().zip(&subtasks) {
            if subtasks.iter().any(|id| !ids.contains(id)) && mutant.fails_on(test) {
                ids.extend(subtasks);
            }
        }
        pairs.extend(ids.into_iter().map(|id| (&*mutant.name, id)));
    }
    pairs
}

/// How many tests a table of the public answers fails. It is given the benefit of the doubt: where
/// public tests share a key, any of their answers counts.
fn table_failures<K: Eq + Hash>(
    public: &[Position],
    tests: &[&Position],
    key: fn(&Position) -> K,
) -> usize {
    let table: HashSet<(K, i32)> = public.iter().map(|it| (key(it), it.answer)).collect();
    let fails = |test: &&&Position| !table.contains(&(key(test), test.answer));
    tests.iter().filter(fails).count()
}

/// In words, each promise that one of these seeds breaks.
fn broken_promises(seeds: Range<u64>) -> Vec<String> {
    let package = Package::open(env!("CARGO_MANIFEST_DIR").as_ref()).unwrap();
    let rules = &rules::required(&package.manifest).unwrap();
    let public = &planned(&package, rules, package.manifest.seed);
    let wanted = caught(public, rules);
    let count: usize = package.manifest.tests.iter().map(Entry::count).sum();
    let broken = |seed| {
        let (tests, mut broken) = (planned(&package, rules, seed), Vec::new());
        let distinct: HashSet<&Board> = tests.iter().map(|test| &test.board).collect();
        if distinct.len() != count {
            broken.push(format!("{} distinct boards", distinct.len()));
        }
        let is_public = |board: &&&Board| public.iter().any(|it| it.board == ***board);
        let same = distinct.iter().filter(is_public).count();
        if 3 * same > count {
            broken.push(format!("{same} boards are public ones"));
        }
        for (mutant, id) in &wanted - &caught(&tests, rules) {
            broken.push(format!("survives in subtask {id}: {mutant}"));
        }
        for size in coverage::measure(rules, &tests) {
            let place = format!("subtask {}, {} x {}", size.subtask, size.n, size.m);
            broken.extend(size.uncovered.iter().map(|part| format!("{place}: {part}")));
        }
        for id in 1..=5 {
            let is_inside = |test: &&Position| rules.subtasks_of(test).contains(&id);
            let tests: Vec<&Position> = tests.iter().filter(is_inside).collect();
            let by_edges = table_failures(public, &tests, |it| {
                let missing = it.board.missing().iter().filter(|&&missing| missing);
                (it.board.grid(), missing.count())
            });
            let by_profile = table_failures(public, &tests, |it| it.profile.clone());
            if by_edges.min(by_profile) < 5 {
                broken.push(format!(
                    "tables fail {by_edges} and {by_profile} in subtask {id}"
                ));
            }
        }
        broken
            .into_iter()
            .map(move |it| format!("seed {seed}: {it}"))
    };
    let others = seeds
        .into_par_iter()
        .filter(|&seed| seed != package.manifest.seed);
    others.flat_map_iter(broken).collect()
}

#[test]
fn the_public_seed_alone_is_sure_to_give_a_tests_first_model() {
    let command = "gen2 --model 3x3:0000";
    let words = shlex::split(&format!("{command} {}", first_on_flag(command))).unwrap();
    let number: u64 = words[words.len() - 1].parse().unwrap();
    let gives_it = |&seed: &u64| test_seed(seed, &words, 0) % TICKETS == number % TICKETS;
    assert_eq!(Vec::from_iter((2000..2040).filter(gives_it)), [2020]);
}

#[test]
fn other_seeds_are_as_strong_and_defeat_a_table_of_the_public_answers() {
    assert_eq!(broken_promises(0..5), [""; 0]);
}

#[test]
#[ignore = "takes minutes"]
fn so_are_300_seeds() {
    assert_eq!(broken_promises(0..300), [""; 0]);
}
