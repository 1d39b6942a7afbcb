//! Extra mutants whose union-find takes a box's parent for its root.
//!
//! Whether that shows depends on the shape of the trees, so the mistake is made with each usual
//! order of joining and each usual choice of root. Large boards nearly always expose it, so only
//! small boards are played.

use crate::game::{Grid, Position, Side};
use crate::mutants::Output;
use crate::mutants::reading::effect::{Effect, best_play};
use crate::mutants::reading::geometry::{end_boxes, size};
use crate::mutants::registry::Registry;

const SMALL_AREA: usize = 49;

/// An order's name, and the sides that are joined in each pass over the boxes.
type JoinOrder = (&'static str, &'static [&'static [Side]]);

const ORDERS: [JoinOrder; 4] = [
    ("all round", &[&Side::ALL]),
    ("onward", &[&[Side::Right, Side::Bottom]]),
    ("backward", &[&[Side::Top, Side::Left]]),
    ("in the file's order", &[&[Side::Bottom], &[Side::Right]]),
];

/// A rule's name, and whether a box's root stays the root, given the sizes of its tree and its
/// neighbour's.
type RootRule = (&'static str, fn(usize, usize) -> bool);

const RULES: [RootRule; 4] = [
    ("own", |_, _| true),
    ("other", |_, _| false),
    ("larger or own", |own, other| own >= other),
    ("larger or other", |own, other| own > other),
];

/// A mistake's name, and the output that it leads to.
type ForestMistake = (&'static str, fn(&Forest, &Position) -> Output);

const SLIPS: [ForestMistake; 5] = [
    ("exits stay on their boxes", |forest, position| {
        unflagged(position, |at| forest.is_root(at))
    }),
    ("exits flag a parent", |forest, position| {
        unflagged(position, |at| forest.is_root(forest.ancestor(at, 1)))
    }),
    ("exits flag the root of the moment", |forest, position| {
        unflagged(position, |at| forest.is_root(forest.early_roots[at]))
    }),
    ("a parent is counted", |forest, position| {
        counted_after(1, forest, position)
    }),
    ("a grandparent is counted", |forest, position| {
        counted_after(2, forest, position)
    }),
];

pub fn add(registry: &mut Registry) {
    for (order, passes) in ORDERS {
        for (root, own_stays) in RULES {
            for (mistake, run) in SLIPS {
                let name = format!("joins {order} under the {root} root; {mistake}");
                let is_small = |grid: Grid| grid.boxes() <= SMALL_AREA;
                let run = move |position: &Position| {
                    run(&Forest::grown(position, passes, own_stays), position)
                };
                // Most solutions join by size.
                let weight = if own_stays(2, 1) && !own_stays(1, 2) {
                    3
                } else {
                    1
                };
                registry.with_weight(weight, |registry| registry.on_grids(name, is_small, run));
            }
        }
    }
}

struct Forest {
    parents: [usize; SMALL_AREA],
    sizes: [usize; SMALL_AREA],
    /// This holds the root that each box had just after the first pass joined it.
    early_roots: [usize; SMALL_AREA],
}

impl Forest {
    fn grown(position: &Position, passes: &[&[Side]], own_stays: fn(usize, usize) -> bool) -> Self {
        let (grid, missing) = (position.board.grid(), position.board.missing());
        let mut forest = Forest {
            parents: std::array::from_fn(|at| at),
            sizes: [1; SMALL_AREA],
            early_roots: [0; SMALL_AREA],
        };
        for (pass, sides) in passes.iter().enumerate() {
            for at in 0..grid.boxes() {
                let gaps = sides.iter().filter(|&&side| missing[grid.edge(at, side)]);
                for next in gaps.filter_map(|&side| grid.behind(at, side)) {
                    forest.join(at, next, own_stays);
                }
                if pass == 0 {
                    forest.early_roots[at] = forest.ancestor(at, 3);
                }
            }
        }
        forest
    }

    /// Finds the root, with path compression.
    fn find(&mut self, at: usize) -> usize {
        if !self.is_root(at) {
            self.parents[at] = self.find(self.parents[at]);
        }
        self.parents[at]
    }

    fn join(&mut self, at: usize, next: usize, own_stays: fn(usize, usize) -> bool) {
        let [own, other] = [at, next].map(|at| self.find(at));
        let [stays, goes] = match own_stays(self.sizes[own], self.sizes[other]) {
            true => [own, other],
            false => [other, own],
        };
        if stays != goes {
            self.sizes[stays] += self.sizes[goes];
            self.parents[goes] = stays;
        }
    }

    fn is_root(&self, at: usize) -> bool {
        self.parents[at] == at
    }

    fn ancestor(&self, at: usize, steps: usize) -> usize {
        (0..steps).fold(at, |at, _| self.parents[at])
    }
}

/// Gives the answer when a chain is taken for a loop unless the flag of one of its end boxes
/// reaches the root.
fn unflagged(position: &Position, reaches_root: impl Fn(usize) -> bool) -> Output {
    Effect::OtherKind.apply(position, |component| {
        let (first, last) = end_boxes(component);
        !component.is_loop() && size(component) >= 4 && !reaches_root(first) && !reaches_root(last)
    })
}

/// Gives the answer when each box is counted for its ancestor `steps` levels up. Only a root can
/// count as a loop.
fn counted_after(steps: usize, forest: &Forest, position: &Position) -> Output {
    let mut found = [(0, false); SMALL_AREA];
    for component in &position.components {
        for &at in &component.boxes {
            let owner = forest.ancestor(at, steps);
            let is_loop = component.is_loop() && forest.is_root(owner);
            found[owner] = (found[owner].0 + 1, is_loop);
        }
    }
    best_play(position, found.into_iter().filter(|&(size, _)| size > 0))
}
