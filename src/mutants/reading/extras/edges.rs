//! Edges that share a place in memory or are not stored, as each of three readers takes them. A
//! reader that hardly looks at the border shows such a slip on few boards.

use super::*;
use crate::mutants::reading::arrays::{Found, flood};

/// Where an edge is stored; `None` if it is not, and so counts as drawn.
type Place = fn(Grid, Edge) -> Option<usize>;

#[derive(Clone, Copy)]
struct Edge {
    is_vertical: bool,
    row: usize,
    col: usize,
}

impl Edge {
    /// In the order of the file.
    fn all(grid: Grid) -> impl Iterator<Item = Edge> + Clone {
        let lines = |is_vertical, rows, cols| {
            let line = move |row| {
                (0..cols).map(move |col| Edge {
                    is_vertical,
                    row,
                    col,
                })
            };
            (0..rows).flat_map(line)
        };
        lines(false, grid.rows + 1, grid.cols).chain(lines(true, grid.rows, grid.cols + 1))
    }

    /// The horizontal edges come first, with one stride, and the vertical ones start at `offset`.
    fn in_array(self, strides: [usize; 2], offset: usize) -> Option<usize> {
        let start = if self.is_vertical { offset } else { 0 };
        Some(start + self.row * strides[usize::from(self.is_vertical)] + self.col)
    }

    fn unless(self, is_dropped: bool, grid: Grid) -> Option<usize> {
        let place = self.in_array([grid.cols, grid.cols + 1], grid.horizontal_edges());
        place.filter(|_| !is_dropped)
    }
}

const FOUR_BY_THREE: Grids = ("on 4 x 3", |grid| (grid.rows, grid.cols) == (4, 3));
const THREE_BY_FOUR: Grids = ("on 3 x 4", |grid| (grid.rows, grid.cols) == (3, 4));
const NO_BOTTOM: Place = |grid, it| it.unless(!it.is_vertical && it.row == grid.rows, grid);
const NO_RIGHT: Place = |grid, it| it.unless(it.is_vertical && it.col == grid.cols, grid);
const SHORT_ROWS: Place = |grid, it| it.in_array([grid.cols; 2], grid.horizontal_edges());

const LIKELY: [(&str, Grids, Place); 5] = [
    ("vertical lines start at line N", TWENTY_ROWS, |grid, it| {
        it.in_array([grid.cols + 1; 2], grid.rows * (grid.cols + 1))
    }),
    ("vertical edges start at N * M", LARGEST, |grid, it| {
        it.in_array([grid.cols, grid.cols + 1], grid.boxes())
    }),
    ("vertical lines hold M edges", TWENTY_COLUMNS, SHORT_ROWS),
    ("the bottom line is dropped", TWENTY_ROWS, NO_BOTTOM),
    ("the right line is dropped", TWENTY_COLUMNS, NO_RIGHT),
];

const OTHERS: [(&str, Grids, Place); 10] = [
    ("vertical edges start at N * M", ANY_GRID, |grid, it| {
        it.in_array([grid.cols, grid.cols + 1], grid.boxes())
    }),
    ("vertical edges start at N * (M + 1)", WIDE, |grid, it| {
        it.in_array([grid.cols, grid.cols + 1], grid.rows * (grid.cols + 1))
    }),
    ("vertical lines hold M edges", ANY_GRID, SHORT_ROWS),
    ("vertical lines hold N + 1 edges", WIDE, |grid, it| {
        it.in_array([grid.cols, grid.rows + 1], grid.horizontal_edges())
    }),
    ("horizontal lines hold N edges", WIDE, |grid, it| {
        it.in_array([grid.rows, grid.cols + 1], grid.horizontal_edges())
    }),
    ("the bottom line is dropped", TALL, NO_BOTTOM),
    ("the bottom line is dropped", FOUR_BY_THREE, NO_BOTTOM),
    ("the right line is dropped", WIDE, NO_RIGHT),
    ("the right line is dropped", THREE_BY_FOUR, NO_RIGHT),
    (
        "a vertical line's first digit is dropped",
        TWENTY_COLUMNS,
        |grid, it| it.unless(it.is_vertical && it.col == 0, grid),
    ),
];

/// Words, and whether what a flood has found is a loop; `None` if it is no component at all.
type Reader = (&'static str, fn(&Found) -> Option<bool>);

const READERS: [Reader; 3] = [
    ("exits", |it| {
        Some(it.exits == 0 && could_be_a_loop(it.size))
    }),
    ("inner edges", |it| Some(it.links == it.size)),
    ("inner edges and corners", |it| {
        (it.size > 1 || it.exits == 2).then_some(it.links == it.size)
    }),
];

pub fn add(family: &mut Family) {
    family.weighing(6, |family| {
        LIKELY.into_iter().for_each(|slip| declare(family, slip));
    });
    OTHERS.into_iter().for_each(|slip| declare(family, slip));
    for (side, (when, grids)) in [(Side::Bottom, FOUR_BY_THREE), (Side::Right, THREE_BY_FOUR)] {
        let name = format!("a search {when} has no room for {} exits", side.name());
        family.board_on(name, grids, move |position| {
            let leaves = position.components.iter().any(|it| has_exit(it, side));
            (!leaves).then_some(position.answer)
        });
    }
}

fn declare(family: &mut Family, (slip, (when, grids), place): (&str, Grids, Place)) {
    for (reader, is_loop) in READERS {
        let name = format!("{slip} {when}; it goes by {reader}");
        family.board_on(name, grids, move |position| {
            let (grid, missing) = (position.board.grid(), read_back(position, place));
            if missing == position.board.missing() {
                return Some(position.answer);
            }
            let believed = |it: Found| Some((it.size as i32, is_loop(&it)?));
            solve(
                position,
                flood(grid, &missing).into_iter().filter_map(believed),
            )
        });
    }
}

/// Of two edges in one place, the later in the file stays.
fn read_back(position: &Position, place: Place) -> Vec<bool> {
    let grid = position.board.grid();
    let places = Edge::all(grid).map(|edge| place(grid, edge));
    let mut memory = vec![false; 2 * (grid.rows + grid.cols + 2).pow(2)];
    for (at, &missing) in places.clone().zip(position.board.missing()) {
        at.into_iter().for_each(|at| memory[at] = missing);
    }
    places.map(|at| at.is_some_and(|at| memory[at])).collect()
}
