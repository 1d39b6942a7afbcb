//! Makes sure of the goals that depend on the layout, which changes with the seed.
//!
//! Most are met by so many tests that no seed will miss them. For each of the others one test gets
//! `--defeats` or `--keep-coverage`, and its generator then insists on it.

use super::Test;
use super::cover::{Cover, Goal};
use super::goals::{Duty, Goals};
use dots_and_boxes::mutants;
use rayon::prelude::*;
use std::collections::{BTreeMap, HashMap};

/// The highest estimate of missing a goal on a seed that is left to chance.
const RISK: f64 = 2e-5;
/// The same for a goal that is not required.
const RISK_FOR_AN_EXTRA: f64 = 0.01;

/// For each goal, on how many seeds a test met it.
type Hits = BTreeMap<Goal, u64>;

pub struct Insistence<'a> {
    goals: &'a Goals<'a>,
    /// The goals that depend on the layout, and that no test is yet sure to meet.
    open: Vec<Goal>,
}

impl<'a> Insistence<'a> {
    /// `is_settled` tells the goals that the tests with a fixed board meet.
    pub fn new(goals: &'a Goals, cover: &Cover, is_settled: impl Fn(Goal) -> bool) -> Self {
        let by_layout = |&goal: &Goal| match cover.pair(goal) {
            Some((_, mutant)) => mutants::with_extras()[mutant].needs_layout(),
            None => matches!(goals.duties[goal], Duty::Part(..)),
        };
        let open = cover
            .met()
            .filter(by_layout)
            .filter(|&goal| !is_settled(goal));
        Insistence {
            goals,
            open: open.collect(),
        }
    }

    pub fn apply(mut self, cover: &Cover, tests: &mut [Test], seeds: u64) {
        self.on_single_catches(cover, tests);
        self.on_risks(cover, tests, seeds);
    }

    /// For the goals that just one model meets.
    fn on_single_catches(&mut self, cover: &Cover, tests: &mut [Test]) {
        while let Some(&goal) = self.open.iter().find(|&&goal| cover.times(goal) == 1) {
            let test = tests.iter_mut().find(|test| cover.meets(&test.feats, goal));
            self.insist(goal, test.expect("a goal that is met has a test"), cover);
        }
    }

    /// For the goals that a sample of seeds shows to be at risk. Insisting changes what a test
    /// gives, so such tests are sampled again.
    fn on_risks(&mut self, cover: &Cover, tests: &mut [Test], seeds: u64) {
        let mut hits = vec![Hits::new(); tests.len()];
        let mut changed: Vec<usize> = (0..tests.len()).collect();
        while !changed.is_empty() {
            for index in changed.drain(..) {
                hits[index] = self.sample(&tests[index], cover, seeds);
            }
            let share = |index: usize, goal| *hits[index].get(&goal).unwrap_or(&0);
            let risk = |goal| -> f64 {
                let missing = |index| 1.0 - share(index, goal) as f64 / (seeds + 1) as f64;
                (0..hits.len()).map(missing).product()
            };
            let most = |goal| {
                if cover.is_required(goal) {
                    RISK
                } else {
                    RISK_FOR_AN_EXTRA
                }
            };
            for goal in self
                .open
                .clone()
                .into_iter()
                .filter(|&goal| risk(goal) > most(goal))
            {
                let able = (0..tests.len()).filter(|&index| cover.meets(&tests[index].feats, goal));
                let fewest_names =
                    |index: usize| std::cmp::Reverse(tests[index].recipe.options.defeats.len());
                let best = able.max_by_key(|&index| (share(index, goal), fewest_names(index)));
                let best = best.expect("a goal that is met has a test");
                if self.open.contains(&goal) {
                    self.insist(goal, &mut tests[best], cover);
                    let was_sure = share(best, goal) == seeds && cover.pair(goal).is_some();
                    if !was_sure && !changed.contains(&best) {
                        changed.push(best);
                    }
                }
            }
        }
    }

    fn insist(&mut self, goal: Goal, test: &mut Test, cover: &Cover) {
        let mutant = |goal| cover.pair(goal).map(|(_, mutant)| mutant);
        let options = &mut test.recipe.options;
        match mutant(goal) {
            Some(mutant) => options.defeats.push(mutant),
            None => options.keep_coverage = true,
        }
        let is_settled = |other| mutant(other) == mutant(goal) && cover.meets(&test.feats, other);
        self.open.retain(|&other| !is_settled(other));
    }

    fn sample(&self, test: &Test, cover: &Cover, seeds: u64) -> Hits {
        // Chance alone meets other goals too seldom to be worth the time.
        let mut goals = self.open.clone();
        goals.retain(|&goal| cover.meets(&test.feats, goal));
        let met = |seed| {
            let position = test.recipe.position(self.goals.rules, seed)?;
            let mut fails = HashMap::new();
            let is_met = |&goal: &Goal| match cover.pair(goal) {
                Some((_, index)) => {
                    let mutant = &mutants::with_extras()[index];
                    *fails
                        .entry(index)
                        .or_insert_with(|| mutant.fails_on(&position))
                }
                None => self.goals.does(goal, &position),
            };
            Some(Vec::from_iter(goals.iter().copied().filter(is_met)))
        };
        let met: Vec<_> = (0..seeds).into_par_iter().filter_map(met).collect();
        let mut hits = Hits::new();
        for goal in met.into_iter().flatten() {
            *hits.entry(goal).or_default() += 1;
        }
        hits
    }
}
