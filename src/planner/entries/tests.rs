//! What the package's own plan promises for any seed.

use super::*;
use crate::boards::rules;
use crate::strength::{coverage, targets};
use crate::support::digest::Digest;
use crate::toolchain::BuiltInProgram;
use dots_and_boxes::game::{Board, Conditions, Grid, Profile};
use dots_and_boxes::mutants;
use std::hash::Hash;
use std::ops::Range;

fn own_package() -> (Package, Rules) {
    let package = Package::open(env!("CARGO_MANIFEST_DIR").as_ref()).unwrap();
    let rules = rules::required(&package.manifest).unwrap();
    (package, rules)
}

/// Lists each pair that the tests catch, as a mutant's name and a subtask's id.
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

/// Describes each promise that one of these seeds breaks.
fn broken_promises(seeds: Range<u64>) -> Vec<String> {
    let (package, rules) = &own_package();
    let wanted = caught(&planned(package, rules, package.manifest.seed, &[]), rules);
    let targets = Vec::from_iter(rules.subtasks.iter().map(targets::required));
    let copies = package.manifest.copies();
    let is_optional: Vec<bool> = copies.map(|(entry, _)| entry.optional).collect();
    let broken = |seed| {
        let (tests, mut broken) = (planned(package, rules, seed, &[]), Vec::new());
        assert_eq!(
            tests.len(),
            is_optional.len(),
            "a generator fails on {seed}"
        );
        let mut seen: HashSet<&Board> = HashSet::new();
        for (test, _) in tests.iter().zip(&is_optional).filter(|(_, flag)| !**flag) {
            if !seen.insert(&test.board) {
                broken.push(format!("a board is repeated: {}", test.profile));
            }
        }
        for (mutant, id) in &wanted - &caught(&tests, rules) {
            broken.push(format!("survives in subtask {id}: {mutant}"));
        }
        for size in coverage::measure(rules, &tests) {
            let place = format!("subtask {}, {} x {}", size.subtask, size.n, size.m);
            broken.extend(size.uncovered.iter().map(|part| format!("{place}: {part}")));
        }
        for (conditions, targets) in rules.subtasks.iter().zip(&targets) {
            let own = || tests.iter().filter(|test| conditions.contains(test));
            for target in targets {
                if !own().any(|test| target.is_met(test.board.grid(), &test.profile)) {
                    broken.push(format!("no test has {target}"));
                }
            }
        }
        let with_seed = move |promise| format!("seed {seed}: {promise}");
        broken.into_iter().map(with_seed)
    };
    seeds.into_par_iter().flat_map_iter(broken).collect()
}

#[test]
fn other_seeds_are_as_strong_as_the_public_one() {
    assert_eq!(broken_promises(0..4), [""; 0]);
}

#[test]
#[ignore = "takes minutes"]
fn three_hundred_seeds_are_as_strong_as_the_public_one() {
    assert_eq!(broken_promises(0..300), [""; 0]);
}

#[test]
fn a_board_is_not_made_again_if_a_built_in_generator_has_made_it_as_a_test() {
    let (mut package, rules) = own_package();
    let is_small = |entry: &TestEntry| entry.words().contains(&"several-components".into());
    package.manifest.tests.retain(is_small);
    let call = GeneratorCall::of(&package.manifest, &package.manifest.tests[0], 7, 1).unwrap();
    let made = [Test {
        origin: call.to_string(),
        ..Test::default()
    }];
    let boards = |package: &Package, seed, made| -> Vec<Board> {
        let positions = planned(package, &rules, seed, made).into_iter();
        positions.map(|position| position.board).collect()
    };
    let mut all = boards(&package, 7, &[]);
    assert_eq!(all.len(), 4);
    assert_eq!(boards(&package, 7, &made), all);

    let stand_in = BuiltInProgram {
        name: "generators/gen2.rs",
        digest: Digest::of(&()),
    };
    package.built_in.insert(stand_in.name.into(), stand_in);
    all.remove(1);
    assert_eq!(boards(&package, 7, &made), all);
    assert_eq!(boards(&package, 8, &made).len(), 4);
}

/// A table of the public answers. It gets the benefit of the doubt: where public tests share a key,
/// any of their answers counts, and it guesses 0 wherever that is right.
struct AnswerTable<K> {
    key: fn(Grid, &Profile) -> K,
    entries: HashSet<(K, i32)>,
}

impl<K: Eq + Hash> AnswerTable<K> {
    fn new(key: fn(Grid, &Profile) -> K, public: &[Position]) -> Self {
        let entry = |test: &Position| (key(test.board.grid(), &test.profile), test.answer);
        let entries = public.iter().map(entry).collect();
        AnswerTable { key, entries }
    }

    /// Estimates the chance that the table passes one test, from a sample of that test's boards.
    /// One more pass is counted than was seen, so that no chance is taken for zero.
    fn pass_rate(&self, sample: &[Position]) -> f64 {
        let passes = |test: &&Position| {
            let key = (self.key)(test.board.grid(), &test.profile);
            test.answer == 0 || self.entries.contains(&(key, test.answer))
        };
        (sample.iter().filter(passes).count() + 1) as f64 / (sample.len() + 1) as f64
    }
}

/// A table earns a subtask's points only if it passes all its tests. Each test has a seed of its
/// own, so that chance is the product of the tests' chances. A table of whole inputs passes no test
/// that a table of profiles fails.
#[test]
fn on_another_seed_a_table_of_the_public_answers_earns_points_less_than_once_in_1000() {
    let (package, rules) = &own_package();
    let public = planned(package, rules, package.manifest.seed, &[]);
    let by_profile = AnswerTable::new(|_, profile| profile.clone(), &public);
    let missing_edges = |grid, profile: &Profile| (grid, profile.boxes() + profile.chains().len());
    let by_edges = AnswerTable::new(missing_edges, &public);

    // The table is taken to pass every test that is not sampled.
    let is_sampled = |entry: &&TestEntry| {
        let varied = [
            "--vary-length",
            "any-length",
            "any-lengths",
            "several-components",
        ];
        entry
            .words()
            .iter()
            .any(|word| varied.contains(&word.as_str()))
    };
    let sample = |entry: &TestEntry| -> (Vec<Position>, i32) {
        let seeds = 0..if entry.planned { 20 } else { 100 };
        let copies = seeds.flat_map(|seed| (0..entry.count()).map(move |copy| (seed, copy)));
        let boards = copies.filter_map(|(seed, copy)| board_of(entry, copy, package, rules, seed));
        (boards.collect(), entry.count() as i32)
    };
    let sampled = package.manifest.tests.par_iter().filter(is_sampled);
    let samples: Vec<_> = sampled.map(sample).collect();

    let chances_by_subtask = |pass_rate: &dyn Fn(&[Position]) -> f64| -> Vec<f64> {
        let chance_in = |subtask: &Conditions| -> f64 {
            let own = samples.iter();
            let own = own.filter(|(boards, _)| boards.iter().all(|test| subtask.contains(test)));
            own.map(|(boards, copies)| pass_rate(boards).powi(*copies))
                .product()
        };
        rules.subtasks.iter().map(chance_in).collect()
    };
    for chances in [
        chances_by_subtask(&|boards| by_profile.pass_rate(boards)),
        chances_by_subtask(&|boards| by_edges.pass_rate(boards)),
    ] {
        println!("the table passes each subtask with the chances {chances:?}");
        assert!(chances.iter().sum::<f64>() < 1e-3);
    }
}
