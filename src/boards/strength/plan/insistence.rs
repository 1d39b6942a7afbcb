//! Makes sure of the goals that depend on the layout, which changes with the seed.
//!
//! Most are met by so many tests that no seed will miss them. For each of the others one test gets
//! `--defeats` or `--keep-coverage`, and its generator then insists on it.

use super::Test;
use super::bits::Bits;
use super::cover::{Cover, Goal};
use super::goals::{Duty, Goals};
use dots_and_boxes::game::mutants;
use rayon::prelude::*;
use std::collections::BTreeMap;

/// The highest estimate of missing a goal on a seed that is left to chance.
const RISK: f64 = 2e-5;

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
            Some((_, mutant)) => mutants::all()[mutant].needs_layout(),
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

    /// For the goals that just one model meets.
    pub fn on_single_catches(&mut self, cover: &Cover, tests: &mut [Test]) {
        while let Some(&goal) = self.open.iter().find(|&&goal| cover.times(goal) == 1) {
            let test = tests.iter_mut().find(|test| cover.meets(&test.feats, goal));
            self.insist(goal, test.expect("a goal that is met has a test"), cover);
        }
    }

    /// For the goals that a sample of seeds shows to be at risk. Insisting changes what a test
    /// gives, so such tests are sampled again.
    pub fn on_risks(&mut self, cover: &mut Cover, tests: &mut [Test], seeds: u64) {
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
            for goal in self
                .open
                .clone()
                .into_iter()
                .filter(|&goal| risk(goal) > RISK)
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
            None => (options.keep_coverage, options.vary_size) = (true, 0),
        }
        let is_settled = |other| mutant(other) == mutant(goal) && cover.meets(&test.feats, other);
        self.open.retain(|&other| !is_settled(other));
    }

    fn sample(&self, test: &Test, cover: &mut Cover, seeds: u64) -> Hits {
        let nothing = Bits::of(|_, _| false);
        let merit = |seed| {
            Some(
                self.goals
                    .merit(&test.recipe.position(self.goals.rules, seed)?, &nothing),
            )
        };
        let merits: Vec<_> = (0..seeds).into_par_iter().filter_map(merit).collect();
        let mut hits = Hits::new();
        for merit in merits {
            let feats = cover.feats(merit);
            for &goal in self.open.iter().filter(|&&goal| cover.meets(&feats, goal)) {
                *hits.entry(goal).or_default() += 1;
            }
        }
        hits
    }
}
