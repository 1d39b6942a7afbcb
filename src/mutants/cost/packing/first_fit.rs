//! Places components one after another, each in the first place where it fits.
//!
//! A component starts as two or three boxes along the border, or as a loop of four. It then grows
//! by detours: a step from one box to the next is replaced by a way through the two boxes beside
//! them.

use crate::game::{Board, Grid, Profile, Side};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Lays out the profile, and leaves out the components for which it finds no room.
pub fn lay_out(profile: &Profile, grid: Grid) -> Board {
    let mut floor = Floor {
        grid,
        is_taken: vec![false; grid.boxes()],
        missing: vec![false; grid.edges()],
    };
    let (ones, longer) = profile
        .chains()
        .split_at(profile.chains().partition_point(|&size| size == 1));
    floor.place_in_corners(ones.len());
    // The chains that reach furthest into the board come first.
    let mut chains: Vec<usize> = longer.iter().map(|&size| size as usize).collect();
    chains.sort_by_key(|&size| Reverse(size / width_on_border(size)));
    for size in chains {
        floor.place_chain(size);
    }
    for &size in profile.loops().iter().rev() {
        floor.place_loop(size as usize);
    }
    Board::new(grid, floor.missing).expect("every box of a component has two missing edges")
}

/// A detour adds two boxes, so an odd chain must start odd.
fn width_on_border(size: usize) -> usize {
    2 + size % 2
}

/// A board under construction.
#[derive(Clone)]
struct Floor {
    grid: Grid,
    is_taken: Vec<bool>,
    missing: Vec<bool>,
}

impl Floor {
    fn place_in_corners(&mut self, count: usize) {
        let Grid { rows, cols } = self.grid;
        let corners = [
            ((rows - 1) * cols, [Side::Bottom, Side::Left]),
            (rows * cols - 1, [Side::Bottom, Side::Right]),
            (cols - 1, [Side::Top, Side::Right]),
            (0, [Side::Top, Side::Left]),
        ];
        for (at, sides) in corners.into_iter().take(count) {
            if !std::mem::replace(&mut self.is_taken[at], true) {
                for side in sides {
                    self.missing[self.grid.edge(at, side)] = true;
                }
            }
        }
    }

    /// A chain keeps to the strip in front of its ends if it can, so that it blocks no other chain.
    fn place_chain(&mut self, size: usize) {
        let grid = self.grid;
        let width = width_on_border(size);
        for keeps_to_strip in [true, false] {
            for (side, border) in borders(grid) {
                for start in border.windows(width) {
                    let rank = |at| match keeps_to_strip {
                        true => depth_in_strip(grid, at, side, start),
                        false => Some(at),
                    };
                    let steps = start.windows(2).map(|pair| (pair[0], pair[1]));
                    if let Some(Ok(grown)) = self.grow(start, steps, size, rank) {
                        *self = grown;
                        self.missing[grid.edge(start[0], side)] = true;
                        self.missing[grid.edge(start[width - 1], side)] = true;
                        return;
                    }
                }
            }
        }
    }

    fn place_loop(&mut self, size: usize) {
        let Grid { rows, cols } = self.grid;
        // A start among the boxes that a failed attempt has covered would end no better.
        let mut is_hopeless = self.is_taken.clone();
        for at in (0..(rows - 1) * cols).filter(|at| at % cols + 1 < cols) {
            if is_hopeless[at] {
                continue;
            }
            let start = [at, at + 1, at + cols + 1, at + cols];
            let steps = (0..4).map(|index| (start[index], start[(index + 1) % 4]));
            match self.grow(&start, steps, size, Some) {
                Some(Ok(grown)) => {
                    *self = grown;
                    return;
                }
                Some(Err(stuck)) => is_hopeless = stuck.is_taken,
                None => {}
            }
        }
    }

    /// Grows a component from the boxes `start`, joined by `steps`, if those are free. It takes
    /// only boxes with a rank, the lowest first. The result is `Err` if it gets stuck short of
    /// `size`.
    fn grow(
        &self,
        start: &[usize],
        steps: impl Iterator<Item = (usize, usize)>,
        size: usize,
        rank: impl Fn(usize) -> Option<usize>,
    ) -> Option<Result<Floor, Floor>> {
        if start.iter().any(|&at| self.is_taken[at]) {
            return None;
        }
        let mut grown = self.clone();
        let mut detours = BinaryHeap::new();
        for &at in start {
            grown.is_taken[at] = true;
        }
        for step in steps {
            grown.join(step, &rank, &mut detours);
        }
        let mut boxes = start.len();
        while boxes < size {
            let Some(Reverse((_, [a, b, c, d]))) = detours.pop() else {
                return Some(Err(grown));
            };
            let direct = grown.edge_between(a, d);
            if grown.missing[direct] && !grown.is_taken[b] && !grown.is_taken[c] {
                grown.missing[direct] = false;
                (grown.is_taken[b], grown.is_taken[c]) = (true, true);
                for step in [(a, b), (b, c), (c, d)] {
                    grown.join(step, &rank, &mut detours);
                }
                boxes += 2;
            }
        }
        Some(Ok(grown))
    }

    /// Removes the edge between two boxes, and offers the detours on both sides of that step.
    fn join(
        &mut self,
        (from, to): (usize, usize),
        rank: impl Fn(usize) -> Option<usize>,
        detours: &mut BinaryHeap<Reverse<(usize, [usize; 4])>>,
    ) {
        let edge = self.edge_between(from, to);
        self.missing[edge] = true;
        let detour = |side| {
            let (b, c) = (self.grid.behind(from, side)?, self.grid.behind(to, side)?);
            let is_free = !self.is_taken[b] && !self.is_taken[c];
            is_free.then_some(Reverse((rank(b)? + rank(c)?, [from, b, c, to])))
        };
        detours.extend(Side::ALL.into_iter().filter_map(detour));
    }

    fn edge_between(&self, from: usize, to: usize) -> usize {
        let leads_there = |side: &Side| self.grid.behind(from, *side) == Some(to);
        let side = Side::ALL.into_iter().find(leads_there);
        self.grid
            .edge(from, side.expect("the boxes are neighbours"))
    }
}

/// Lists the boxes along each side. Opposite sides run in opposite directions, so that the longest
/// chains of one face the shortest of the other.
fn borders(grid: Grid) -> [(Side, Vec<usize>); 4] {
    let Grid { rows, cols } = grid;
    [
        (Side::Top, (0..cols).collect()),
        (
            Side::Bottom,
            ((rows - 1) * cols..rows * cols).rev().collect(),
        ),
        (Side::Left, (0..rows).map(|row| row * cols).collect()),
        (
            Side::Right,
            (1..=rows).rev().map(|row| row * cols - 1).collect(),
        ),
    ]
}

/// Gives the distance of a box from `side`, if the box lies straight in front of one of `start`.
fn depth_in_strip(grid: Grid, at: usize, side: Side, start: &[usize]) -> Option<usize> {
    let along_and_across = |at: usize| match side {
        Side::Top | Side::Bottom => (at % grid.cols, at / grid.cols),
        Side::Left | Side::Right => (at / grid.cols, at % grid.cols),
    };
    let (along, across) = along_and_across(at);
    let mut bases = start.iter().map(|&base| along_and_across(base));
    let (_, base) = bases.find(|base| base.0 == along)?;
    Some(across.abs_diff(base))
}
