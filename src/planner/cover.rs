//! How often the chosen tests meet each goal, and what one more test would add.

use super::bits::Bits;
use super::goals::{Group, Merit};
use dots_and_boxes::mutants::{self, Rank};
use std::collections::HashMap;

/// What a requirement weighs at first. That is little, so that it does not freeze the search.
const REQUIRED: u32 = 8000;
const MOST_URGENT: u32 = 10_000_000;

/// The index of a duty; after the duties come the mutants of each group in turn.
pub type Goal = usize;

/// A merit, with its list of groups replaced by a number.
#[derive(Clone)]
pub struct Feats {
    pub kind: usize,
    pub catches: Bits,
    pub duties: Vec<Goal>,
}

pub struct Cover {
    duties: usize,
    mutants: usize,
    groups: Vec<Group>,
    /// For each kind of board, the indices of its groups.
    kinds: Vec<Vec<usize>>,
    kind_of: HashMap<Vec<Group>, usize>,
    times: Vec<u32>,
    worth: Vec<[u32; 5]>,
    /// Whether it is a duty or a pair that some candidate meets.
    is_seen: Vec<bool>,
    /// Zero unless the goal is required. It grows while the goal is
    /// missed, which moves the search out of a dead end.
    urgency: Vec<u32>,
    /// For each goal, what meeting it once more would add, and what meeting it once less would
    /// cost.
    prices: [Vec<u32>; 2],
    /// The worth of all catches so far, without their urgency.
    pub bonus: u64,
}

/// For one kind of board, what each mutant is worth; and the mutants that are worth anything.
pub struct Prices(Vec<u32>, Bits);

impl Prices {
    pub fn of(&self, mutant: usize) -> u32 {
        self.0[mutant]
    }
}

impl Cover {
    pub fn new(duties: usize) -> Cover {
        Cover {
            duties,
            mutants: mutants::with_extras().len(),
            groups: Vec::new(),
            kinds: Vec::new(),
            kind_of: HashMap::new(),
            times: vec![0; duties],
            worth: vec![[0; 5]; duties],
            is_seen: vec![false; duties],
            urgency: vec![0; duties],
            prices: [vec![0; duties], vec![0; duties]],
            bonus: 0,
        }
    }

    /// A duty that a board does is required from then on.
    pub fn feats(&mut self, merit: Merit) -> Feats {
        if !self.kind_of.contains_key(&merit.groups) {
            let indices = merit
                .groups
                .iter()
                .map(|group| self.index_of(group))
                .collect();
            self.kind_of.insert(merit.groups.clone(), self.kinds.len());
            self.kinds.push(indices);
        }
        let feats = Feats {
            kind: self.kind_of[&merit.groups],
            catches: merit.catches,
            duties: merit.duties,
        };
        for goal in self.main_goals(&feats) {
            if !std::mem::replace(&mut self.is_seen[goal], true) && goal < self.duties {
                self.urge(&[goal]);
            }
        }
        feats
    }

    fn index_of(&mut self, group: &Group) -> usize {
        self.groups
            .iter()
            .position(|it| it == group)
            .unwrap_or_else(|| {
                self.worth
                    .extend(mutants::with_extras().iter().map(|it| group.worth(it)));
                self.times.resize(self.worth.len(), 0);
                self.is_seen.resize(self.worth.len(), false);
                self.urgency.resize(self.worth.len(), 0);
                for goal in self.prices[0].len()..self.worth.len() {
                    self.prices.iter_mut().for_each(|prices| prices.push(0));
                    self.reprice(goal);
                }
                self.groups.push(group.clone());
                self.groups.len() - 1
            })
    }

    fn first_goal(&self, group: usize) -> Goal {
        self.duties + group * self.mutants
    }

    /// `None` if no candidate was in the group.
    pub fn first_goal_of(&self, group: &Group) -> Option<Goal> {
        Some(self.first_goal(self.groups.iter().position(|it| it == group)?))
    }

    /// The subtask and the mutant of a pair; `None` for a duty.
    pub fn pair(&self, goal: Goal) -> Option<(usize, usize)> {
        let (index, count) = (goal.checked_sub(self.duties)?, self.mutants);
        match self.groups[index / count] {
            Group::Subtask(subtask) => Some((subtask, index % count)),
            _ => None,
        }
    }

    /// The duties and the pairs that it meets.
    pub fn main_goals(&self, feats: &Feats) -> Vec<Goal> {
        let mut goals = feats.duties.clone();
        for &group in &self.kinds[feats.kind] {
            if matches!(self.groups[group], Group::Subtask(_)) {
                let first = self.first_goal(group);
                goals.extend(feats.catches.iter().map(|mutant| first + mutant));
            }
        }
        goals
    }

    #[inline]
    pub fn meets(&self, feats: &Feats, goal: Goal) -> bool {
        let Some(index) = goal.checked_sub(self.duties) else {
            return feats.duties.contains(&goal);
        };
        let count = self.mutants;
        feats.catches.has(index % count) && self.kinds[feats.kind].contains(&(index / count))
    }

