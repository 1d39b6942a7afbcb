//! The choice of tests among the candidates, by local search.

use super::candidates::{Candidate, Model, of_boards};
use super::climb::Climb;
use super::cover::{Cover, Feats, Goal, Prices};
use super::goals::Goals;
use super::recipe::clash;
use super::wishes::Wishes;
use dots_and_boxes::game::Position;
use dots_and_boxes::generators::{Request, Rng, rng};
use rand::RngExt;
use rand::seq::{IndexedRandom, SliceRandom};
use rayon::prelude::*;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// In a round, one test in so many is left out, and the others try to take over what it did.
const TESTS_FOR_A_GAP: usize = 28;
/// So many tests climb at once. More would too often each leave a goal to the other.
const AT_ONCE: usize = 14;
/// A test that was just added or removed stays so for this many steps.
const TABU: usize = 3;

/// Greater is better: the fewest requirements missed, and then the most worth.
type Score = (Reverse<usize>, u64);

pub struct Selection<'a> {
    goals: &'a Goals<'a>,
    pub cover: Cover,
    pool: Vec<(Model, Feats)>,
    /// Indices of `pool`, the latest last.
    chosen: Vec<usize>,
    best: Option<(Score, Vec<usize>)>,
    /// What the tests that are not planned lay out.
    given: &'a [Request],
    budget: usize,
    rng: Rng,
}

impl<'a> Selection<'a> {
    pub fn new(goals: &'a Goals, cover: Cover, given: &'a [Request], budget: usize) -> Self {
        Selection {
            goals,
            cover,
            pool: Vec::new(),
            chosen: Vec::new(),
            best: None,
            given,
            budget,
            rng: rng(3),
        }
    }

    pub fn offer(&mut self, candidates: impl IntoIterator<Item = Candidate>) {
        for (model, merit) in candidates {
            self.pool.push((model, self.cover.feats(merit)));
        }
    }

    pub fn fill(&mut self) {
        while self.chosen.len() < self.budget {
            let goal = self.any_missed();
            if !self.add_best(goal, &[]) && !self.add_best(None, &[]) {
                return;
            }
        }
    }

    /// One round. The last leaves no gaps, and starts from the best choice so far.
    pub fn improve(&mut self, is_last: bool) {
        if is_last {
            self.restore_the_best();
        }
        for _ in 0..usize::from(!is_last) * self.chosen.len() / TESTS_FOR_A_GAP {
            let places = [0; 8].map(|_| self.rng.random_range(0..self.chosen.len()));
            self.remove(self.least_missed(&places));
        }
        let mut order = self.chosen.clone();
        order.shuffle(&mut self.rng);
        order.chunks(AT_ONCE).for_each(|tests| self.climb(tests));
        self.fill();
        let mut removed = Vec::new();
        for _ in 0..self.chosen.len() {
            match self.any_missed() {
                Some(goal) => self.make_room_for(goal, &mut removed),
                None => self.choose_again(),
            }
            if self.best.as_ref().is_none_or(|best| self.score() > best.0) {
                self.best = Some((self.score(), self.chosen.clone()));
            }
        }
    }

    pub fn finish(mut self) -> (Cover, Vec<(Model, Feats)>) {
        self.restore_the_best();
        let chosen = self.chosen.iter().map(|&index| self.pool[index].clone());
        let chosen = chosen.collect();
        (self.cover, chosen)
    }

    /// Each of these chosen tests gives way to the best board that it finds, if that is no worse.
    fn climb(&mut self, tests: &[usize]) {
        let seeds: Vec<u64> = tests.iter().map(|_| self.rng.random()).collect();
        let open = self.cover.open();
        let climb = |(&test, seed): (&usize, u64)| self.climb_for(test, &open, &mut rng(seed));
        let found: Vec<_> = tests
            .par_iter()
            .zip(seeds)
            .with_max_len(1)
            .map(climb)
            .collect();
        for (&old, candidate) in tests.iter().zip(found) {
            let Some(candidate) = candidate else { continue };
            self.offer([candidate]);
            let place = self.chosen.iter().position(|&it| it == old);
            self.remove(place.expect("it is chosen"));
            let new = self.pool.len() - 1;
            let gains = self.gains([old, new].into_iter(), false);
            self.add(if gains[1] > gains[0] && self.is_free(new) {
                new
            } else {
                old
            });
        }
    }

    fn climb_for(&self, test: usize, open: &[Goal], rng: &mut Rng) -> Option<Candidate> {
        let (own, feats) = &self.pool[test];
        let other = rng
            .random_ratio(1, 4)
            .then(|| self.other_start(feats, open, rng));
        let start = other.flatten().unwrap_or(own);
        let wishes =
            Wishes::to_keep(self.goals, &self.cover, feats).with_hopes(&start.request, rng);
        let rules = self.goals.rules;
        let mut climb = Climb { rules, wishes, rng };
        let best = climb.from(Position::new(start.board.clone()), |it| {
            it.board != own.board
        })?;
        of_boards(self.goals, vec![best]).pop()
    }

