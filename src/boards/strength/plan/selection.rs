//! The choice of tests among the candidates, by local search.

use super::candidates::{Candidate, Model, Proposal, any_grid};
use super::cover::{Cover, Feats, Goal, Prices};
use super::goals::Goals;
use super::neighbours::Appraiser;
use super::recipe::clash;
use dots_and_boxes::game::{Grid, Profile};
use dots_and_boxes::generators::{Request, Rng, grids, rng};
use rand::RngExt;
use rand::seq::IndexedRandom;
use rayon::prelude::*;
use std::cmp::Reverse;

/// A test that was just added or removed stays so for this many steps.
const TABU: usize = 3;

pub struct Selection {
    pub cover: Cover,
    pub pool: Vec<(Model, Feats)>,
    /// Indices of `pool`, the latest last.
    pub chosen: Vec<usize>,
    /// What the tests that are not planned lay out.
    pub given: Vec<Request>,
    pub rng: Rng,
}

impl Selection {
    pub fn offer(&mut self, candidates: impl IntoIterator<Item = Candidate>) {
        for (model, merit) in candidates {
            let feats = self.cover.feats(merit);
            self.cover.require(&feats);
            self.pool.push((model, feats));
        }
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

    /// Greater is better.
    fn score(&self) -> (Reverse<usize>, u64) {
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

    /// Adds the best candidate, of those that meet `goal` if one is given.
    fn add_best(&mut self, goal: Option<Goal>, barred: &[usize]) -> bool {
        let mut barred = barred.to_vec();
        barred.sort_unstable();
        let meets =
            |&index: &usize| goal.is_none_or(|it| self.cover.meets(&self.pool[index].1, it));
        let gains = self.gains((0..self.pool.len()).filter(meets), false);
        let mut ranking = std::collections::BinaryHeap::from(gains);
        let taken = || {
            self.chosen
                .iter()
                .map(|&it| &self.pool[it].0.request)
                .chain(&self.given)
        };
        let is_free = |index: &usize| {
            barred.binary_search(index).is_err()
                && !taken().any(|it| clash(it, &self.pool[*index].0.request))
        };
        let best = std::iter::from_fn(|| ranking.pop())
            .map(|(_, index)| index)
            .find(is_free);
        best.inspect(|&index| self.add(index)).is_some()
    }

    fn any_missed(&mut self) -> Option<Goal> {
        self.cover.missed().choose(&mut self.rng).copied()
    }

    pub fn fill(&mut self, budget: usize) {
        while self.chosen.len() < budget && self.add_best(None, &[]) {}
    }

    /// Adds the best further test that `is_wanted`, and takes it out again: it is not counted on.
    pub fn spare(&mut self, is_wanted: impl Fn(&Request) -> bool) -> Option<usize> {
        let is_barred = |index: &usize| !is_wanted(&self.pool[*index].0.request);
        let barred: Vec<usize> = (0..self.pool.len()).filter(is_barred).collect();
        self.add_best(None, &barred)
            .then(|| self.remove(self.chosen.len() - 1))
    }

    /// Ends on the best choice that it has seen.
    pub fn improve(&mut self, steps: usize) {
        let (mut best, mut removed) = ((self.score(), self.chosen.clone()), Vec::new());
        for _ in 0..steps * usize::from(!self.chosen.is_empty()) {
            match self.any_missed() {
                Some(goal) => self.make_room_for(goal, &mut removed),
                None => self.choose_again(),
            }
            if self.score() > best.0 {
                best = (self.score(), self.chosen.clone());
            }
        }
        self.restore(&best.1);
    }

    /// Meets the goal, at the cost of the test that will be missed the least.
    fn make_room_for(&mut self, goal: Goal, removed: &mut Vec<usize>) {
        if self.add_best(Some(goal), &removed[removed.len().saturating_sub(TABU)..]) {
            let older = &self.chosen[..self.chosen.len().saturating_sub(TABU).max(1)];
            let losses = self.gains(older.iter().copied(), true);
            let place = (0..losses.len()).min_by_key(|&place| losses[place]);
            removed.push(self.remove(place.unwrap_or(0)));
        }
        self.cover.urge(&self.cover.missed());
    }

    /// Drops a few tests and fills their places, unless that turns out worse.
    fn choose_again(&mut self) {
        let before = (self.score(), self.chosen.clone());
        let mut barred = Vec::new();
        for _ in 0..self.rng.random_range(1..=3).min(self.chosen.len()) {
            let place = self.rng.random_range(0..self.chosen.len());
            barred.push(self.remove(place));
        }
        // With one of them barred, the others may find better partners.
        barred.truncate(usize::from(barred.len() > 1));
        while self.chosen.len() < before.1.len() {
            let goal = self.any_missed();
            if !self.add_best(goal, &barred) {
                break;
            }
        }
        if self.score() < before.0 || self.chosen.len() < before.1.len() {
            self.restore(&before.1);
        }
    }

    /// For each chosen test, boards like it that might serve better in its place.
    pub fn proposals(&mut self, goals: &Goals) -> Vec<Proposal> {
        let mut starts = Vec::new();
        for &index in &self.chosen {
            let (model, feats) = &self.pool[index];
            self.cover.remove(feats);
            let prices = self.cover.prices(feats.kind, false);
            self.cover.add(feats);
            starts.push((&model.request, prices.0, self.rng.random()));
        }
        let all_grids = grids(&goals.rules.limits);
        let near = |(request, prices, seed): (&Request, Vec<u32>, u64)| {
            let (rng, grid) = (&mut rng(seed), request.grid);
            let subtasks = goals.subtasks(grid, &request.profile);
            let is_alike = |grid: Grid, profile: &Profile| {
                profile.obstacle(grid).is_none() && goals.subtasks(grid, profile) == subtasks
            };
            let room = request
                .profile
                .boxes()
                .max(grid.boxes() - grid.boxes() / 16);
            let allowed = |it: &Profile| it.boxes() <= room && is_alike(grid, it);
            let profile = Appraiser::new(&prices, rng).climb(&request.profile, allowed, rng);

            let mut others = all_grids.clone();
            others.retain(|&other| is_alike(other, &profile));
            let layouts = if profile.count() <= 2 || grid.boxes() < 50 {
                4
            } else {
                1
            };
            let mut grids = vec![grid; layouts];
            grids.extend((0..layouts).filter_map(|_| any_grid(goals, &profile, &others, rng)));
            Proposal(profile, grids)
        };
        starts.into_par_iter().map(near).collect()
    }
}
