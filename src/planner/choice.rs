//! The candidates, and which of them are chosen at the moment.

use super::candidates::{Candidate, Model};
use super::cover::{Cover, Feats, Goal, Prices};
use super::recipe::clash;
use dots_and_boxes::generators::Request;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Greater is better: the fewest requirements missed, and then the most worth.
pub type Score = (Reverse<usize>, u64);

pub struct Choice<'a> {
    pub cover: Cover,
    pub pool: Vec<(Model, Feats)>,
    /// Indices of `pool`, the latest last.
    pub chosen: Vec<usize>,
    /// What the tests that are not planned lay out.
    given: &'a [Request],
}

impl<'a> Choice<'a> {
    pub fn new(cover: Cover, given: &'a [Request]) -> Self {
        let (pool, chosen) = (Vec::new(), Vec::new());
        Choice {
            cover,
            pool,
            chosen,
            given,
        }
    }

    pub fn offer(&mut self, candidates: impl IntoIterator<Item = Candidate>) {
        for (model, merit) in candidates {
            self.pool.push((model, self.cover.feats(merit)));
        }
    }

    pub fn add(&mut self, index: usize) {
        self.cover.add(&self.pool[index].1);
        self.chosen.push(index);
    }

    pub fn remove(&mut self, place: usize) -> usize {
        let index = self.chosen.remove(place);
        self.cover.remove(&self.pool[index].1);
        index
    }

    pub fn restore(&mut self, chosen: &[usize]) {
        while let Some(place) = self.chosen.iter().position(|it| !chosen.contains(it)) {
            self.remove(place);
        }
        for &index in chosen {
            if !self.chosen.contains(&index) {
                self.add(index);
            }
        }
    }

    pub fn score(&self) -> Score {
        (Reverse(self.cover.missed().len()), self.cover.bonus)
    }

    /// Each of these candidates with its gain.
    pub fn gains(&self, indices: impl Iterator<Item = usize>, chosen: bool) -> Vec<(u64, usize)> {
        let mut prices: Vec<Option<Prices>> = (0..self.cover.kinds()).map(|_| None).collect();
        let gain = |index: usize| {
            let feats = &self.pool[index].1;
            let of_kind = || self.cover.prices(feats.kind, chosen);
            let prices = prices[feats.kind].get_or_insert_with(of_kind);
            (self.cover.gain(feats, prices, chosen), index)
        };
        indices.map(gain).collect()
    }

    /// Of the tests at these places in `chosen`, the one that adds the least.
    pub fn remove_least_missed(&mut self, places: &[usize]) -> usize {
        let losses = self.gains(places.iter().map(|&place| self.chosen[place]), true);
        let least = places.iter().zip(losses).min_by_key(|&(_, loss)| loss);
        self.remove(least.map_or(0, |(&place, _)| place))
    }

    pub fn is_free(&self, index: usize) -> bool {
        let chosen = self.chosen.iter().map(|&it| &self.pool[it].0.request);
        let mut taken = chosen.chain(self.given);
        !taken.any(|it| clash(it, &self.pool[index].0.request))
    }

    /// Adds the best candidate, of those that meet `goal` if one is given.
    pub fn add_best(&mut self, goal: Option<Goal>, barred: &[usize]) -> bool {
        let meets =
            |&index: &usize| goal.is_none_or(|it| self.cover.meets(&self.pool[index].1, it));
        let mut ranking = BinaryHeap::from(self.gains((0..self.pool.len()).filter(meets), false));
        let mut ranked = std::iter::from_fn(|| ranking.pop()).map(|(_, index)| index);
        let best = ranked.find(|index| !barred.contains(index) && self.is_free(*index));
        best.inspect(|&index| self.add(index)).is_some()
    }
}
