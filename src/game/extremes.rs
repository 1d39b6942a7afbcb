//! How far a subtask's boards can go: the most chains, the longest loop, the lowest answer and so on.

use super::{Conditions, FACTS, Grid, Position, constructions, grids};
use std::fmt;

/// The name under which the answer appears among a board's facts.
pub const ANSWER: &str = "answer";

/// The end of a range.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum End {
    Min,
    Max,
}

/// The least or the greatest value that one fact has on a subtask's boards.
#[derive(Clone)]
pub struct Extreme {
    /// This is one of `FACTS`, or `ANSWER`.
    pub fact: &'static str,
    pub end: End,
    pub value: i64,
    /// This board of the subtask has the value.
    pub position: Position,
}

impl Extreme {
    /// Tells whether a board goes this far. The caller checks that it is in the subtask.
    pub fn is_reached_by(&self, position: &Position) -> bool {
        let value = value_of(self.fact, position);
        match self.end {
            End::Min => value <= self.value,
            End::Max => value >= self.value,
        }
    }
}

impl fmt::Display for Extreme {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{} = {}", self.fact, self.value)
    }
}

const MEASURED: [(&str, End); 9] = [
    ("n", End::Max),
    ("m", End::Max),
    ("chains", End::Max),
    ("loops", End::Max),
    ("components", End::Max),
    ("longest_chain", End::Max),
    ("longest_loop", End::Max),
    (ANSWER, End::Min),
    (ANSWER, End::Max),
];

/// Lists the extremes of the boards that meet the conditions.
///
/// They are read off constructed boards. The constructions are extreme only where the conditions
/// restrict nothing but the size, or also ask for one or two components. For any other conditions
/// the list is empty.
pub fn extremes(conditions: &Conditions) -> Vec<Extreme> {
    if !are_constructions_extreme(conditions) {
        return Vec::new();
    }
    let mut positions: Vec<Position> = maximal_grids(conditions)
        .into_iter()
        .flat_map(constructed_positions)
        .collect();
    positions.retain(|position| conditions.contains(position));
    let extreme = |(fact, end)| {
        let value = |position: &&Position| value_of(fact, position);
        let position = match end {
            End::Min => positions.iter().min_by_key(value)?,
            End::Max => positions.iter().max_by_key(value)?,
        };
        Some(Extreme {
            fact,
            end,
            value: value(&position),
            position: position.clone(),
        })
    };
    MEASURED.into_iter().filter_map(extreme).collect()
}

fn value_of(fact: &str, position: &Position) -> i64 {
    match FACTS.iter().position(|&name| name == fact) {
        Some(index) => position.profile.facts(position.board.grid())[index] as i64,
        None => position.answer.into(),
    }
}

fn are_constructions_extreme(conditions: &Conditions) -> bool {
    let is_free = |fact: &&str| match *fact {
        "n" | "m" | "area" => true,
        "components" => matches!(conditions.range(fact), (..=2, ..=2 | usize::MAX)),
        _ => conditions.range(fact) == (0, usize::MAX),
    };
    FACTS.iter().all(is_free)
}

/// Lists the grids of at least 3 x 3 that can take neither another row nor another column.
fn maximal_grids(conditions: &Conditions) -> Vec<Grid> {
    let all = grids(conditions);
    let is_allowed = |rows, cols| all.binary_search(&Grid { rows, cols }).is_ok();
    let is_maximal = |&Grid { rows, cols }: &Grid| {
        rows.min(cols) >= 3 && !is_allowed(rows + 1, cols) && !is_allowed(rows, cols + 1)
    };
    all.iter().copied().filter(is_maximal).collect()
}

fn constructed_positions(grid: Grid) -> [Position; 9] {
    let boards = [
        constructions::longest_chain(grid),
        constructions::longest_loop(grid),
        constructions::shortest_chain(grid),
        constructions::split_chain(grid, 1),
        constructions::split_chain(grid, 3),
        constructions::longest_loop_beside_a_chain(grid),
        constructions::four_loops(grid, 2),
        constructions::most_loops(grid),
        constructions::most_components(grid),
    ];
    boards.map(Position::new)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::game::for_each_board;

    fn conditions(words: &str) -> Conditions {
        Conditions::parse(&Vec::from_iter(words.split(' '))).unwrap()
    }

    fn values(words: &str) -> Vec<i64> {
        let all = extremes(&conditions(words));
        all.iter().map(|extreme| extreme.value).collect()
    }

    #[test]
    fn the_five_subtasks_have_their_known_extremes() {
        for (condition, expected) in [
            ("components=1", [20, 20, 1, 1, 1, 400, 400, -400, -1]),
            ("area=..12", [4, 4, 7, 2, 7, 12, 12, -12, 10]),
            ("components=2", [20, 20, 2, 2, 2, 399, 398, -396, 398]),
            ("n=..7 m=..7", [7, 7, 14, 9, 18, 49, 48, -49, 47]),
            ("n=3..", [20, 20, 40, 100, 121, 400, 400, -400, 398]),
        ] {
            assert_eq!(values(&format!("n=3..20 m=3..20 {condition}")), expected);
        }
    }

    #[test]
    fn no_small_board_goes_beyond_an_extreme() {
        for (rows, cols) in [(3, 3), (3, 4)] {
            let subtasks = ["0..", "1", "2"].map(|count| {
                let conditions = conditions(&format!("n={rows} m={cols} components={count}"));
                (extremes(&conditions), conditions)
            });
            for_each_board(Grid { rows, cols }, &mut |board| {
                let position = Position::new(board);
                for (all, conditions) in &subtasks {
                    assert_eq!(all.len(), MEASURED.len());
                    for extreme in all {
                        if conditions.contains(&position) && extreme.is_reached_by(&position) {
                            assert_eq!(value_of(extreme.fact, &position), extreme.value);
                        }
                    }
                }
            });
        }
    }

    #[test]
    fn nothing_is_claimed_for_conditions_that_the_constructions_do_not_fit() {
        for condition in ["components=..10", "loops=0", "n=2"] {
            assert_eq!(values(&format!("n=..9 m=..9 {condition}")), [0; 0]);
        }
    }
}
