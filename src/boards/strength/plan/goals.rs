//! What a plan must do, and what it does well to do.
//!
//! It must catch each (mutant, subtask) pair, show each misreading at each extreme size, and reach
//! each bound. Beyond that it is worth catching a mutant again, and on each kind of board. That is
//! what catches the mistakes that are only near to a mutant, or that lie in code for one kind.

use super::bits::Bits;
use crate::boards::strength::coverage;
use dots_and_boxes::game::mutants::{self, Misreading};
use dots_and_boxes::game::{Conditions, Grid, Position, Profile, Rules, value};
use std::collections::HashMap;
use std::ops::RangeInclusive;

/// Something that a test of a subtask must reach.
pub struct Bound {
    pub subtask: usize,
    pub conditions: Conditions,
    pub answer: RangeInclusive<i64>,
    pub words: String,
}

/// Boards among which catches are counted. Subtasks are given by index.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Group {
    Subtask(usize),
    /// The boards of just these subtasks. Code that a solution has for one subtask runs on all of
    /// them or on none.
    Exactly(Vec<usize>),
    /// More than half of the largest board is unfinished, in many components if it may be.
    Crowded(usize),
    /// Of just these subtasks, with several components and no, one or more 3-chains. The theory
    /// branches on that.
    Threes(Vec<usize>, usize),
    /// Likewise with no short chain, or with an even or an odd number.
    Short(Vec<usize>, Option<usize>),
    Tall(usize),
    Wide(usize),
    MostRows(usize),
    MostColumns(usize),
}

impl Group {
    /// What the first, second and further catches of a mutant are worth, beyond what is required.
    pub fn worth(&self, needs_board: bool) -> [u32; 5] {
        match (self, needs_board) {
            (Group::Subtask(_), false) => [0, 40, 14, 5, 2],
            (Group::Subtask(_), true) => [0, 60, 24, 10, 4],
            (Group::Exactly(_), _) => [30, 9, 3, 0, 0],
            (Group::Crowded(_), _) => [20, 6, 2, 0, 0],
            (Group::Threes(..) | Group::Short(..), false) => [6, 1, 0, 0, 0],
            (Group::Threes(..) | Group::Short(..), true) => [0; 5],
            (_, true) => [16, 4, 0, 0, 0],
            (_, false) => [0; 5],
        }
    }
}

/// A requirement that is no mutant.
pub enum Duty {
    Part(usize, Grid, Misreading),
    Reach(Bound),
}

/// What one board does.
#[derive(Clone)]
pub struct Merit {
    pub groups: Vec<Group>,
    pub catches: Bits,
    /// Indices of `Goals::duties`.
    pub duties: Vec<usize>,
}

pub struct Goals<'a> {
    pub rules: &'a Rules,
    pub duties: Vec<Duty>,
    parts_on: HashMap<Grid, Vec<usize>>,
    first_bound: usize,
}

impl<'a> Goals<'a> {
    pub fn new(rules: &'a Rules, bounds: Vec<Bound>) -> Goals<'a> {
        let (mut duties, mut parts_on) = (Vec::new(), HashMap::<_, Vec<_>>::new());
        for (subtask, conditions) in rules.subtasks.iter().enumerate() {
            for (grid, parts) in coverage::required(conditions) {
                let indices = duties.len()..duties.len() + parts.len();
                parts_on.entry(grid).or_default().extend(indices);
                duties.extend(
                    parts
                        .into_iter()
                        .map(|part| Duty::Part(subtask, grid, part)),
                );
            }
        }
        let first_bound = duties.len();
        duties.extend(bounds.into_iter().map(Duty::Reach));
        Goals {
            rules,
            duties,
            parts_on,
            first_bound,
        }
    }

    pub fn is_extreme(&self, grid: Grid) -> bool {
        self.parts_on.contains_key(&grid)
    }

    pub fn subtasks(&self, grid: Grid, profile: &Profile) -> Vec<usize> {
        let facts = profile.facts(grid);
        let admits = |&index: &usize| self.rules.subtasks[index].admit(&facts);
        (0..self.rules.subtasks.len()).filter(admits).collect()
    }

    /// What every board of this size and profile does. `by_profile` is what `caught_by` gives.
    pub fn sure_merit(&self, grid: Grid, profile: &Profile, by_profile: &Bits) -> Merit {
        let by_grid =
            |it: &mutants::Mutant| it.needs_board() && !it.needs_layout() && it.may_fail_on(grid);
        let subtasks = self.subtasks(grid, profile);
        let (facts, answer) = (
            profile.facts(grid),
            value(profile.chains(), profile.loops()),
        );
        let is_reached = |&index: &usize| match &self.duties[index] {
            Duty::Reach(bound) => {
                subtasks.contains(&bound.subtask)
                    && bound.conditions.admit(&facts)
                    && bound.answer.contains(&answer.into())
            }
            Duty::Part(..) => false,
        };
        Merit {
            duties: (self.first_bound..self.duties.len())
                .filter(is_reached)
                .collect(),
            catches: Bits::of(|index, mutant| by_profile.has(index) || by_grid(mutant)),
            groups: self.groups(grid, profile, subtasks),
        }
    }

    pub fn merit(&self, position: &Position, by_profile: &Bits) -> Merit {
        let grid = position.board.grid();
        let mut merit = self.sure_merit(grid, &position.profile, by_profile);
        let by_layout =
            |mutant: &mutants::Mutant| mutant.needs_layout() && mutant.fails_on(position);
        merit.catches = Bits::of(|index, mutant| merit.catches.has(index) || by_layout(mutant));
        for &index in self.parts_on.get(&grid).into_iter().flatten() {
            if let Duty::Part(subtask, _, part) = self.duties[index]
                && merit.groups.contains(&Group::Subtask(subtask))
                && part.changes_answer(position)
            {
                merit.duties.push(index);
            }
        }
        merit
    }

    fn groups(&self, grid: Grid, profile: &Profile, subtasks: Vec<usize>) -> Vec<Group> {
        let mut groups = Vec::new();
        for &subtask in &subtasks {
            let most = |fact| self.rules.subtasks[subtask].range(fact).1;
            let area = most("area").min(most("n").saturating_mul(most("m")));
            let many = most("components").min(area.isqrt() + 1);
            let is_crowded = 2 * profile.boxes() > area && profile.count() >= many;
            let all = [
                (true, Group::Subtask(subtask)),
                (is_crowded, Group::Crowded(subtask)),
                (grid.rows > grid.cols, Group::Tall(subtask)),
                (grid.rows < grid.cols, Group::Wide(subtask)),
                (grid.rows == most("n"), Group::MostRows(subtask)),
                (grid.cols == most("m"), Group::MostColumns(subtask)),
            ];
            groups.extend(
                all.into_iter()
                    .filter_map(|(holds, group)| holds.then_some(group)),
            );
        }
        if profile.count() > 2 {
            let below = |size| profile.chains().partition_point(|&other| other < size);
            groups.push(Group::Threes(
                subtasks.clone(),
                (below(4) - below(3)).min(2),
            ));
            groups.push(Group::Short(
                subtasks.clone(),
                (below(3) > 0).then_some(below(3) % 2),
            ));
        }
        groups.push(Group::Exactly(subtasks));
        groups
    }
}

/// The mutants that fail on every board with this profile.
pub fn caught_by(profile: &Profile) -> Bits {
    let answer = value(profile.chains(), profile.loops());
    Bits::of(|_, mutant| mutant.fails_on_profile(profile, answer))
}
