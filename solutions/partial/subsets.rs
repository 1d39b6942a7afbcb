//! Subtasks 1 to 4: a DP over subsets of the components, which tries every opening.

#[path = "../board.rs"]
pub mod board;
use self::board::{Board, Component, gain};

/// With more components than this the table is left out, and the search never ends. So it fails by
/// time on every machine, and never by memory.
const TABLE_COMPONENTS: usize = 20;

fn value(all: &[Component], left: u128, table: &mut [Option<i16>]) -> i32 {
    if let Some(&Some(known)) = table.get(left as usize) {
        return i32::from(known);
    }
    let best = (0..all.len())
        .filter(|&i| left >> i & 1 == 1)
        .map(|i| -gain(all[i], value(all, left ^ 1 << i, table)))
        .max()
        .unwrap_or(0);
    if let Some(slot) = table.get_mut(left as usize) {
        *slot = Some(best as i16);
    }
    best
}

pub fn solve(board: &Board) -> i32 {
    let all = board.components();
    let mut table = vec![
        None;
        if all.len() <= TABLE_COMPONENTS {
            1 << all.len()
        } else {
            0
        }
    ];
    value(&all, (1 << all.len()) - 1, &mut table)
}

pub fn main() {
    println!("{}", solve(&Board::read()));
}
