//! Subtasks 1 to 4: the reference's recursion without its table. It is right, but it plays through
//! every way to interleave the chains with the loops.

#[path = "../board.rs"]
pub mod board;
use self::board::{Board, Component, gain, profile};

/// Gives the opener's margin when these sorted chains and loops are left.
fn value(chains: &[Component], loops: &[Component]) -> i32 {
    let open_chain = chains
        .first()
        .map(|&c| -gain(c, value(&chains[1..], loops)));
    let open_loop = loops.first().map(|&l| -gain(l, value(chains, &loops[1..])));
    open_chain.max(open_loop).unwrap_or(0)
}

pub fn solve(board: &Board) -> i32 {
    let (chains, loops) = profile(&board.components());
    value(&chains, &loops)
}

pub fn main() {
    println!("{}", solve(&Board::read()));
}
