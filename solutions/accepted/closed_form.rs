//! The second method: Allcock's closed form ("Best play in Dots & Boxes endgames", arXiv
//! 1811.10747).
//!
//! It shares only the reading of the board with the DP: no search, and no rule for keeping control.

#[path = "../board.rs"]
pub mod board;
use self::board::{Board, Component, profile};

/// Gives the margin of the player who does not open, when every chain has at least three boxes.
fn margin(chains: &[Component], loops: &[Component]) -> i32 {
    let size: i32 = chains.iter().chain(loops).map(|c| c.size).sum();
    if size == 0 {
        return 0;
    }
    let threes = chains.iter().filter(|c| c.size == 3).count();
    let fours = loops.iter().filter(|l| l.size == 4).count() as i32;
    let bonus = if chains.is_empty() {
        8
    } else if !loops.is_empty() && threes == chains.len() {
        6
    } else {
        4
    };
    let controlled = size - 4 * chains.len() as i32 - 8 * loops.len() as i32 + bonus;
    let exception = threes == 2 && fours == 1 && size == 10;

    if controlled >= 2 {
        controlled
    } else if controlled == 0 && fours > 0 && !exception {
        0
    } else if threes == 0 || (threes == 1 && size % 4 == 3) {
        if controlled + 4 * fours >= 2 {
            let above = controlled.rem_euclid(8);
            return above.min(8 - above);
        }
        match (size % 4, fours % 2) {
            (2, _) => 2,
            (0, 1) => 0,
            (0, _) => 4,
            (_, 1) => 1,
            _ => 3,
        }
    } else {
        2 - size % 2
    }
}

pub fn solve(board: &Board) -> i32 {
    let (chains, loops) = profile(&board.components());
    // The 1- and 2-chains go first, smallest first, and each passes the duty to open.
    let (short, long) = chains.split_at(chains.iter().filter(|c| c.size <= 2).count());
    let last_first = short.iter().rev();
    last_first.fold(-margin(long, &loops), |rest, c| -(c.size + rest))
}

pub fn main() {
    println!("{}", solve(&Board::read()));
}
