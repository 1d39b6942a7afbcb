//! The controlled value alone. It is a known formula for these endgames, so print it. But it is
//! only sure to be the margin when it is at least 2.
//!
//! Smallest refutation: chains 3 3, loops 4. It prints 0; the answer is -2.

#[path = "../board.rs"]
pub mod board;
use self::board::{Board, profile};

pub fn solve(board: &Board) -> i32 {
    let (chains, loops) = profile(&board.components());
    let short = chains.iter().filter(|c| c.size <= 2).count();
    let bonus = match (chains[short..].last(), loops.is_empty()) {
        (None, true) => 0,
        (None, false) => 8,
        (Some(longest), false) if longest.size == 3 => 6,
        _ => 4,
    };
    let from_chains: i32 = chains[short..].iter().map(|c| c.size - 4).sum();
    let from_loops: i32 = loops.iter().map(|l| l.size - 8).sum();
    let value = -(from_chains + from_loops + bonus);
    let last_first = chains[..short].iter().rev();
    last_first.fold(value, |rest, c| -(c.size + rest))
}

pub fn main() {
    println!("{}", solve(&Board::read()));
}
