//! The pieces of the right theory from which the mutants are put together.

use crate::game::solve::{Left, Offer};

/// Gives the controlled value, which is the margin of a player who keeps control up to the last
/// component.
pub fn controlled(left: &Left) -> i32 {
    let refund = match (left.chains.last(), left.loops.is_empty()) {
        (None, true) => 0,
        (None, false) => 8,
        (Some(3), false) => 6,
        _ => 4,
    };
    left.boxes - 4 * left.chains.len() as i32 - 8 * left.loops.len() as i32 + refund
}

/// Splits sorted chains into the short ones, of 1 or 2 boxes, and the long ones.
pub fn split_short(chains: &[i32]) -> (&[i32], &[i32]) {
    chains.split_at(chains.partition_point(|&size| size <= 2))
}

/// Gives the opener's margin when `short` is opened first, in order, and what follows is worth
/// `rest`.
pub fn after_short(short: &[i32], rest: i32) -> i32 {
    short.iter().rev().fold(rest, |rest, size| -(size + rest))
}

pub fn total(sizes: &[i32]) -> i32 {
    sizes.iter().sum()
}

/// Gives the position in which all these components are still to be opened.
pub fn all_left<'a>(chains: &'a [i32], loops: &'a [i32]) -> Left<'a> {
    Left {
        chains,
        loops,
        boxes: total(chains) + total(loops),
    }
}

/// Gives the opener's margin after the best reply, when what follows is worth `rest` to whoever
/// opens it.
pub fn open(size: i32, is_loop: bool, rest: i32) -> i32 {
    let left = all_left(&[], &[]);
    let offer = Offer {
        size,
        is_loop,
        rest,
        left,
    };
    -offer.best()
}

/// Counts how often `size` occurs in a sorted list.
pub fn copies(sizes: &[i32], size: i32) -> usize {
    sizes.partition_point(|&other| other <= size) - sizes.partition_point(|&other| other < size)
}
