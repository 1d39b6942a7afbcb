//! A loop on the border is a chain. Chains reach the border, so whatever reaches the border must be
//! one. But a loop can run along it behind drawn edges.
//!
//! Smallest refutation: chains 3, loops 4. It prints -3; the answer is -1.

#[path = "../board.rs"]
pub mod board;
use self::board::{Board, gain, in_best_order};

pub fn solve(board: &Board) -> i32 {
    let mut components = board.components();
    for component in &mut components {
        component.is_loop = !component.touches_border;
    }
    in_best_order(&components, gain)
}

pub fn main() {
    println!("{}", solve(&Board::read()));
}
