//! How often the chosen tests meet each goal, and what one more test would add.

use super::bits::Bits;
use super::goals::{Group, Merit};
use dots_and_boxes::game::mutants;
use std::collections::HashMap;

/// A requirement outweighs all else that one test can do.
const REQUIRED: u32 = 100_000;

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
    groups: Vec<Group>,
    /// For each kind of board, the indices of its groups.
    kinds: Vec<Vec<usize>>,
    kind_of: HashMap<Vec<Group>, usize>,
    times: Vec<u32>,
    worth: Vec<[u32; 5]>,
    /// Zero unless the goal is required and some candidate meets it. It grows while the goal is
    /// missed, which moves the search out of a dead end.
    urgency: Vec<u32>,
    /// For each goal, what meeting it once more would add, and what meeting it once less would
    /// cost.
    prices: [Vec<u32>; 2],
    /// The worth of all catches so far, without the required ones.
    pub bonus: u64,
}

/// For one kind of board, what each mutant is worth; and the mutants that are worth anything.
pub struct Prices(pub Vec<u32>, Bits);

impl Cover {
    pub fn new(duties: usize) -> Cover {
        Cover {
            duties,
            groups: Vec::new(),
            kinds: Vec::new(),
            kind_of: HashMap::new(),
            times: vec![0; duties],
            worth: vec![[0; 5]; duties],
            urgency: vec![0; duties],
            prices: [vec![0; duties], vec![0; duties]],
            bonus: 0,
        }
    }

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
        Feats {
            kind: self.kind_of[&merit.groups],
            catches: merit.catches,
            duties: merit.duties,
        }
    }

    fn index_of(&mut self, group: &Group) -> usize {
        self.groups
            .iter()
            .position(|it| it == group)
            .unwrap_or_else(|| {
                self.worth.extend(
                    mutants::all()
                        .iter()
                        .map(|it| group.worth(it.needs_board())),
                );
                self.times.resize(self.worth.len(), 0);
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
        self.duties + group * mutants::all().len()
    }

    /// The subtask and the mutant of a required pair; `None` for a duty.
    pub fn pair(&self, goal: Goal) -> Option<(usize, usize)> {
        let (index, count) = (goal.checked_sub(self.duties)?, mutants::all().len());
        match self.groups[index / count] {
            Group::Subtask(subtask) => Some((subtask, index % count)),
            _ => None,
        }
    }

    /// The required goals that it meets.
    pub fn required(&self, feats: &Feats) -> Vec<Goal> {
        let mut goals = feats.duties.clone();
        for &group in &self.kinds[feats.kind] {
            if matches!(self.groups[group], Group::Subtask(_)) {
                let first = self.first_goal(group);
                goals.extend(feats.catches.iter().map(|mutant| first + mutant));
            }
        }
        goals
    }

    pub fn meets(&self, feats: &Feats, goal: Goal) -> bool {
        let Some(index) = goal.checked_sub(self.duties) else {
            return feats.duties.contains(&goal);
        };
        let count = mutants::all().len();
        feats.catches.has(index % count) && self.kinds[feats.kind].contains(&(index / count))
    }

    /// What a candidate can do, the plan must do.
    pub fn require(&mut self, feats: &Feats) {
        for goal in self.required(feats) {
            if self.urgency[goal] == 0 {
                self.urgency[goal] = REQUIRED;
                self.reprice(goal);
            }
        }
    }

    pub fn times(&self, goal: Goal) -> u32 {
        self.times[goal]
    }

    pub fn met(&self) -> impl Iterator<Item = Goal> {
        (0..self.times.len()).filter(|&goal| self.urgency[goal] > 0 && self.times[goal] > 0)
    }

    pub fn missed(&self) -> Vec<Goal> {
        let is_missed = |&goal: &Goal| self.urgency[goal] > 0 && self.times[goal] == 0;
        (0..self.times.len()).filter(is_missed).collect()
    }

    pub fn urge(&mut self, goals: &[Goal]) {
        for &goal in goals {
            self.urgency[goal] = (self.urgency[goal] + REQUIRED / 4).min(100 * REQUIRED);
            self.reprice(goal);
        }
    }

    fn reprice(&mut self, goal: Goal) {
        for (prices, fewer) in self.prices.iter_mut().zip(0..) {
            let before = self.times[goal].wrapping_sub(fewer);
            let urgency = if before == 0 { self.urgency[goal] } else { 0 };
            prices[goal] = urgency + self.worth[goal].get(before as usize).unwrap_or(&0);
        }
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
        let mut prices = vec![0u32; mutants::all().len()];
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
