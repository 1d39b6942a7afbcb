//! Coverage by rule: at each extreme size of a subtask, misreading any one row, column, side or
//! corner must change the answer of some test.

use super::pools::extreme_grids;
use dots_and_boxes::game::{Conditions, Grid, Position, Rules};
use dots_and_boxes::mutants::{Misreading, misreadings};
use serde::{Deserialize, Serialize};

/// Of one subtask at one size.
#[derive(Clone, Serialize, Deserialize)]
pub struct Coverage {
    pub subtask: usize,
    pub n: usize,
    pub m: usize,
    /// The subtask's tests of this size.
    pub tests: usize,
    pub parts: usize,
    pub covered: usize,
    /// In words.
    pub uncovered: Vec<String>,
}

/// Each extreme size, with the misreadings that must show there.
pub fn required(conditions: &Conditions) -> Vec<(Grid, Vec<Misreading>)> {
    let most = conditions.range("components").1;
    let grids = extreme_grids(conditions).into_iter().filter(|_| most > 0);
    grids
        .map(|grid| (grid, misreadings(grid, most > 1)))
        .collect()
}

pub fn measure(rules: &Rules, tests: &[Position]) -> Vec<Coverage> {
    let mut all = Vec::new();
    for (conditions, subtask) in rules.subtasks.iter().zip(1..) {
        for (grid, parts) in required(conditions) {
            let belongs = |test: &&Position| {
                test.board.grid() == grid && conditions.admit(&test.profile.facts(grid))
            };
            let tests: Vec<&Position> = tests.iter().filter(belongs).collect();
            let is_missed =
                |part: &&Misreading| !tests.iter().any(|test| part.changes_answer(test));
            let uncovered = parts.iter().filter(is_missed).map(Misreading::to_string);
            let uncovered: Vec<String> = uncovered.collect();
            all.push(Coverage {
                subtask,
                n: grid.rows,
                m: grid.cols,
                tests: tests.len(),
                parts: parts.len(),
                covered: parts.len() - uncovered.len(),
                uncovered,
            });
        }
    }
    all
}
