//! The pool of candidate boards, and the selection of them that is chosen at the moment.

use super::candidates::{Candidate, Template};
use super::command::may_coincide;
use super::cover::{Cover, Goal, GoalSet, Margin};
use dots_and_boxes::generators::Request;
use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};

/// A selection is better if it misses fewer required goals, or else if it has more weight.
pub type Score = (Reverse<usize>, u64);

pub struct Selection<'a> {
    pub cover: Cover,
    pub pool: Vec<(Template, GoalSet)>,
    /// These are indices into `pool`, in the order in which they were chosen.
    pub chosen: Vec<usize>,
    /// The tests that the manifest lists may give these boards, so no chosen test may.
    taken: &'a [Request],
}

impl<'a> Selection<'a> {
    pub fn new(cover: Cover, taken: &'a [Request]) -> Self {
        Selection {
            cover,
            pool: Vec::new(),
            chosen: Vec::new(),
            taken,
        }
    }

    /// Adds candidates to the pool.
    pub fn offer(&mut self, candidates: impl IntoIterator<Item = Candidate>) {
        for (template, evaluation) in candidates {
            self.pool.push((template, self.cover.register(evaluation)));
        }
    }

    /// Chooses the candidate with this index in the pool.
    pub fn add(&mut self, index: usize) {
        self.cover.add(&self.pool[index].1);
        self.chosen.push(index);
    }

    /// Drops the test at this place in `chosen`, and returns its index in the pool.
    pub fn remove(&mut self, place: usize) -> usize {
        let index = self.chosen.remove(place);
        self.cover.remove(&self.pool[index].1);
        index
    }

    /// Returns to an earlier selection.
    pub fn restore(&mut self, earlier: &[usize]) {
        while let Some(place) = self
            .chosen
            .iter()
            .position(|index| !earlier.contains(index))
        {
            self.remove(place);
        }
        for &index in earlier {
            if !self.chosen.contains(&index) {
                self.add(index);
            }
        }
    }

    pub fn score(&self) -> Score {
        (Reverse(self.cover.missed().len()), self.cover.weight)
    }

    /// Pairs the value of each of these candidates with its index.
    pub fn values(
        &self,
        indices: impl IntoIterator<Item = usize>,
        margin: Margin,
    ) -> Vec<(u64, usize)> {
        let mut by_signature = HashMap::new();
        let value = |index: usize| {
            let set = &self.pool[index].1;
            let values = by_signature
                .entry(set.signature)
                .or_insert_with(|| self.cover.catch_values(set.signature, margin));
            (self.cover.value(set, values, margin), index)
        };
        indices.into_iter().map(value).collect()
    }

    /// Drops the least valuable of the tests at these places in `chosen`, and returns its index.
    pub fn remove_least_valuable(&mut self, places: &[usize]) -> usize {
        let indices = places.iter().map(|&place| self.chosen[place]);
        let losses = self.values(indices, Margin::Removing);
        let least = places.iter().zip(losses).min_by_key(|&(_, loss)| loss);
        self.remove(least.map_or(0, |(&place, _)| place))
    }

    /// Tells whether this candidate is sure to differ from every other test on every seed.
    pub fn is_distinct(&self, index: usize) -> bool {
        let request = |index: usize| &self.pool[index].0.request;
        let chosen = self.chosen.iter().map(|&other| request(other));
        let mut others = chosen.chain(self.taken);
        !others.any(|other| may_coincide(other, request(index)))
    }

    /// Chooses the most valuable candidate that is not `tabu`, and tells whether there was one. If a
    /// `goal` is given, the candidate must meet it.
    pub fn add_best(&mut self, goal: Option<Goal>, tabu: &[usize]) -> bool {
        let meets =
            |&index: &usize| goal.is_none_or(|goal| self.cover.meets(&self.pool[index].1, goal));
        let able = (0..self.pool.len()).filter(meets);
        let mut ranking = BinaryHeap::from(self.values(able, Margin::Adding));
        let mut ranked = std::iter::from_fn(|| ranking.pop()).map(|(_, index)| index);
        let best = ranked.find(|index| !tabu.contains(index) && self.is_distinct(*index));
        best.inspect(|&index| self.add(index)).is_some()
    }
}
