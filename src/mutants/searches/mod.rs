//! Searches that go wrong only among many components: faulty pruning, beams, depth limits and
//! hashed states.
//!
//! Each tries only the smallest chain and the smallest loop, so it costs about as much as the right
//! DP. A solution that makes the same mistake over more openings goes wrong at least as easily.

mod alpha_beta;
mod beam;
mod hashing;
mod horizon;

use super::registry::Registry;
use crate::game::solve::Left;

pub fn add(registry: &mut Registry) {
    alpha_beta::add(registry);
    beam::add(registry);
    horizon::add(registry);
    hashing::add(registry);
    horizon::add_budgets(registry);
}

/// These fail so rarely that the search for witnesses may find none, so strength does not count
/// them.
pub fn add_extras(registry: &mut Registry) {
    beam::add_extras(registry);
    horizon::add_extras(registry);
}

/// One component that can be opened, and the position after it is gone.
#[derive(Clone, Copy)]
struct Opening<'a> {
    size: i32,
    is_loop: bool,
    rest: Left<'a>,
}

/// Lists the smallest chain and the smallest loop, where they exist.
fn openings(left: Left<'_>, loops_first: bool) -> impl Iterator<Item = Opening<'_>> {
    [loops_first, !loops_first]
        .into_iter()
        .filter_map(move |is_loop| {
            let (size, rest) = match is_loop {
                true => left.without_loop(),
                false => left.without_chain(),
            }?;
            Some(Opening {
                size,
                is_loop,
                rest,
            })
        })
}

/// A table with one cell for each position that can follow from a game.
struct PositionTable<T> {
    row_length: usize,
    cells: Vec<T>,
}

impl<T: Clone> PositionTable<T> {
    fn new(game: Left, initial: T) -> Self {
        let row_length = game.loops.len() + 1;
        let cells = vec![initial; (game.chains.len() + 1) * row_length];
        PositionTable { row_length, cells }
    }

    fn cell(&mut self, left: Left) -> &mut T {
        &mut self.cells[left.chains.len() * self.row_length + left.loops.len()]
    }
}

/// Lists games of up to 24 components, on which a search without its mistake must be right.
#[cfg(test)]
fn sample_games() -> impl Iterator<Item = (&'static [i32], &'static [i32])> {
    static CHAINS: [i32; 12] = [1, 1, 2, 2, 3, 3, 3, 3, 4, 5, 7, 30];
    static LOOPS: [i32; 12] = [4, 4, 4, 4, 4, 6, 6, 6, 8, 8, 10, 24];
    let slices = |sizes: &'static [i32]| {
        (0..=sizes.len()).flat_map(move |end| (0..=end).step_by(2).map(move |at| &sizes[at..end]))
    };
    slices(&CHAINS).flat_map(move |chains| slices(&LOOPS).map(move |loops| (chains, loops)))
}
