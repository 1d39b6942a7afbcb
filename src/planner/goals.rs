//! The goals of a plan, and the evaluation of one board against them.
//!
//! A catch goal asks that a mutant fail on a board of some class. Every other goal is a
//! [`BoardGoal`].

use super::bounds::Bound;
use super::classes::{BoardClass, Extent, classes_of};
use super::mutant_set::{MutantSet, mutants_where};
use crate::strength::coverage;
use dots_and_boxes::game::{Grid, Position, Profile, Rules};
use dots_and_boxes::generators::Request;
use dots_and_boxes::mutants::{Misreading, Mutant};
use std::collections::{HashMap, HashSet};

/// A goal that is about no mutant.
pub enum BoardGoal {
    /// This misreading must change the answer of a test of this size in this subtask.
    Show {
        subtask: usize,
        grid: Grid,
        misreading: Misreading,
    },
    Reach(Bound),
}

/// What one board does. It catches each of its mutants in each of its classes.
#[derive(Clone)]
pub struct Evaluation {
    pub classes: Vec<BoardClass>,
    pub catches: MutantSet,
    /// These are indices into `Goals::board_goals`.
    pub board_goals: Vec<usize>,
}

impl Evaluation {
    /// Keeps what both boards do.
    pub fn intersection(mut self, other: Evaluation) -> Evaluation {
        self.classes.retain(|class| other.classes.contains(class));
        self.board_goals
            .retain(|goal| other.board_goals.contains(goal));
        self.catches.intersect_with(&other.catches);
        self
    }
}

pub struct Goals<'a> {
    pub rules: &'a Rules,
    /// These are the indices of the subtasks that have a generator.
    pub generators: &'a [usize],
    /// The misreadings come first, and the bounds start at `first_bound`.
    pub board_goals: Vec<BoardGoal>,
    pub first_bound: usize,
    /// Each extreme size has the indices of its misreadings here.
    misreadings_on: HashMap<Grid, Vec<usize>>,
    extents: Vec<Extent>,
}

impl<'a> Goals<'a> {
    pub fn new(rules: &'a Rules, generators: &'a [usize], bounds: Vec<Bound>) -> Goals<'a> {
        let (mut board_goals, mut misreadings_on) = (Vec::new(), HashMap::<_, Vec<_>>::new());
        for (subtask, conditions) in rules.subtasks.iter().enumerate() {
            for (grid, misreadings) in coverage::required(conditions) {
                let indices = misreadings_on.entry(grid).or_default();
                for misreading in misreadings {
                    indices.push(board_goals.len());
                    board_goals.push(BoardGoal::Show {
                        subtask,
                        grid,
                        misreading,
                    });
                }
            }
        }
        let first_bound = board_goals.len();
        let mut seen = HashSet::new();
        let is_new = |bound: &Bound| seen.insert((bound.subtask, bound.words.clone()));
        board_goals.extend(bounds.into_iter().filter(is_new).map(BoardGoal::Reach));
        Goals {
            rules,
            generators,
            board_goals,
            first_bound,
            misreadings_on,
            extents: rules.subtasks.iter().map(Extent::of).collect(),
        }
    }

    /// Tells whether this is an extreme size of some subtask.
    pub fn is_extreme(&self, grid: Grid) -> bool {
        self.misreadings_on.contains_key(&grid)
    }

    /// Lists the indices of the subtasks that such a board is in.
    pub fn subtasks(&self, grid: Grid, profile: &Profile) -> Vec<usize> {
        let facts = profile.facts(grid);
        let admits = |&index: &usize| self.rules.subtasks[index].admit(&facts);
        (0..self.rules.subtasks.len()).filter(admits).collect()
    }

    pub fn classes(&self, grid: Grid, profile: &Profile) -> Vec<BoardClass> {
        classes_of(grid, profile, self.subtasks(grid, profile), &self.extents)
    }

    /// Finds the first subtask whose generator can make such a board.
    pub fn generator_for(&self, request: &Request) -> Option<usize> {
        let mut subtasks = self.subtasks(request.grid, &request.profile).into_iter();
        subtasks.find(|subtask| self.generators.contains(subtask))
    }

    /// Tells whether a board meets the board goal with this index.
    pub fn is_met(&self, goal: usize, position: &Position) -> bool {
        match &self.board_goals[goal] {
            BoardGoal::Reach(_) => self.is_reached(goal, position.board.grid(), &position.profile),
            BoardGoal::Show {
                subtask,
                grid,
                misreading,
            } => {
                *grid == position.board.grid()
                    && self.rules.subtasks[*subtask].contains(position)
                    && misreading.changes_answer(position)
            }
        }
    }

    fn is_reached(&self, goal: usize, grid: Grid, profile: &Profile) -> bool {
        let BoardGoal::Reach(bound) = &self.board_goals[goal] else {
            return false;
        };
        self.rules.subtasks[bound.subtask].admit(&profile.facts(grid))
            && (bound.is_reached)(grid, profile)
    }

    /// Works out what every board of this size and profile does, whatever its layout. `by_profile`
    /// is the result of `caught_by_profile`, which boards with one profile can share.
    pub fn evaluate_profile(
        &self,
        grid: Grid,
        profile: &Profile,
        by_profile: &MutantSet,
    ) -> Evaluation {
        let by_grid = |mutant: &Mutant| {
            mutant.needs_board() && !mutant.needs_layout() && mutant.may_fail_on(grid)
        };
        let bounds = self.first_bound..self.board_goals.len();
        let reached = bounds.filter(|&goal| self.is_reached(goal, grid, profile));
        Evaluation {
            classes: self.classes(grid, profile),
            catches: mutants_where(|index, mutant| by_profile[index] || by_grid(mutant)),
            board_goals: reached.collect(),
        }
    }

    /// Works out what one board does. `by_profile` is the result of `caught_by_profile`.
    pub fn evaluate(&self, position: &Position, by_profile: &MutantSet) -> Evaluation {
        let grid = position.board.grid();
        let mut result = self.evaluate_profile(grid, &position.profile, by_profile);
        let by_layout = |mutant: &Mutant| mutant.needs_layout() && mutant.fails_on(position);
        result.catches = mutants_where(|index, mutant| result.catches[index] || by_layout(mutant));
        result.board_goals.extend(self.misreadings_shown(position));
        result
    }

    /// Lists the board goals about misreadings that this board meets.
    pub fn misreadings_shown(&self, position: &Position) -> Vec<usize> {
        let of_this_size = self.misreadings_on.get(&position.board.grid());
        let mut shown = of_this_size.cloned().unwrap_or_default();
        shown.retain(|&goal| self.is_met(goal, position));
        shown
    }
}
