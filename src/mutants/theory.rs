//! Pieces of the right theory, from which wrong ones are put together.

use crate::game::solve::{Left, Offer};

/// The margin of a player who keeps control of all that is left, up to the last component.
pub fn controlled(left: &Left) -> i32 {
    let refund = match (left.chains.last(), left.loops.is_empty()) {
        (None, true) => 0,
        (None, false) => 8,
        (Some(3), false) => 6,
        _ => 4,
    };
    left.boxes - 4 * left.chains.len() as i32 - 8 * left.loops.len() as i32 + refund
}

/// The chains of 1 and 2, and the others.
pub fn split_short(chains: &[i32]) -> (&[i32], &[i32]) {
    chains.split_at(chains.partition_point(|&size| size <= 2))
}

/// The opener's margin when `short` is opened first, in order, and what follows is worth `rest`.
pub fn after_short(short: &[i32], rest: i32) -> i32 {
    short.iter().rev().fold(rest, |rest, size| -(size + rest))
}

pub fn total(sizes: &[i32]) -> i32 {
    sizes.iter().sum()
}

pub fn whole<'a>(chains: &'a [i32], loops: &'a [i32]) -> Left<'a> {
    Left {
        chains,
        loops,
        boxes: total(chains) + total(loops),
    }
}

/// The opener's margin, when what follows is worth `rest` to whoever opens it.
pub fn open(size: i32, is_loop: bool, rest: i32) -> i32 {
    let left = whole(&[], &[]);
    let offer = Offer {
        size,
        is_loop,
        rest,
        left,
    };
    -offer.best()
}

/// How often `size` is in a sorted list.
pub fn copies(sizes: &[i32], size: i32) -> usize {
    sizes.partition_point(|&other| other <= size) - sizes.partition_point(|&other| other < size)
}
