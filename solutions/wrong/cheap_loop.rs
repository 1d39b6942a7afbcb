//! A loop costs what a chain costs. Keeping control means handing back two boxes, so do that
//! everywhere. But an opened loop has two loose ends, and four boxes must go back.
//!
//! Smallest refutation: chains 3, loops 4. It prints -3; the answer is -1.

#[path = "../board.rs"]
pub mod board;
use self::board::{Board, Component, gain, in_best_order};

pub fn solve(board: &Board) -> i32 {
    in_best_order(&board.components(), |opened, rest| {
        gain(
            Component {
                is_loop: false,
                ..opened
            },
            rest,
        )
    })
}

pub fn main() {
    println!("{}", solve(&Board::read()));
}
