//! Subtasks 1 and 3, by cases: Anna opens one of two components, and Tamta either takes all of it
//! and opens the other, or hands a few boxes back and is given the other.

#[path = "../board.rs"]
pub mod board;
use self::board::{Board, Component};

fn after_opening(first: Component, second: Component) -> i32 {
    let take_all = first.size - second.size;
    let tamta = if first.is_loop {
        take_all.max(first.size - 8 + second.size)
    } else if first.size >= 3 {
        take_all.max(first.size - 4 + second.size)
    } else {
        take_all
    };
    -tamta
}

pub fn solve(board: &Board) -> i32 {
    match board.components()[..] {
        [] => 0,
        [only] => -only.size,
        [a, b, ..] => after_opening(a, b).max(after_opening(b, a)),
    }
}

pub fn main() {
    println!("{}", solve(&Board::read()));
}
