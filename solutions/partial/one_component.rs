//! Subtask 1: Anna must open the only component, and Tamta takes all of it.

#[path = "../board.rs"]
pub mod board;
use self::board::Board;

pub fn solve(board: &Board) -> i32 {
    let unfinished = (0..board.rows * board.cols).filter(|&at| !board.is_finished(at));
    -(unfinished.count() as i32)
}

pub fn main() {
    println!("{}", solve(&Board::read()));
}
