//! Subtasks 1 to 4: a DP over subsets of the components, which tries every opening.

#[path = "../board.rs"]
pub mod board;
use self::board::{Board, Component, gain};

/// With more components than this the table is left out, and the search never ends. So it fails by
/// time on every machine, and never by memory.
const TABLE_COMPONENTS: usize = 20;

/// Gives the opener's margin. `key` has a bit for each component that is gone.
fn value(all: &[Component], is_gone: &mut [bool], key: usize, table: &mut [Option<i32>]) -> i32 {
    if let Some(&Some(known)) = table.get(key) {
        return known;
    }
    let mut best = None;
    for i in 0..all.len() {
        if !is_gone[i] {
            is_gone[i] = true;
            let rest = value(all, is_gone, key | 1 << i.min(TABLE_COMPONENTS), table);
            is_gone[i] = false;
            best = best.max(Some(-gain(all[i], rest)));
        }
    }
    let value = best.unwrap_or(0);
    if let Some(slot) = table.get_mut(key) {
        *slot = Some(value);
    }
    value
}

pub fn solve(board: &Board) -> i32 {
    let all = board.components();
    let has_table = all.len() <= TABLE_COMPONENTS;
    let mut table = vec![None; if has_table { 1 << all.len() } else { 0 }];
    value(&all, &mut vec![false; all.len()], 0, &mut table)
}

pub fn main() {
    println!("{}", solve(&Board::read()));
}