    /// Of these pairs of a subtask and a mutant, those that some candidate catches.
    pub fn require(&mut self, pairs: Vec<(usize, usize)>) {
        let goal = |(subtask, mutant)| Some(self.first_goal_of(&Group::Subtask(subtask))? + mutant);
        let mut goals: Vec<Goal> = pairs.into_iter().filter_map(goal).collect();
        goals.retain(|&goal| self.is_seen[goal]);
        self.urge(&goals);
    }

    /// What the models do to a counted mutant, every seed must do.
    pub fn require_what_is_met(&mut self) {
        let is_counted = |(_, it): (usize, usize)| mutants::with_extras()[it].rank == Rank::Counted;
        let is_wanted = |&goal: &Goal| self.pair(goal).is_some_and(is_counted);
        self.urge(&Vec::from_iter(self.met().filter(is_wanted)));
    }

    pub fn is_required(&self, goal: Goal) -> bool {
        self.urgency[goal] > 0
    }

    pub fn times(&self, goal: Goal) -> u32 {
        self.times[goal]
    }

    /// The duties and the pairs that the chosen tests meet.
    pub fn met(&self) -> impl Iterator<Item = Goal> {
        (0..self.times.len()).filter(|&goal| self.is_seen[goal] && self.times[goal] > 0)
    }

    /// Those that only other candidates meet.
    pub fn open(&self) -> Vec<Goal> {
        let is_open = |&goal: &Goal| self.is_seen[goal] && self.times[goal] == 0;
        (0..self.times.len()).filter(is_open).collect()
    }

    /// The open ones that are required.
    pub fn missed(&self) -> Vec<Goal> {
        let is_missed = |&goal: &Goal| self.is_required(goal) && self.times[goal] == 0;
        (0..self.times.len()).filter(is_missed).collect()
    }

    pub fn urge(&mut self, goals: &[Goal]) {
        for &goal in goals {
            self.urgency[goal] = (self.urgency[goal] / 4 * 5).clamp(REQUIRED, MOST_URGENT);
            self.reprice(goal);
        }
    }

    /// What it adds to meet a goal that is met so many times.
    fn price(&self, goal: Goal, times: u32) -> u32 {
        let urgency = if times == 0 { self.urgency[goal] } else { 0 };
        urgency + self.worth[goal].get(times as usize).unwrap_or(&0)
    }

    /// The same for a board that replaces the chosen `test`.
    pub fn price_instead_of(&self, test: &Feats, goal: Goal) -> u32 {
        self.prices[usize::from(self.meets(test, goal))][goal]
    }

    pub fn is_seen(&self, goal: Goal) -> bool {
        self.is_seen[goal]
    }

    fn reprice(&mut self, goal: Goal) {
        self.prices[0][goal] = self.price(goal, self.times[goal]);
        self.prices[1][goal] = self.price(goal, self.times[goal].wrapping_sub(1));
    }

    pub fn add(&mut self, feats: &Feats) {
        self.change(feats, true);
    }

    pub fn remove(&mut self, feats: &Feats) {
        self.change(feats, false);
    }

    fn change(&mut self, feats: &Feats, adds: bool) {
        let firsts: Vec<Goal> = self.kinds[feats.kind]
            .iter()
            .map(|&it| self.first_goal(it))
            .collect();
        let pairs = feats
            .catches
            .iter()
            .flat_map(|it| firsts.iter().map(move |first| first + it));
        for goal in pairs.chain(feats.duties.iter().copied()) {
            let before = self.times[goal] - u32::from(!adds);
            let worth = u64::from(*self.worth[goal].get(before as usize).unwrap_or(&0));
            self.times[goal] = before + u32::from(adds);
            self.reprice(goal);
            self.bonus = if adds {
                self.bonus + worth
            } else {
                self.bonus - worth
            };
        }
    }

    pub fn kinds(&self) -> usize {
        self.kinds.len()
    }

    /// What a catch would add; or if it is `chosen` already, what it does add.
    pub fn prices(&self, kind: usize, chosen: bool) -> Prices {
        let mut prices = vec![0u32; self.mutants];
        for &group in &self.kinds[kind] {
            let of_group = &self.prices[usize::from(chosen)][self.first_goal(group)..];
            for (sum, price) in prices.iter_mut().zip(of_group) {
                // At most one group in each subtask is urgent, so this does not wrap.
                *sum = sum.wrapping_add(*price);
            }
        }
        let worthy = Bits::nonzero(&prices);
        Prices(prices, worthy)
    }

    /// `prices` are those of its kind.
    pub fn gain(&self, feats: &Feats, Prices(prices, worthy): &Prices, chosen: bool) -> u64 {
        let catches = feats
            .catches
            .shared_with(worthy)
            .map(|mutant| prices[mutant]);
        let duties = feats
            .duties
            .iter()
            .map(|&goal| self.prices[usize::from(chosen)][goal]);
        catches.chain(duties).map(u64::from).sum()
    }
}
