//! Loops before chains. Control costs most in a loop, so once the 1- and 2-chains are gone, open
//! the loops first. But a 3-chain is sometimes the cheaper way to pass the turn.
//!
//! Smallest refutation: chains 3 3, loops 6. It prints -4; the answer is -2.

#[path = "../board.rs"]
pub mod board;
use self::board::{Board, gain, in_order};

pub fn solve(board: &Board) -> i32 {
    let mut order = board.components();
    order.sort_by_key(|c| (c.size > 2, !c.is_loop, c.size));
    in_order(&order, gain)
}

pub fn main() {
    println!("{}", solve(&Board::read()));
}
