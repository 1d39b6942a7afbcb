//! Extra mutants that store two edges in one place, or that do not store some edges.
//!
//! Each mistake comes with three ways to tell loops from chains. One that hardly looks at the
//! border is exposed by few boards.

use crate::game::{Grid, Position, Side};
use crate::mutants::reading::arrays::{Region, flood};
use crate::mutants::reading::effect::best_play;
use crate::mutants::reading::geometry::{
    ANY_GRID, GridClass, LARGEST, TALL, TWENTY_COLUMNS, TWENTY_ROWS, WIDE, could_be_a_loop,
    has_exit,
};
use crate::mutants::registry::Registry;

/// Gives the index at which an edge is stored. An edge that gets `None` counts as drawn.
type Storage = fn(Grid, Edge) -> Option<usize>;

#[derive(Clone, Copy)]
struct Edge {
    is_vertical: bool,
    row: usize,
    col: usize,
}

impl Edge {
    /// Lists the edges in the order of the file.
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

    /// Stores the horizontal edges first, and the vertical ones from `offset` on. Each kind has its
    /// own stride.
    fn in_array(self, strides: [usize; 2], offset: usize) -> Option<usize> {
        let start = if self.is_vertical { offset } else { 0 };
        Some(start + self.row * strides[usize::from(self.is_vertical)] + self.col)
    }

    /// Stores the edge in its right place, unless it is dropped.
    fn unless(self, is_dropped: bool, grid: Grid) -> Option<usize> {
        let place = self.in_array([grid.cols, grid.cols + 1], grid.horizontal_edges());
        place.filter(|_| !is_dropped)
    }
}

const FOUR_BY_THREE: GridClass = ("on 4 x 3", |grid| (grid.rows, grid.cols) == (4, 3));
const THREE_BY_FOUR: GridClass = ("on 3 x 4", |grid| (grid.rows, grid.cols) == (3, 4));
const NO_BOTTOM: Storage =
    |grid, edge| edge.unless(!edge.is_vertical && edge.row == grid.rows, grid);
const NO_RIGHT: Storage = |grid, edge| edge.unless(edge.is_vertical && edge.col == grid.cols, grid);
const SHORT_ROWS: Storage = |grid, edge| edge.in_array([grid.cols; 2], grid.horizontal_edges());

const LIKELY: [(&str, GridClass, Storage); 5] = [
    (
        "vertical lines start at line N",
        TWENTY_ROWS,
        |grid, edge| edge.in_array([grid.cols + 1; 2], grid.rows * (grid.cols + 1)),
    ),
    ("vertical edges start at N * M", LARGEST, |grid, edge| {
        edge.in_array([grid.cols, grid.cols + 1], grid.boxes())
    }),
    ("vertical lines hold M edges", TWENTY_COLUMNS, SHORT_ROWS),
    ("the bottom line is dropped", TWENTY_ROWS, NO_BOTTOM),
    ("the right line is dropped", TWENTY_COLUMNS, NO_RIGHT),
];

const OTHERS: [(&str, GridClass, Storage); 10] = [
    ("vertical edges start at N * M", ANY_GRID, |grid, edge| {
        edge.in_array([grid.cols, grid.cols + 1], grid.boxes())
    }),
    ("vertical edges start at N * (M + 1)", WIDE, |grid, edge| {
        edge.in_array([grid.cols, grid.cols + 1], grid.rows * (grid.cols + 1))
    }),
    ("vertical lines hold M edges", ANY_GRID, SHORT_ROWS),
    ("vertical lines hold N + 1 edges", WIDE, |grid, edge| {
        edge.in_array([grid.cols, grid.rows + 1], grid.horizontal_edges())
    }),
    ("horizontal lines hold N edges", WIDE, |grid, edge| {
        edge.in_array([grid.rows, grid.cols + 1], grid.horizontal_edges())
    }),
    ("the bottom line is dropped", TALL, NO_BOTTOM),
    ("the bottom line is dropped", FOUR_BY_THREE, NO_BOTTOM),
    ("the right line is dropped", WIDE, NO_RIGHT),
    ("the right line is dropped", THREE_BY_FOUR, NO_RIGHT),
    (
        "a vertical line's first digit is dropped",
        TWENTY_COLUMNS,
        |grid, edge| edge.unless(edge.is_vertical && edge.col == 0, grid),
    ),
];

/// A way to tell whether a region is a loop, with its name. It gives `None` for a region that it
/// does not count as a component.
type Reader = (&'static str, fn(&Region) -> Option<bool>);

const READERS: [Reader; 3] = [
    ("exits", |region| {
        Some(region.exits == 0 && could_be_a_loop(region.size))
    }),
    ("inner edges", |region| Some(region.links == region.size)),
    ("inner edges and corners", |region| {
        (region.size > 1 || region.exits == 2).then_some(region.links == region.size)
    }),
];

pub fn add(registry: &mut Registry) {
    registry.with_weight(6, |registry| {
        LIKELY
            .into_iter()
            .for_each(|mistake| declare(registry, mistake));
    });
    OTHERS
        .into_iter()
        .for_each(|mistake| declare(registry, mistake));
    for (side, (when, grids)) in [(Side::Bottom, FOUR_BY_THREE), (Side::Right, THREE_BY_FOUR)] {
        let name = format!("a search {when} has no room for {} exits", side.name());
        registry.on_grids(name, grids, move |position| {
            let leaves = position
                .components
                .iter()
                .any(|chain| has_exit(chain, side));
            (!leaves).then_some(position.answer)
        });
    }
}

fn declare(registry: &mut Registry, (mistake, (when, grids), place): (&str, GridClass, Storage)) {
    for (reader, is_loop) in READERS {
        let name = format!("{mistake} {when}; it goes by {reader}");
        registry.on_grids(name, grids, move |position| {
            let (grid, missing) = (position.board.grid(), read_back(position, place));
            if missing == position.board.missing() {
                return Some(position.answer);
            }
            let believed = |region: Region| Some((region.size as i32, is_loop(&region)?));
            best_play(
                position,
                flood(grid, &missing).into_iter().filter_map(believed),
            )
        });
    }
}

/// Stores the edges and reads them again. Where two share a place, the later one overwrites the
/// other.
fn read_back(position: &Position, place: Storage) -> Vec<bool> {
    let grid = position.board.grid();
    let places = Edge::all(grid).map(|edge| place(grid, edge));
    let mut memory = vec![false; 2 * (grid.rows + grid.cols + 2).pow(2)];
    for (at, &missing) in places.clone().zip(position.board.missing()) {
        at.into_iter().for_each(|at| memory[at] = missing);
    }
    places.map(|at| at.is_some_and(|at| memory[at])).collect()
}
