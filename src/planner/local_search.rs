//! Improves the selection of tests by local search. Each round anneals the chosen boards, and then
//! swaps some of them for boards from the pool.

use super::annealing::Annealer;
use super::candidates::{Candidate, Template, evaluated};
use super::cover::{Cover, Goal, GoalSet, Margin};
use super::goals::Goals;
use super::objective::Objective;
use super::selection::{Score, Selection};
use dots_and_boxes::game::Position;
use dots_and_boxes::generators::{Rng, rng};
use rand::RngExt;
use rand::seq::{IndexedRandom, SliceRandom};
use rayon::prelude::*;

/// A round leaves out one test in this many, so that the others try to take over its goals.
const TESTS_PER_GAP: usize = 28;
/// This many tests are annealed at once. With more, two would too often leave a goal to each other.
const BATCH: usize = 14;
/// A test that was just added or removed stays so for this many swaps.
const TABU_TENURE: usize = 3;

pub struct LocalSearch<'a> {
    goals: &'a Goals<'a>,
    selection: Selection<'a>,
    best: Option<(Score, Vec<usize>)>,
    /// The selection may have this many tests.
    budget: usize,
    rng: Rng,
}

impl<'a> LocalSearch<'a> {
    /// Starts from a greedy selection.
    pub fn new(goals: &'a Goals, selection: Selection<'a>, budget: usize) -> Self {
        let mut search = LocalSearch {
            goals,
            selection,
            best: None,
            budget,
            rng: rng(3),
        };
        search.fill_greedily();
        search
    }

    pub fn missed_goals(&self) -> usize {
        self.selection.cover.missed().len()
    }

    /// Runs one round. The last round starts from the best selection so far, and leaves no test out.
    pub fn improve(&mut self, is_last: bool) {
        match is_last {
            true => self.restore_the_best(),
            false => self.leave_gaps(),
        }
        let mut order = self.selection.chosen.clone();
        order.shuffle(&mut self.rng);
        order.chunks(BATCH).for_each(|tests| self.anneal(tests));
        self.fill_greedily();
        let mut removed = Vec::new();
        for _ in 0..self.selection.chosen.len() {
            match self.any_missed_goal() {
                Some(goal) => self.swap_for_required_goal(goal, &mut removed),
                None => self.try_swaps_for_optional_goal(),
            }
            let score = self.selection.score();
            if self.best.as_ref().is_none_or(|best| score > best.0) {
                self.best = Some((score, self.selection.chosen.clone()));
            }
        }
    }

    /// Returns the best selection that was found, with its cover. If it `may_grow`, it first gets
    /// a further test for each required goal that it still misses.
    pub fn finish(mut self, may_grow: bool) -> (Cover, Vec<(Template, GoalSet)>) {
        self.restore_the_best();
        for goal in self.selection.cover.missed() {
            if may_grow && self.selection.cover.times(goal) == 0 {
                self.selection.add_best(Some(goal), &[]);
            }
        }
        let Selection { pool, chosen, .. } = &self.selection;
        let chosen = chosen.iter().map(|&index| pool[index].clone()).collect();
        (self.selection.cover, chosen)
    }

    fn restore_the_best(&mut self) {
        if let Some((_, best)) = &self.best {
            self.selection.restore(best);
        }
    }

    fn fill_greedily(&mut self) {
        while self.selection.chosen.len() < self.budget {
            let goal = self.any_missed_goal();
            if !self.selection.add_best(goal, &[]) && !self.selection.add_best(None, &[]) {
                return;
            }
        }
    }

    /// Drops a few tests. Each is the least valuable of eight random ones.
    fn leave_gaps(&mut self) {
        for _ in 0..self.selection.chosen.len() / TESTS_PER_GAP {
            let places = [0; 8].map(|_| self.rng.random_range(0..self.selection.chosen.len()));
            self.selection.remove_least_valuable(&places);
        }
    }

