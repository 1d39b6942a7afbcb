//! What a plan must do, and what it does well to do.
//!
//! It must catch each (mutant, subtask) pair, show each misreading at each extreme size, and reach
//! each bound. Beyond that it is worth catching a mutant again, and on each kind of board. That is
//! what catches the mistakes that are only near to a mutant, or that lie in code for one kind.

use super::bits::Bits;
use crate::strength::coverage;
use dots_and_boxes::game::{Conditions, Grid, Position, Profile, Rules, value};
use dots_and_boxes::generators::Request;
use dots_and_boxes::mutants::{Misreading, Mutant};
use std::collections::HashMap;
use std::ops::RangeInclusive;

/// What a catch is worth on the boards of one subtask alone, where only the general code runs. A
/// mistake there that no test catches scores full marks.
const GENERAL: u32 = 300;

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
    /// A mistake that none of these shows scores full marks.
    All,
    Subtask(usize),
    /// The boards of just these subtasks. Code that a solution has for one subtask runs on all of
    /// them or on none.
    Exactly(Vec<usize>),
    /// With more components than code for one or two would take.
    Several(usize),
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
    pub fn worth(&self, mutant: &Mutant) -> [u32; 5] {
        let worth = match (self, mutant.needs_board()) {
            (Group::All, _) => [1500, 100, 20, 0, 0],
            (Group::Subtask(_), false) => [1000, 50, 14, 5, 2],
            (Group::Subtask(_), true) => [1000, 90, 24, 10, 4],
            (Group::Exactly(subtasks), _) => {
                let first = (GENERAL / subtasks.len().max(1).pow(2) as u32).max(30);
                [first, first / 4, first / 12, 0, 0]
            }
            (Group::Several(_), _) => [60, 10, 0, 0, 0],
            (Group::Crowded(_), _) => [20, 6, 2, 0, 0],
            (Group::Threes(..) | Group::Short(..), false) => [6, 1, 0, 0, 0],
            (Group::Threes(..) | Group::Short(..), true) => [0; 5],
            (_, true) => [16, 4, 0, 0, 0],
            (_, false) => [0; 5],
        };
        worth.map(|it| it * mutant.rank.weight())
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

impl Merit {
    /// What both do.
    pub fn shared_with(mut self, other: Merit) -> Merit {
        self.groups.retain(|group| other.groups.contains(group));
        self.duties.retain(|duty| other.duties.contains(duty));
        self.catches.keep_only(&other.catches);
        self
    }
}

pub struct Goals<'a> {
    pub rules: &'a Rules,
    /// The indices of the subtasks that have a generator.
    generators: &'a [usize],
    pub duties: Vec<Duty>,
    parts_on: HashMap<Grid, Vec<usize>>,
    first_bound: usize,
    extents: Vec<Extent>,
}

/// The most that a subtask allows, and how many components make a board of it crowded.
#[derive(Clone, Copy)]
struct Extent {
    rows: usize,
    cols: usize,
    area: usize,
    many: usize,
}

impl Extent {
    fn of(conditions: &Conditions) -> Extent {
        let [rows, cols, area, count] =
            ["n", "m", "area", "components"].map(|fact| conditions.range(fact).1);
        let area = area.min(rows.saturating_mul(cols));
        let many = count.min(area.isqrt() + 1);
        Extent {
            rows,
            cols,
            area,
            many,
        }
    }
}

impl<'a> Goals<'a> {
    pub fn new(rules: &'a Rules, generators: &'a [usize], bounds: Vec<Bound>) -> Goals<'a> {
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
            generators,
            duties,
            parts_on,
            first_bound,
            extents: rules.subtasks.iter().map(Extent::of).collect(),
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

    /// The subtask whose generator can make such a board.
    pub fn generator(&self, request: &Request) -> Option<usize> {
        let mut subtasks = self.subtasks(request.grid, &request.profile).into_iter();
        subtasks.find(|subtask| self.generators.contains(subtask))
    }

    pub fn does(&self, duty: usize, position: &Position) -> bool {
        let grid = position.board.grid();
        match &self.duties[duty] {
            Duty::Reach(bound) => self.reaches(bound, grid, &position.profile, position.answer),
            Duty::Part(subtask, size, part) => {
                *size == grid
                    && self.rules.subtasks[*subtask].admit(&position.profile.facts(grid))
                    && part.changes_answer(position)
            }
        }
    }

    fn reaches(&self, bound: &Bound, grid: Grid, profile: &Profile, answer: i32) -> bool {
        let facts = profile.facts(grid);
        self.rules.subtasks[bound.subtask].admit(&facts)
            && bound.conditions.admit(&facts)
            && bound.answer.contains(&answer.into())
    }

    /// What every board of this size and profile does. `by_profile` is what `caught_by` gives.
    pub fn sure_merit(&self, grid: Grid, profile: &Profile, by_profile: &Bits) -> Merit {
        let by_grid = |it: &Mutant| it.needs_board() && !it.needs_layout() && it.may_fail_on(grid);
        let answer = value(profile.chains(), profile.loops());
        let is_reached = |&index: &usize| match &self.duties[index] {
            Duty::Reach(bound) => self.reaches(bound, grid, profile, answer),
            Duty::Part(..) => false,
        };
        Merit {
            duties: (self.first_bound..self.duties.len())
                .filter(is_reached)
                .collect(),
            catches: Bits::of(|index, mutant| by_profile.has(index) || by_grid(mutant)),
            groups: self.groups(grid, profile),
        }
    }

    pub fn merit(&self, position: &Position, by_profile: &Bits) -> Merit {
        let grid = position.board.grid();
        let mut merit = self.sure_merit(grid, &position.profile, by_profile);
        let by_layout = |mutant: &Mutant| mutant.needs_layout() && mutant.fails_on(position);
        merit.catches = Bits::of(|index, mutant| merit.catches.has(index) || by_layout(mutant));
        let parts = self.parts_on.get(&grid).into_iter().flatten();
        merit
            .duties
            .extend(parts.filter(|&&it| self.does(it, position)));
        merit
    }

    pub fn groups(&self, grid: Grid, profile: &Profile) -> Vec<Group> {
        let (mut groups, subtasks) = (vec![Group::All], self.subtasks(grid, profile));
        for &subtask in &subtasks {
            let Extent {
                rows,
                cols,
                area,
                many,
            } = self.extents[subtask];
            let is_crowded = 2 * profile.boxes() > area && profile.count() >= many;
            let all = [
                (true, Group::Subtask(subtask)),
                (profile.count() > 2, Group::Several(subtask)),
                (is_crowded, Group::Crowded(subtask)),
                (grid.rows > grid.cols, Group::Tall(subtask)),
                (grid.rows < grid.cols, Group::Wide(subtask)),
                (grid.rows == rows, Group::MostRows(subtask)),
                (grid.cols == cols, Group::MostColumns(subtask)),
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
