//! The bookkeeping of the set cover: how often the chosen tests meet each goal, and what one test
//! more or less would be worth.

use super::classes::{BoardClass, Weights};
use super::goals::{Evaluation, Goals};
use super::mutant_set::{MutantSet, mutants_where};
use dots_and_boxes::mutants::{self, Rank};
use std::collections::HashMap;

/// Missing a required goal costs this much at first. That is little, so that the search can pass
/// through selections that miss one.
const FIRST_PENALTY: u32 = 8000;
const HIGHEST_PENALTY: u32 = 10_000_000;

/// The index of a goal. The board goals come first. Then each class of board has a block, with one
/// catch goal for each mutant.
pub type Goal = usize;

/// The goals that one board meets.
#[derive(Clone)]
pub struct GoalSet {
    /// Boards that are in the same classes share this number.
    pub signature: usize,
    pub catches: MutantSet,
    pub board_goals: Vec<Goal>,
}

/// Whether a board is valued as an addition to the selection, or as a member of it.
#[derive(Clone, Copy)]
pub enum Margin {
    /// The value is what adding the board would gain.
    Adding,
    /// The value is what removing the board would lose.
    Removing,
}

/// What catching each mutant is worth on the boards of one signature.
pub struct CatchValues {
    pub by_mutant: Vec<u32>,
    nonzero: MutantSet,
}

#[derive(Clone, Default)]
struct GoalState {
    /// This many chosen tests meet the goal.
    times: u32,
    weights: Weights,
    /// Some candidate meets this goal, and it is a board goal or a catch in a subtask.
    is_attainable: bool,
    /// Only a required goal has a penalty, which grows while the goal is missed.
    penalty: u32,
}

impl GoalState {
    fn weight(&self, earlier_times: u32) -> u32 {
        *self.weights.get(earlier_times as usize).unwrap_or(&0)
    }

    fn value(&self, margin: Margin) -> u32 {
        let earlier_times = match margin {
            Margin::Adding => Some(self.times),
            Margin::Removing => self.times.checked_sub(1),
        };
        match earlier_times {
            None => 0,
            Some(0) => self.penalty + self.weight(0),
            Some(times) => self.weight(times),
        }
    }
}

pub struct Cover {
    board_goals: usize,
    mutants: usize,
    states: Vec<GoalState>,
    classes: Vec<BoardClass>,
    /// Each signature has the indices of its classes here.
    signatures: Vec<Vec<usize>>,
    signature_of: HashMap<Vec<BoardClass>, usize>,
    /// This is the total weight of the chosen tests' catches. Penalties are no part of it.
    pub weight: u64,
}

impl Cover {
    /// Starts with no test chosen. Every bound is required, even if no board should reach it.
    pub fn new(goals: &Goals) -> Cover {
        let board_goals = goals.board_goals.len();
        let mut cover = Cover {
            board_goals,
            mutants: mutants::with_extras().len(),
            states: vec![GoalState::default(); board_goals],
            classes: Vec::new(),
            signatures: Vec::new(),
            signature_of: HashMap::new(),
            weight: 0,
        };
        cover.raise_penalties(goals.first_bound..board_goals);
        cover
    }

    /// Numbers the goals that a board meets. A misreading is required as soon as one board shows it.
    pub fn register(&mut self, evaluation: Evaluation) -> GoalSet {
        let classes = evaluation.classes;
        if !self.signature_of.contains_key(&classes) {
            let indices = classes.iter().map(|class| self.index_of(class)).collect();
            self.signature_of
                .insert(classes.clone(), self.signatures.len());
            self.signatures.push(indices);
        }
        let set = GoalSet {
            signature: self.signature_of[&classes],
            catches: evaluation.catches,
            board_goals: evaluation.board_goals,
        };
        for goal in self.main_goals(&set) {
            self.states[goal].is_attainable = true;
            if goal < self.board_goals && !self.is_required(goal) {
                self.raise_penalties([goal]);
            }
        }
        set
    }

    /// Returns the index of a class, and adds its block of goals if it is new.
    fn index_of(&mut self, class: &BoardClass) -> usize {
        if let Some(index) = self.classes.iter().position(|known| known == class) {
            return index;
        }
        let state = |mutant| GoalState {
            weights: class.weights(mutant),
            ..GoalState::default()
        };
        self.states.extend(mutants::with_extras().iter().map(state));
        self.classes.push(class.clone());
        self.classes.len() - 1
    }

    fn block(&self, class: usize) -> Goal {
        self.board_goals + class * self.mutants
    }

    /// Returns the first catch goal of a class, unless no candidate has been in that class.
    pub fn block_of(&self, class: &BoardClass) -> Option<Goal> {
        Some(self.block(self.classes.iter().position(|known| known == class)?))
    }

    /// Returns the subtask and the mutant of a goal that asks for a catch in a subtask.
    pub fn pair(&self, goal: Goal) -> Option<(usize, usize)> {
        let index = goal.checked_sub(self.board_goals)?;
        match self.classes[index / self.mutants] {
            BoardClass::Subtask(subtask) => Some((subtask, index % self.mutants)),
            _ => None,
        }
    }

