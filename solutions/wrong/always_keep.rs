//! Always keep control. Control wins games, so keep it up to the last component. But it has a
//! price, and what remains may be worth less.
//!
//! Smallest refutation: chains 3, loops 4. It prints 1; the answer is -1.

#[path = "../board.rs"]
pub mod board;
use self::board::{Board, profile};

pub fn solve(board: &Board) -> i32 {
    let (chains, loops) = profile(&board.components());
    let (short, long) = chains.split_at(chains.iter().filter(|c| c.size <= 2).count());
    let price = |is_loop| if is_loop { 8 } else { 4 };
    let controlled = long.iter().chain(&loops);
    let kept: i32 = controlled.map(|c| c.size - price(c.is_loop)).sum();
    // Nothing is handed back in the last component, so the opener saves a chain for last.
    let refund = long.last().or(loops.last()).map_or(0, |c| price(c.is_loop));
    let last_first = short.iter().rev();
    last_first.fold(-(kept + refund), |rest, c| -(c.size + rest))
}

pub fn main() {
    println!("{}", solve(&Board::read()));
}
