//! Measures whether every part of the board matters to some test.
//!
//! At each extreme size of a subtask, misreading any one row, column, side or corner must change
//! the answer of a test.

use super::pools::extreme_grids;
use dots_and_boxes::game::{Conditions, Grid, Position, Rules};
use dots_and_boxes::mutants::{Misreading, misreadings};
use serde::{Deserialize, Serialize};

/// How many misreadings the tests of one subtask expose at one board size.
#[derive(Clone, Serialize, Deserialize)]
pub struct Coverage {
    pub subtask: usize,
    pub n: usize,
    pub m: usize,
    /// This counts the subtask's tests of this size.
    pub tests: usize,
    pub parts: usize,
    pub covered: usize,
    /// These name the parts whose misreading changes no answer.
    pub uncovered: Vec<String>,
}

/// Lists each extreme size with the misreadings that must show there.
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
            let belongs = |test: &&Position| test.board.grid() == grid && conditions.contains(test);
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

#[test]
fn coverage_names_the_parts_that_no_answer_depends_on() {
    let limits = crate::boards::testing::conditions("n=3 m=3 components=1");
    let rules = Rules {
        subtasks: vec![limits.clone()],
        limits,
    };
    // One chain runs straight along the top row, and the other down the right column.
    let along = "3 3 111 111 111 111 0000 1111 1111";
    let down = "3 3 110 110 110 110 1111 1111 1111";
    let [along, down] = [along, down].map(|text| Position::new(text.parse().unwrap()));
    let sizes = measure(&rules, &[along, down]);
    assert_eq!((sizes.len(), sizes[0].parts, sizes[0].covered), (1, 24, 19));
    let uncovered = [
        "the vertical edges of row 1",
        "the vertical edges of row 2",
        "the horizontal edges of column 0",
        "the horizontal edges of column 1",
        "the bottom left box",
    ];
    assert_eq!(sizes[0].uncovered, uncovered);
}
