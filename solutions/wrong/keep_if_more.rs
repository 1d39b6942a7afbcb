//! Keep control while enough boxes remain. If the rest holds more boxes than control costs, paying
//! seems safe. But the rest has its own prices to pay.
//!
//! Smallest refutation: chains 1, loops 4 4. It prints 7; the answer is -1.

#[path = "../board.rs"]
pub mod board;
use self::board::{Board, Component, profile};

pub fn solve(board: &Board) -> i32 {
    let (chains, loops) = profile(&board.components());
    let mut value = vec![vec![0; loops.len() + 1]; chains.len() + 1];
    for i in (0..=chains.len()).rev() {
        for j in (0..=loops.len()).rev() {
            let left: i32 = chains[i..].iter().chain(&loops[j..]).map(|c| c.size).sum();
            let open = |c: &Component, rest: i32| {
                let back = if c.is_loop { 4 } else { 2 };
                let keep = c.size > 2 && left - c.size > back;
                if keep {
                    rest + 2 * back - c.size
                } else {
                    -c.size - rest
                }
            };
            let by_chain = chains.get(i).map(|c| open(c, value[i + 1][j]));
            let by_loop = loops.get(j).map(|l| open(l, value[i][j + 1]));
            value[i][j] = by_chain.max(by_loop).unwrap_or(0);
        }
    }
    value[0][0]
}

pub fn main() {
    println!("{}", solve(&Board::read()));
}
