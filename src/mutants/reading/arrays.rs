//! Mutants that lose or overwrite edges, because their arrays are too small or they mix up N and M.
//!
//! They then look for components among edges that may break the problem's invariant.

use super::effect::best_play;
use super::geometry::{GridClass, LARGEST, TALL, TWENTY_COLUMNS, TWENTY_ROWS, WIDE};
use crate::game::{Grid, Side};
use crate::mutants::registry::Registry;

/// The edges of the file, as two tables.
struct Edges<'a> {
    grid: Grid,
    missing: &'a mut [bool],
}

impl Edges<'_> {
    fn horizontal(&mut self, row: usize, col: usize) -> &mut bool {
        &mut self.missing[row * self.grid.cols + col]
    }

    fn vertical(&mut self, row: usize, col: usize) -> &mut bool {
        &mut self.missing[self.grid.horizontal_edges() + row * (self.grid.cols + 1) + col]
    }
}

/// Changes the edges into those that a mutant has read.
type Damage = fn(&mut Edges, Grid);

const BOTTOM_OVERWRITTEN: Damage = |edges, grid| {
    for col in 0..grid.cols {
        *edges.horizontal(grid.rows, col) = *edges.vertical(0, col);
    }
};

const DAMAGES: [(&str, GridClass, Damage); 9] = [
    (
        "the last horizontal line is overwritten by the first vertical one",
        TWENTY_ROWS,
        BOTTOM_OVERWRITTEN,
    ),
    (
        "the last horizontal line is overwritten by the first vertical one",
        LARGEST,
        BOTTOM_OVERWRITTEN,
    ),
    (
        "a row's last vertical edge is overwritten by the next row's first",
        TWENTY_COLUMNS,
        |edges, grid| {
            for row in 1..grid.rows {
                *edges.vertical(row - 1, grid.cols) = *edges.vertical(row, 0);
            }
        },
    ),
    (
        "the first vertical line is overwritten by the last horizontal one",
        TWENTY_ROWS,
        |edges, grid| {
            for col in 0..grid.cols {
                *edges.vertical(0, col) = *edges.horizontal(grid.rows, col);
            }
        },
    ),
    (
        "the first digit of a vertical line is lost",
        TWENTY_COLUMNS,
        |edges, grid| {
            (0..grid.rows).for_each(|row| *edges.vertical(row, 0) = false);
        },
    ),
    (
        "the last line of the file is not read",
        TWENTY_ROWS,
        |edges, grid| {
            (0..=grid.cols).for_each(|col| *edges.vertical(grid.rows - 1, col) = false);
        },
    ),
    ("only M vertical lines are read", TALL, |edges, grid| {
        for row in grid.cols..grid.rows {
            (0..=grid.cols).for_each(|col| *edges.vertical(row, col) = false);
        }
    }),
    (
        "boxes are joined sideways only in the first N columns",
        WIDE,
        |edges, grid| {
            for row in 0..grid.rows {
                (grid.rows..grid.cols).for_each(|col| *edges.vertical(row, col) = false);
            }
        },
    ),
    (
        "boxes are joined downwards only in the first M rows",
        TALL,
        |edges, grid| {
            for row in grid.cols..grid.rows {
                (0..grid.cols).for_each(|col| *edges.horizontal(row, col) = false);
            }
        },
    ),
];

pub fn add(registry: &mut Registry) {
    for (words, (when, grids), damage) in DAMAGES {
        registry.on_grids(format!("{words} {when}"), grids, move |position| {
            let (grid, mut missing) = (position.board.grid(), position.board.missing().to_vec());
            damage(
                &mut Edges {
                    grid,
                    missing: &mut missing,
                },
                grid,
            );
            let believed = |region: Region| (region.size as i32, region.exits == 0);
            best_play(position, flood(grid, &missing).into_iter().map(believed))
        });
    }
}

/// Boxes that are joined by missing edges.
#[derive(Default)]
pub struct Region {
    pub size: usize,
    /// This counts the missing edges between the boxes.
    pub links: usize,
    /// This counts the missing edges that lead off the board.
    pub exits: usize,
}

/// Finds the regions by flood fill. Any box with a missing edge counts as unfinished.
pub fn flood(grid: Grid, missing: &[bool]) -> Vec<Region> {
    let gaps = |at| {
        Side::ALL
            .into_iter()
            .filter(move |&side| missing[grid.edge(at, side)])
    };
    let (mut all, mut seen, mut stack) = (Vec::new(), vec![false; grid.boxes()], Vec::new());
    for start in (0..grid.boxes()).filter(|&at| gaps(at).next().is_some()) {
        let mut found = Region::default();
        stack.push(start);
        while let Some(at) = stack.pop() {
            if !std::mem::replace(&mut seen[at], true) {
                found.size += 1;
                for next in gaps(at).map(|side| grid.behind(at, side)) {
                    found.links += usize::from(next > Some(at));
                    found.exits += usize::from(next.is_none());
                    stack.extend(next);
                }
            }
        }
        all.extend((found.size > 0).then_some(found));
    }
    all
}
