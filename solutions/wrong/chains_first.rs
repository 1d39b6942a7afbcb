//! Chains before loops. Chains are the smaller gifts, so open all of them first. But an early loop
//! makes control dearer for the other player.
//!
//! Smallest refutation: chains 3, loops 4. It prints -3; the answer is -1.

#[path = "../board.rs"]
pub mod board;
use self::board::{Board, gain, in_order, profile};

pub fn solve(board: &Board) -> i32 {
    let (chains, loops) = profile(&board.components());
    in_order(&[chains, loops].concat(), gain)
}

pub fn main() {
    println!("{}", solve(&Board::read()));
}