    /// Replaces each of these chosen tests by the board that annealing finds, if that is no worse.
    fn anneal(&mut self, tests: &[usize]) {
        let seeds: Vec<u64> = tests.iter().map(|_| self.rng.random()).collect();
        let open = self.selection.cover.open();
        let anneal = |(&test, seed): (&usize, u64)| self.replacement(test, &open, &mut rng(seed));
        let jobs = tests.par_iter().zip(seeds).with_max_len(1);
        let replacements: Vec<_> = jobs.map(anneal).collect();
        let selection = &mut self.selection;
        for (&old, candidate) in tests.iter().zip(replacements) {
            let Some(candidate) = candidate else { continue };
            selection.offer([candidate]);
            let place = selection.chosen.iter().position(|&index| index == old);
            selection.remove(place.expect("the test is chosen"));
            let new = selection.pool.len() - 1;
            let values = selection.values([old, new], Margin::Adding);
            let is_better = values[1] > values[0] && selection.is_distinct(new);
            selection.add(if is_better { new } else { old });
        }
    }

    /// Anneals a board to take the place of a chosen test. It mostly starts from the test's own.
    fn replacement(&self, test: usize, open: &[Goal], rng: &mut Rng) -> Option<Candidate> {
        let (own, set) = &self.selection.pool[test];
        let starts_elsewhere = rng.random_ratio(1, 4);
        let other = starts_elsewhere.then(|| self.other_start(set, open, rng));
        let start = other.flatten().unwrap_or(own);
        let objective = Objective::new(self.goals, &self.selection.cover, set, &start.request, rng);
        let mut annealer = Annealer {
            limits: &self.goals.rules.limits,
            objective,
            rng,
        };
        let best = annealer.run(Position::new(start.board.clone()), &own.board)?;
        evaluated(self.goals, vec![best]).pop()
    }

    /// Finds a candidate that meets some open goal, and as many as possible of the goals that only
    /// `test` meets.
    fn other_start(&self, test: &GoalSet, open: &[Goal], rng: &mut Rng) -> Option<&Template> {
        let Selection { cover, pool, .. } = &self.selection;
        let goal = *open.choose(rng)?;
        let mut unique = cover.main_goals(test);
        unique.retain(|&goal| cover.times(goal) == 1);
        let shared = |set| unique.iter().filter(|&&own| cover.meets(set, own)).count();
        let able = pool.iter().filter(|(_, set)| cover.meets(set, goal));
        Some(&able.max_by_key(|(_, set)| shared(set))?.0)
    }

    /// Picks a required goal that is missed, although some candidate meets it.
    fn any_missed_goal(&mut self) -> Option<Goal> {
        let cover = &self.selection.cover;
        let mut missed = cover.missed();
        missed.retain(|&goal| cover.is_attainable(goal));
        missed.choose(&mut self.rng).copied()
    }

    /// Adds a test that meets the goal and drops the least valuable one, even if that is worse.
    fn swap_for_required_goal(&mut self, goal: Goal, removed: &mut Vec<usize>) {
        let selection = &mut self.selection;
        let tabu = &removed[removed.len().saturating_sub(TABU_TENURE)..];
        if selection.add_best(Some(goal), tabu) {
            let older = 0..selection.chosen.len().saturating_sub(TABU_TENURE).max(1);
            removed.push(selection.remove_least_valuable(&Vec::from_iter(older)));
        }
        selection.cover.raise_penalties(selection.cover.missed());
    }

    /// Swaps in a test for some open goal, makes further swaps for the required goals that this
    /// loses, and takes all of them back if the result is worse.
    fn try_swaps_for_optional_goal(&mut self) {
        let (score, before) = (self.selection.score(), self.selection.chosen.clone());
        let mut goal = self.selection.cover.open().choose(&mut self.rng).copied();
        let mut removed = Vec::new();
        for _ in 0..TABU_TENURE {
            if goal.is_none() || !self.selection.add_best(goal, &removed) {
                break;
            }
            let older = 0..self
                .selection
                .chosen
                .len()
                .saturating_sub(removed.len() + 1);
            removed.push(self.selection.remove_least_valuable(&Vec::from_iter(older)));
            goal = self.any_missed_goal();
        }
        if self.selection.score() < score {
            self.selection.restore(&before);
        }
    }
}
