//! Keep the sizes in a set. A sorted set hands out the smallest component for free. But it also
//! drops every repeated size.
//!
//! Smallest refutation: chains 1 1. It prints -1; the answer is 0.

#[path = "../board.rs"]
pub mod board;
use self::board::{Board, gain, in_best_order};

pub fn solve(board: &Board) -> i32 {
    let mut components = board.components();
    components.sort_by_key(|c| (c.is_loop, c.size));
    components.dedup_by_key(|c| (c.is_loop, c.size));
    in_best_order(&components, gain)
}

pub fn main() {
    println!("{}", solve(&Board::read()));
}
