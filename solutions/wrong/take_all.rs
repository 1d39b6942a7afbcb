//! Take everything. Boxes are points, so each player takes all that is offered and then opens the
//! smallest component. But handing a few boxes back can win all the rest.
//!
//! Smallest refutation: chains 3 3. It prints 0; the answer is -2.

#[path = "../board.rs"]
pub mod board;
use self::board::{Board, in_order};

pub fn solve(board: &Board) -> i32 {
    let mut order = board.components();
    order.sort_by_key(|c| c.size);
    in_order(&order, |opened, rest| opened.size + rest)
}

pub fn main() {
    println!("{}", solve(&Board::read()));
}
