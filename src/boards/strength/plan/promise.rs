//! What a test is sure to catch, and what that adds to the other tests.

use super::Recipe;
use dots_and_boxes::game::{Position, Rules, mutants};
use std::ops::Range;

/// What a pair's first, second and further catches are worth. The first outweighs all else.
const WORTH: [u64; 5] = [1_000_000, 3000, 600, 150, 40];
/// The same among a subtask's larger boards alone, which stops a solution that searches small boards
/// in full and guesses on the others.
const WORTH_AMONG_LARGE: [u64; 5] = [3000, 400, 80, 0, 0];

/// What a test is sure to do.
#[derive(Clone, Default)]
pub struct Promise {
    /// Subtasks, and after them each subtask's larger boards.
    pub groups: Vec<usize>,
    pub catches: Vec<u16>,
}

impl Promise {
    pub fn of(position: &Position, rules: &Rules) -> Promise {
        let catches = (0..mutants::all().len() as u16)
            .filter(|&m| mutants::all()[usize::from(m)].fails_on(position))
            .collect();
        Promise {
            groups: groups(position, rules),
            catches,
        }
    }

    /// Keeps what also holds for these seeds. `None` if the generator fails on one.
    pub fn confirm(&self, recipe: &Recipe, rules: &Rules, seeds: Range<u64>) -> Option<Promise> {
        let middle = seeds.start.midpoint(seeds.end);
        let part = |seeds| self.clone().confirm_in_turn(recipe, rules, seeds);
        let (low, high) = rayon::join(|| part(seeds.start..middle), || part(middle..seeds.end));
        Some(low?.and(&high?))
    }

    /// What both promise.
    pub fn and(mut self, other: &Promise) -> Promise {
        self.groups.retain(|group| other.groups.contains(group));
        self.catches
            .retain(|m| other.catches.binary_search(m).is_ok());
        self
    }

    fn confirm_in_turn(
        mut self,
        recipe: &Recipe,
        rules: &Rules,
        seeds: Range<u64>,
    ) -> Option<Promise> {
        let mut last = None;
        for seed in seeds {
            let position = recipe.position(rules, seed)?;
            let groups = groups(&position, rules);
            self.groups.retain(|group| groups.contains(group));
            let same_profile = last.as_ref() == Some(&position.profile);
            self.catches.retain(|&m| {
                let mutant = &mutants::all()[usize::from(m)];
                (same_profile && !mutant.needs_board()) || mutant.fails_on(&position)
            });
            last = Some(position.profile);
        }
        Some(self)
    }

    pub fn pairs(&self) -> impl Iterator<Item = usize> {
        self.groups
            .iter()
            .flat_map(|&group| self.catches.iter().map(move |&m| pair(group, m)))
    }
}

fn pair(group: usize, mutant: u16) -> usize {
    group * mutants::all().len() + usize::from(mutant)
}

/// The group of a pair, counted from 1, and its mutant's name.
pub fn name_of(pair: usize) -> (usize, &'static str) {
    (
        pair / mutants::all().len() + 1,
        &mutants::all()[pair % mutants::all().len()].name,
    )
}

/// A board is one of a subtask's larger ones when it is too large for the subtasks with smaller boards,
/// and has many components if the subtask allows that.
fn groups(position: &Position, rules: &Rules) -> Vec<usize> {
    let mut groups = Vec::new();
    for (subtask, _) in rules
        .membership(position)
        .enumerate()
        .filter(|(_, inside)| *inside)
    {
        let conditions = &rules.subtasks[subtask];
        let side = conditions
            .range("n")
            .1
            .min(conditions.range("area").1.isqrt());
        let many = conditions.range("components").1.min(side + 1);
        groups.push(subtask);
        if 2 * position.profile.boxes() > side * side && position.profile.count() >= many {
            groups.push(rules.subtasks.len() + subtask);
        }
    }
    groups
}

/// How many of the chosen tests catch each pair.
pub struct Cover {
    pub times: Vec<usize>,
    /// Pairs below this index belong to subtasks, and the others to their larger boards.
    pub real_pairs: usize,
}

impl Cover {
    /// Whether catching this mutant would add a pair to one of these groups.
    pub fn lacks(&self, mutant: u16, groups: &[usize]) -> bool {
        let pairs = groups.iter().map(|&group| pair(group, mutant));
        pairs
            .filter(|&pair| pair < self.real_pairs)
            .any(|pair| self.times[pair] == 0)
    }

    fn worth(&self, pair: usize) -> u64 {
        *(if pair < self.real_pairs {
            &WORTH
        } else {
            &WORTH_AMONG_LARGE
        })
        .get(self.times[pair])
        .unwrap_or(&0)
    }

    pub fn gain(&self, promise: &Promise) -> u64 {
        promise.pairs().map(|pair| self.worth(pair)).sum()
    }

    pub fn change(&mut self, promise: &Promise, by: isize) {
        promise
            .pairs()
            .for_each(|pair| self.times[pair] = self.times[pair].saturating_add_signed(by));
    }
}
