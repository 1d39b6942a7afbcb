//! The classes of boards, and the weight of catching a mutant on a board of each class.
//!
//! A mutant that is caught several times, and on several classes of board, stands in for mistakes
//! that are only similar to it, or that lie in code for just one class.

use dots_and_boxes::game::{Conditions, Grid, Profile};
use dots_and_boxes::mutants::Mutant;

/// The weights of the first, the second and the further catches of one mutant.
pub type Weights = [u32; 5];

/// This is the weight of a catch on a board that is in only one subtask. Only a solution's general
/// code runs there, and a mistake in that code which no test catches scores full marks.
const GENERAL: u32 = 300;

/// A class of boards among which catches are counted. Subtasks are given by their indices.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum BoardClass {
    /// Every board is in this class. A mistake that none of them shows scores full marks.
    All,
    Subtask(usize),
    /// The board is in exactly these subtasks. Code that a solution has for one subtask runs on all
    /// such boards or on none.
    Exactly(Vec<usize>),
    /// The board has more than two components.
    Several(usize),
    /// The board has many components, which fill more than half of the subtask's largest board.
    Crowded(usize),
    /// The board is crowded and is in only one subtask. Heuristic searches go wrong only there.
    LargeAndGeneral,
    /// The board is in exactly these subtasks, and has several components, of which none, one or
    /// more are 3-chains. The theory of the game branches on that number.
    ThreeChains(Vec<usize>, usize),
    /// The board is in exactly these subtasks, and has several components. It has no 1- or 2-chain,
    /// or the number of those has this parity.
    ShortChains(Vec<usize>, Option<usize>),
    Tall(usize),
    Wide(usize),
    MostRows(usize),
    MostColumns(usize),
}

impl BoardClass {
    pub fn weights(&self, mutant: &Mutant) -> Weights {
        use BoardClass::*;
        let weights = match (self, mutant.needs_board()) {
            (All, _) => [3000, 200, 40, 0, 0],
            (Subtask(_), false) => [1000, 50, 14, 5, 2],
            (Subtask(_), true) => [1000, 90, 24, 10, 4],
            (Exactly(subtasks), _) => {
                let first = (GENERAL / subtasks.len().max(1).pow(2) as u32).max(30);
                [first, first / 4, first / 12, 0, 0]
            }
            (Several(_), _) => [60, 10, 0, 0, 0],
            (Crowded(_), _) => [20, 6, 2, 0, 0],
            (LargeAndGeneral, false) => [150, 80, 50, 30, 20],
            (LargeAndGeneral, true) => [0; 5],
            (ThreeChains(..) | ShortChains(..), false) => [6, 1, 0, 0, 0],
            (ThreeChains(..) | ShortChains(..), true) => [0; 5],
            (Tall(_) | Wide(_) | MostRows(_) | MostColumns(_), false) => [0; 5],
            (Tall(_) | Wide(_) | MostRows(_) | MostColumns(_), true) => [16, 4, 0, 0, 0],
        };
        weights.map(|weight| weight * mutant.rank.weight())
    }
}

/// The most that a subtask allows of each quantity.
#[derive(Clone, Copy)]
pub struct Extent {
    rows: usize,
    cols: usize,
    boxes: usize,
    components: usize,
}

impl Extent {
    pub fn of(conditions: &Conditions) -> Extent {
        let [rows, cols, area, components] =
            ["n", "m", "area", "components"].map(|fact| conditions.range(fact).1);
        Extent {
            rows,
            cols,
            boxes: area.min(rows.saturating_mul(cols)),
            components,
        }
    }

    fn is_crowded_by(&self, profile: &Profile) -> bool {
        let many = self.components.min(self.boxes.isqrt() + 1);
        2 * profile.boxes() > self.boxes && profile.count() >= many
    }
}

/// Lists the classes of a board that is in these `subtasks`. `extents` has one entry for each
/// subtask of the package.
pub fn classes_of(
    grid: Grid,
    profile: &Profile,
    subtasks: Vec<usize>,
    extents: &[Extent],
) -> Vec<BoardClass> {
    use BoardClass::*;
    let mut classes = vec![All];
    for &subtask in &subtasks {
        let extent = extents[subtask];
        let is_crowded = extent.is_crowded_by(profile);
        let tests = [
            (true, Subtask(subtask)),
            (profile.count() > 2, Several(subtask)),
            (is_crowded, Crowded(subtask)),
            (is_crowded && subtasks.len() == 1, LargeAndGeneral),
            (grid.rows > grid.cols, Tall(subtask)),
            (grid.rows < grid.cols, Wide(subtask)),
            (grid.rows == extent.rows, MostRows(subtask)),
            (grid.cols == extent.cols, MostColumns(subtask)),
        ];
        let passed = tests.into_iter().filter(|(passes, _)| *passes);
        classes.extend(passed.map(|(_, class)| class));
    }
    if profile.count() > 2 {
        let shorter_than = |size| profile.chains().partition_point(|&other| other < size);
        let (short, threes) = (shorter_than(3), shorter_than(4) - shorter_than(3));
        classes.push(ThreeChains(subtasks.clone(), threes.min(2)));
        classes.push(ShortChains(
            subtasks.clone(),
            (short > 0).then_some(short % 2),
        ));
    }
    classes.push(Exactly(subtasks));
    classes
}