    /// Lists the board goals and the pairs in a set. Only such goals can be required.
    pub fn main_goals(&self, set: &GoalSet) -> Vec<Goal> {
        let mut goals = set.board_goals.clone();
        for &class in &self.signatures[set.signature] {
            if matches!(self.classes[class], BoardClass::Subtask(_)) {
                goals.extend(set.catches.ones().map(|mutant| self.block(class) + mutant));
            }
        }
        goals
    }

    #[inline]
    pub fn meets(&self, set: &GoalSet, goal: Goal) -> bool {
        let Some(index) = goal.checked_sub(self.board_goals) else {
            return set.board_goals.contains(&goal);
        };
        set.catches[index % self.mutants]
            && self.signatures[set.signature].contains(&(index / self.mutants))
    }

    /// Requires those of these pairs of a subtask and a mutant that some candidate catches.
    pub fn require_pairs(&mut self, pairs: Vec<(usize, usize)>) {
        let goal = |(subtask, mutant)| Some(self.block_of(&BoardClass::Subtask(subtask))? + mutant);
        let mut goals: Vec<Goal> = pairs.into_iter().filter_map(goal).collect();
        goals.retain(|&goal| self.is_attainable(goal));
        self.raise_penalties(goals);
    }

    /// Once a template has caught a counted mutant, `dab strength` may know that the pair can be
    /// caught. So every seed must catch it.
    pub fn require_counted_pairs_that_are_met(&mut self) {
        let is_counted =
            |(_, mutant): (usize, usize)| mutants::with_extras()[mutant].rank == Rank::Counted;
        let is_counted_pair = |&goal: &Goal| self.pair(goal).is_some_and(is_counted);
        self.raise_penalties(Vec::from_iter(self.met().filter(is_counted_pair)));
    }

    /// Makes these goals required, or raises by a quarter the penalties of those that already are.
    pub fn raise_penalties(&mut self, goals: impl IntoIterator<Item = Goal>) {
        for goal in goals {
            let penalty = &mut self.states[goal].penalty;
            *penalty = (*penalty / 4 * 5).clamp(FIRST_PENALTY, HIGHEST_PENALTY);
        }
    }

    pub fn is_required(&self, goal: Goal) -> bool {
        self.states[goal].penalty > 0
    }

    pub fn is_attainable(&self, goal: Goal) -> bool {
        self.states[goal].is_attainable
    }

    /// Counts the chosen tests that meet the goal.
    pub fn times(&self, goal: Goal) -> u32 {
        self.states[goal].times
    }

    fn goals_where(&self, passes: fn(&GoalState) -> bool) -> impl Iterator<Item = Goal> {
        (0..self.states.len()).filter(move |&goal| passes(&self.states[goal]))
    }

    /// Lists the board goals and the pairs that the chosen tests meet.
    pub fn met(&self) -> impl Iterator<Item = Goal> {
        self.goals_where(|state| state.is_attainable && state.times > 0)
    }

    /// Lists the board goals and the pairs that some candidate meets, but no chosen test.
    pub fn open(&self) -> Vec<Goal> {
        Vec::from_iter(self.goals_where(|state| state.is_attainable && state.times == 0))
    }

    /// Lists the required goals that no chosen test meets.
    pub fn missed(&self) -> Vec<Goal> {
        Vec::from_iter(self.goals_where(|state| state.penalty > 0 && state.times == 0))
    }

    pub fn add(&mut self, set: &GoalSet) {
        for goal in self.all_goals(set) {
            let state = &mut self.states[goal];
            self.weight += u64::from(state.weight(state.times));
            state.times += 1;
        }
    }

    pub fn remove(&mut self, set: &GoalSet) {
        for goal in self.all_goals(set) {
            let state = &mut self.states[goal];
            state.times -= 1;
            self.weight -= u64::from(state.weight(state.times));
        }
    }

    fn all_goals(&self, set: &GoalSet) -> Vec<Goal> {
        let mut goals = set.board_goals.clone();
        for &class in &self.signatures[set.signature] {
            goals.extend(set.catches.ones().map(|mutant| self.block(class) + mutant));
        }
        goals
    }

    /// Returns what a goal is worth to a board that would replace the chosen test `replaced`.
    pub fn value_instead_of(&self, replaced: &GoalSet, goal: Goal) -> u32 {
        self.states[goal].value(match self.meets(replaced, goal) {
            true => Margin::Removing,
            false => Margin::Adding,
        })
    }

    pub fn catch_values(&self, signature: usize, margin: Margin) -> CatchValues {
        let mut by_mutant = vec![0; self.mutants];
        for &class in &self.signatures[signature] {
            for (sum, state) in by_mutant.iter_mut().zip(&self.states[self.block(class)..]) {
                *sum = state.value(margin).saturating_add(*sum);
            }
        }
        CatchValues {
            nonzero: mutants_where(|index, _| by_mutant[index] > 0),
            by_mutant,
        }
    }

    /// Returns what a board is worth. `values` must be those of its signature and of this margin.
    pub fn value(&self, set: &GoalSet, values: &CatchValues, margin: Margin) -> u64 {
        let catches = values.nonzero.intersection(&set.catches);
        let catches = catches.map(|mutant| values.by_mutant[mutant]);
        let board_goals = set.board_goals.iter();
        let board_goals = board_goals.map(|&goal| self.states[goal].value(margin));
        catches.chain(board_goals).map(u64::from).sum()
    }
}
