//! A finished box is a 1-chain. A flood fill from every box finds it as a component of size 1. But
//! it was scored before, and offers no move.
//!
//! Smallest refutation: no components. It prints -1; the answer is 0.

#[path = "../board.rs"]
pub mod board;
use self::board::{Board, Component, gain, in_best_order};

pub fn solve(board: &Board) -> i32 {
    let mut components = board.components();
    for _ in (0..board.rows * board.cols).filter(|&at| board.is_finished(at)) {
        components.push(Component {
            size: 1,
            is_loop: false,
            touches_border: false,
        });
    }
    in_best_order(&components, gain)
}

pub fn main() {
    println!("{}", solve(&Board::read()));
}
