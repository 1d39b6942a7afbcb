//! Classes of grids, and questions about where a component lies on the board.

use crate::game::{Component, Grid, Position, Side};

/// The words for some grids in a mutant's name, and a test for them.
pub type GridClass = (&'static str, fn(Grid) -> bool);

pub const ANY_GRID: GridClass = ("on any board", |_| true);
pub const TALL: GridClass = ("when N is above M", |grid| grid.rows > grid.cols);
pub const WIDE: GridClass = ("when N is below M", |grid| grid.rows < grid.cols);
pub const NOT_SQUARE: GridClass = ("when N is not M", |grid| grid.rows != grid.cols);
pub const TWENTY_ROWS: GridClass = ("when N is 20", |grid| grid.rows == 20);
pub const TWENTY_COLUMNS: GridClass = ("when M is 20", |grid| grid.cols == 20);
pub const LARGEST: GridClass = ("on 20 x 20", |grid| grid.rows == 20 && grid.cols == 20);

pub const CORNERS: [&str; 4] = ["top left", "top right", "bottom left", "bottom right"];

/// Lists the corner boxes in the order of `CORNERS`.
pub fn corners(grid: Grid) -> [usize; 4] {
    [0, grid.cols - 1, grid.boxes() - grid.cols, grid.boxes() - 1]
}

pub fn on_side(position: &Position, at: usize, side: Side) -> bool {
    position.board.grid().behind(at, side).is_none()
}

pub fn touches(component: &Component, position: &Position, side: Side) -> bool {
    component
        .boxes
        .iter()
        .any(|&at| on_side(position, at, side))
}

pub fn on_border(component: &Component, position: &Position) -> bool {
    Side::ALL
        .iter()
        .any(|&side| touches(component, position, side))
}

/// Tells whether the component is a chain with both of its ends on these sides.
pub fn ends_on(component: &Component, sides: &[Side]) -> bool {
    component
        .ends
        .is_some_and(|ends| ends.iter().all(|end| sides.contains(end)))
}

/// Tells whether the component is a chain with at least one end on this side.
pub fn has_exit(component: &Component, side: Side) -> bool {
    component.ends.is_some_and(|ends| ends.contains(&side))
}

pub fn size(component: &Component) -> i32 {
    component.boxes.len() as i32
}

/// Gives the size, and whether the component is a loop.
pub fn size_and_kind(component: &Component) -> (i32, bool) {
    (size(component), component.is_loop())
}

/// Gives the component's box that comes first in the file.
pub fn first_box(component: &Component) -> usize {
    component.boxes.iter().copied().min().unwrap_or(0)
}

pub fn end_boxes(component: &Component) -> (usize, usize) {
    (
        component.boxes[0],
        component.boxes[component.boxes.len() - 1],
    )
}

pub fn could_be_a_loop(size: usize) -> bool {
    size >= 4 && size.is_multiple_of(2)
}
