//! The extra mutants that misread the board.

mod doors;
mod edges;
mod scans;
mod unions;

use super::*;

pub fn add(family: &mut Family) {
    doors::add(family);
    edges::add(family);
    scans::add(family);
    unions::add(family);
}

const ANY_GRID: Grids = ("on any board", |_| true);

/// A careful solution takes nothing else for a loop, whatever it has seen of the exits.
fn could_be_a_loop(size: usize) -> bool {
    size >= 4 && size.is_multiple_of(2)
}
