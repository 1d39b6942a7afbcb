//! A 2-chain can be declined. Any chain with two boxes to hand back seems to allow it. But a
//! 2-chain is opened in its middle, and then every edge of it completes a box.
//!
//! Smallest refutation: chains 2 3. It prints -1; the answer is 1.

#[path = "../board.rs"]
pub mod board;
use self::board::{Board, gain, in_best_order};

pub fn solve(board: &Board) -> i32 {
    in_best_order(&board.components(), |opened, rest| match opened.size {
        2 => (2 + rest).max(-2 - rest),
        _ => gain(opened, rest),
    })
}

pub fn main() {
    println!("{}", solve(&Board::read()));
}
