//! One sorted list. Smallest first is right among chains and among loops, so sort them together.
//! But size does not say which kind to open.
//!
//! Smallest refutation: chains 3, loops 4. It prints -3; the answer is -1.

#[path = "../board.rs"]
pub mod board;
use self::board::{Board, gain, in_order};

pub fn solve(board: &Board) -> i32 {
    let mut order = board.components();
    order.sort_by_key(|c| (c.size, !c.is_loop));
    in_order(&order, gain)
}

pub fn main() {
    println!("{}", solve(&Board::read()));
}