    /// Of the candidates that meet some open goal, the one that best stands in for `test`.
    fn other_start(&self, test: &Feats, open: &[Goal], rng: &mut Rng) -> Option<&Model> {
        let goal = *open.choose(rng)?;
        let mut own = self.cover.main_goals(test);
        own.retain(|&goal| self.cover.times(goal) == 1);
        let shared = |feats| {
            own.iter()
                .filter(|&&it| self.cover.meets(feats, it))
                .count()
        };
        let able = self
            .pool
            .iter()
            .filter(|(_, feats)| self.cover.meets(feats, goal));
        Some(&able.max_by_key(|(_, feats)| shared(feats))?.0)
    }

    fn add(&mut self, index: usize) {
        self.cover.add(&self.pool[index].1);
        self.chosen.push(index);
    }

    fn remove(&mut self, place: usize) -> usize {
        let index = self.chosen.remove(place);
        self.cover.remove(&self.pool[index].1);
        index
    }

    fn restore(&mut self, chosen: &[usize]) {
        while let Some(place) = self.chosen.iter().position(|it| !chosen.contains(it)) {
            self.remove(place);
        }
        for &index in chosen {
            if !self.chosen.contains(&index) {
                self.add(index);
            }
        }
    }

    fn restore_the_best(&mut self) {
        if let Some((_, best)) = self.best.clone() {
            self.restore(&best);
        }
    }

    fn score(&self) -> Score {
        (Reverse(self.cover.missed().len()), self.cover.bonus)
    }

    /// Each of these candidates with its gain.
    fn gains(&self, indices: impl Iterator<Item = usize>, chosen: bool) -> Vec<(u64, usize)> {
        let mut prices: Vec<Option<Prices>> = (0..self.cover.kinds()).map(|_| None).collect();
        let gain = |index: usize| {
            let feats = &self.pool[index].1;
            let of_kind = || self.cover.prices(feats.kind, chosen);
            let prices = prices[feats.kind].get_or_insert_with(of_kind);
            (self.cover.gain(feats, prices, chosen), index)
        };
        indices.map(gain).collect()
    }

    /// Of these places in `chosen`, that of the test that adds the least.
    fn least_missed(&self, places: &[usize]) -> usize {
        let losses = self.gains(places.iter().map(|&place| self.chosen[place]), true);
        let least = places.iter().zip(losses).min_by_key(|&(_, loss)| loss);
        least.map_or(0, |(&place, _)| place)
    }

    fn is_free(&self, index: usize) -> bool {
        let chosen = self.chosen.iter().map(|&it| &self.pool[it].0.request);
        let mut taken = chosen.chain(self.given);
        !taken.any(|it| clash(it, &self.pool[index].0.request))
    }

    /// Adds the best candidate, of those that meet `goal` if one is given.
    fn add_best(&mut self, goal: Option<Goal>, barred: &[usize]) -> bool {
        let meets =
            |&index: &usize| goal.is_none_or(|it| self.cover.meets(&self.pool[index].1, it));
        let mut ranking = BinaryHeap::from(self.gains((0..self.pool.len()).filter(meets), false));
        let mut ranked = std::iter::from_fn(|| ranking.pop()).map(|(_, index)| index);
        let best = ranked.find(|index| !barred.contains(index) && self.is_free(*index));
        best.inspect(|&index| self.add(index)).is_some()
    }

    fn any_missed(&mut self) -> Option<Goal> {
        self.cover.missed().choose(&mut self.rng).copied()
    }

    /// Meets the goal, at the cost of the test that will be missed the least.
    fn make_room_for(&mut self, goal: Goal, removed: &mut Vec<usize>) {
        if self.add_best(Some(goal), &removed[removed.len().saturating_sub(TABU)..]) {
            let older = 0..self.chosen.len().saturating_sub(TABU).max(1);
            removed.push(self.remove(self.least_missed(&Vec::from_iter(older))));
        }
        self.cover.urge(&self.cover.missed());
    }

    /// Meets some open goal at the cost of a test or two, unless that turns out worse.
    fn choose_again(&mut self) {
        let before = (self.score(), self.chosen.clone());
        let mut goal = self.cover.open().choose(&mut self.rng).copied();
        let mut removed = Vec::new();
        for _ in 0..TABU {
            if goal.is_none() || !self.add_best(goal, &removed) {
                break;
            }
            let older = 0..self.chosen.len().saturating_sub(removed.len() + 1);
            removed.push(self.remove(self.least_missed(&Vec::from_iter(older))));
            goal = self.any_missed();
        }
        if self.score() < before.0 {
            self.restore(&before.1);
        }
    }
}
