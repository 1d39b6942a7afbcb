//! The reference: a DP over suffixes of the sorted chains and the sorted loops, O(NM(N+M)).
//!
//! The opener loses nothing by opening the smallest component of its kind, so a position is fixed
//! by how many chains and how many loops are gone.

#[path = "../board.rs"]
pub mod board;
use self::board::{Board, gain, profile};

pub fn solve(board: &Board) -> i32 {
    let (chains, loops) = profile(&board.components());
    // value[i][j] is the opener's margin once i chains and j loops are gone.
    let mut value = vec![vec![0; loops.len() + 1]; chains.len() + 1];
    for i in (0..=chains.len()).rev() {
        for j in (0..=loops.len()).rev() {
            let open_chain = chains.get(i).map(|&c| -gain(c, value[i + 1][j]));
            let open_loop = loops.get(j).map(|&l| -gain(l, value[i][j + 1]));
            value[i][j] = open_chain.max(open_loop).unwrap_or(0);
        }
    }
    value[0][0]
}

pub fn main() {
    println!("{}", solve(&Board::read()));
}
