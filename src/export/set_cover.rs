//! Solves a weighted set cover with a budget: it chooses the tests that meet the heaviest goals.
//!
//! The search is greedy, and then improves its choice by exchanging one test at a time. It may
//! miss the best choice.

use std::cmp::Reverse;

/// A goal of this weight must be met. It outweighs all other goals together.
pub const REQUIRED: u64 = 1 << 48;

/// The goals to meet. Tests are known by their indices.
pub struct Goals {
    weights: Vec<u64>,
    /// The indices of the goals that each test meets.
    met_by_test: Vec<Vec<usize>>,
}

impl Goals {
    pub fn new(test_count: usize) -> Goals {
        Goals {
            weights: Vec::new(),
            met_by_test: vec![Vec::new(); test_count],
        }
    }

    /// Adds a goal that any one of `tests` meets.
    pub fn add(&mut self, weight: u64, tests: impl IntoIterator<Item = usize>) {
        for test in tests {
            self.met_by_test[test].push(self.weights.len());
        }
        self.weights.push(weight);
    }
}

pub struct SetCover {
    pub goals: Goals,
    /// The part of the budget that each test uses.
    pub costs: Vec<usize>,
    /// These tests are always chosen.
    pub fixed: Vec<usize>,
    /// The other tests, in order of preference. The order breaks ties, and fills any room left.
    pub candidates: Vec<usize>,
}

impl SetCover {
    /// Returns the chosen tests in ascending order, or `None` if a required goal stays unmet.
    pub fn solve(&self, budget: usize) -> Option<Vec<usize>> {
        let mut choice = PartialCover {
            problem: self,
            budget,
            spent: 0,
            is_chosen: vec![false; self.costs.len()],
            times_met: vec![0; self.goals.weights.len()],
        };
        for &test in &self.fixed {
            choice.add(test);
        }
        loop {
            while let Some(best) = choice.best_addition() {
                choice.add(best);
            }
            if !self.candidates.iter().any(|&test| choice.exchange(test)) {
                break;
            }
        }
        for &test in &self.candidates {
            if choice.can_add(test) {
                choice.add(test);
            }
        }
        let mut goals = self.goals.weights.iter().zip(&choice.times_met);
        let is_valid = goals.all(|(&weight, &times)| weight < REQUIRED || times > 0);
        let chosen = (0..self.costs.len()).filter(|&test| choice.is_chosen[test]);
        (is_valid && choice.spent <= budget).then(|| chosen.collect())
    }
}

/// The state of the search.
struct PartialCover<'a> {
    problem: &'a SetCover,
    budget: usize,
    spent: usize,
    is_chosen: Vec<bool>,
    /// The number of chosen tests that meet each goal.
    times_met: Vec<usize>,
}

impl PartialCover<'_> {
    fn can_add(&self, test: usize) -> bool {
        !self.is_chosen[test] && self.spent + self.problem.costs[test] <= self.budget
    }

    fn add(&mut self, test: usize) {
        self.is_chosen[test] = true;
        self.spent += self.problem.costs[test];
        for &goal in &self.problem.goals.met_by_test[test] {
            self.times_met[goal] += 1;
        }
    }

    fn remove(&mut self, test: usize) {
        self.is_chosen[test] = false;
        self.spent -= self.problem.costs[test];
        for &goal in &self.problem.goals.met_by_test[test] {
            self.times_met[goal] -= 1;
        }
    }

    /// Returns the total weight of the unmet goals that a test would meet.
    fn gain(&self, test: usize) -> u64 {
        let goals = &self.problem.goals;
        let met = goals.met_by_test[test].iter();
        let new = met.filter(|&&goal| self.times_met[goal] == 0);
        new.map(|&goal| goals.weights[goal]).sum()
    }

    /// Lists each test that fits into the budget and would meet a new goal, with its gain.
    fn useful_tests(&self) -> impl Iterator<Item = (usize, u64)> {
        let candidates = self.problem.candidates.iter().copied();
        let fitting = candidates.filter(|&test| self.can_add(test));
        let gains = fitting.map(|test| (test, self.gain(test)));
        gains.filter(|&(_, gain)| gain > 0)
    }

    fn best_addition(&self) -> Option<usize> {
        let gain_per_cost =
            |&(test, gain): &(usize, u64)| Reverse(gain / self.problem.costs[test].max(1) as u64);
        let (best, _) = self.useful_tests().min_by_key(gain_per_cost)?;
        Some(best)
    }

    /// Drops a chosen test if it adds nothing, or replaces it if another test adds more. Returns
    /// whether the choice has changed.
    fn exchange(&mut self, test: usize) -> bool {
        if !self.is_chosen[test] {
            return false;
        }
        self.remove(test);
        let lost = self.gain(test);
        if lost == 0 {
            return true;
        }
        let best = self.useful_tests().min_by_key(|&(_, gain)| Reverse(gain));
        let better = best.filter(|&(_, gain)| gain > lost);
        self.add(better.map_or(test, |(other, _)| other));
        better.is_some()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn required_goals_come_first_then_heavy_ones_then_the_preferred_tests() {
        let mut goals = Goals::new(5);
        goals.add(REQUIRED, [4]);
        goals.add(10, [3]);
        goals.add(1, [2, 4]);
        let cover = SetCover {
            goals,
            costs: vec![1; 5],
            fixed: vec![0],
            candidates: vec![1, 2, 3, 4],
        };
        assert_eq!(cover.solve(1), None);
        assert_eq!(cover.solve(2).unwrap(), [0, 4]);
        assert_eq!(cover.solve(3).unwrap(), [0, 3, 4]);
        assert_eq!(cover.solve(4).unwrap(), [0, 1, 3, 4]);
    }
}
