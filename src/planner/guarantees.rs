//! Protects the goals that depend on a board's layout, which changes with the seed.
//!
//! Most such goals are met by so many tests that no seed will miss them. For each of the others,
//! one test gets `--defeats` or `--keep-coverage`. Its generator then rejects every layout that
//! loses the goal.

use super::Draft;
use super::cover::{Cover, Goal, GoalSet};
use super::goals::Goals;
use dots_and_boxes::mutants;
use rayon::prelude::*;
use std::cmp::Reverse;
use std::collections::{BTreeMap, HashMap};

/// A required goal is left to chance only if a seed is estimated to miss it less often than this.
const TOLERATED_RISK: f64 = 2e-5;
/// An optional goal is left to chance only if a seed is estimated to miss it less often than this.
const TOLERATED_RISK_IF_OPTIONAL: f64 = 0.01;

/// Counts, for each goal, the sample seeds on which one test met it.
type Hits = BTreeMap<Goal, u64>;

/// Adds the flags to the drafts' commands. `met_by_listed` has the goals that the manifest's own
/// tests are sure to meet, and each command is sampled on this many `seeds`.
pub fn add(
    goals: &Goals,
    cover: &Cover,
    met_by_listed: &[GoalSet],
    drafts: &mut [Draft],
    seeds: u64,
) {
    let depends_on_layout = |&goal: &Goal| match cover.pair(goal) {
        Some((_, mutant)) => mutants::with_extras()[mutant].needs_layout(),
        None => goal < goals.first_bound,
    };
    let mut unprotected: Vec<Goal> = cover.met().filter(depends_on_layout).collect();
    unprotected.retain(|&goal| !met_by_listed.iter().any(|set| cover.meets(set, goal)));
    let mut guarantees = Guarantees {
        goals,
        cover,
        seeds,
        unprotected,
    };
    guarantees.protect_goals_met_once(drafts);
    guarantees.protect_goals_at_risk(drafts);
}

struct Guarantees<'a> {
    goals: &'a Goals<'a>,
    cover: &'a Cover,
    seeds: u64,
    /// These goals depend on the layout, and no test is sure to meet them yet.
    unprotected: Vec<Goal>,
}

impl Guarantees<'_> {
    fn protect_goals_met_once(&mut self, drafts: &mut [Draft]) {
        let cover = self.cover;
        while let Some(&goal) = self
            .unprotected
            .iter()
            .find(|&&goal| cover.times(goal) == 1)
        {
            let mut all = drafts.iter_mut();
            let draft = all.find(|draft| cover.meets(&draft.goals, goal));
            self.protect(goal, draft.expect("a goal that is met has a test"));
        }
    }

    /// A new flag changes the boards that a command gives, so such a command is sampled again.
    fn protect_goals_at_risk(&mut self, drafts: &mut [Draft]) {
        let mut hits = vec![Hits::new(); drafts.len()];
        let mut to_sample: Vec<usize> = (0..drafts.len()).collect();
        while !to_sample.is_empty() {
            for index in to_sample.drain(..) {
                hits[index] = self.sample(&drafts[index]);
            }
            for goal in self.unprotected.clone() {
                if !self.unprotected.contains(&goal) || !self.is_at_risk(goal, &hits) {
                    continue;
                }
                let hits_of = |index: usize| *hits[index].get(&goal).unwrap_or(&0);
                let flags_of = |index: usize| drafts[index].command.options.defeats.len();
                let best = (0..drafts.len())
                    .filter(|&index| self.cover.meets(&drafts[index].goals, goal))
                    .max_by_key(|&index| (hits_of(index), Reverse(flags_of(index))))
                    .expect("a goal that is met has a test");
                self.protect(goal, &mut drafts[best]);
                let is_unchanged = hits_of(best) == self.seeds && self.cover.pair(goal).is_some();
                if !is_unchanged && !to_sample.contains(&best) {
                    to_sample.push(best);
                }
            }
        }
    }

    /// Estimates the chance that every test misses the goal. Each test is charged with one more
    /// seed on which it missed, so that a perfect sample does not count as certainty.
    fn is_at_risk(&self, goal: Goal, hits: &[Hits]) -> bool {
        let hit_rate =
            |hits: &Hits| *hits.get(&goal).unwrap_or(&0) as f64 / (self.seeds + 1) as f64;
        let risk: f64 = hits.iter().map(|hits| 1.0 - hit_rate(hits)).product();
        match self.cover.is_required(goal) {
            true => risk > TOLERATED_RISK,
            false => risk > TOLERATED_RISK_IF_OPTIONAL,
        }
    }

    /// One `--defeats` protects its mutant's goals in all the test's subtasks, and one
    /// `--keep-coverage` protects all the test's misreadings.
    fn protect(&mut self, goal: Goal, draft: &mut Draft) {
        let cover = self.cover;
        let mutant = |goal| cover.pair(goal).map(|(_, mutant)| mutant);
        let options = &mut draft.command.options;
        match mutant(goal) {
            Some(mutant) => options.defeats.push(mutant),
            None => options.keep_coverage = true,
        }
        let is_protected =
            |other| mutant(other) == mutant(goal) && cover.meets(&draft.goals, other);
        self.unprotected.retain(|&other| !is_protected(other));
    }

    /// Only the goals that the template meets are tried, since other layouts seldom meet others.
    fn sample(&self, draft: &Draft) -> Hits {
        let mut goals = self.unprotected.clone();
        goals.retain(|&goal| self.cover.meets(&draft.goals, goal));
        let met_on = |seed| {
            let position = draft.command.run(self.goals.rules, seed)?;
            let mut fails = HashMap::new();
            let is_met = |&goal: &Goal| match self.cover.pair(goal) {
                Some((_, mutant)) => *fails
                    .entry(mutant)
                    .or_insert_with(|| mutants::with_extras()[mutant].fails_on(&position)),
                None => self.goals.is_met(goal, &position),
            };
            Some(Vec::from_iter(goals.iter().copied().filter(is_met)))
        };
        let met: Vec<_> = (0..self.seeds).into_par_iter().filter_map(met_on).collect();
        let mut hits = Hits::new();
        for goal in met.into_iter().flatten() {
            *hits.entry(goal).or_default() += 1;
        }
        hits
    }
}
