//! Misreadings of one row, column, side or corner, by which coverage is measured.
//!
//! A grid has one for each of its parts, so they are not among the named mutants.

use super::effect::{Effect, FoundSizes};
use super::geometry::{CORNERS, corners, has_exit};
use crate::game::{Grid, Position, Side};
use crate::mutants::Output;

/// A way to misread one part of the board.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Misreading {
    /// The boxes of this row are taken for finished.
    Row(usize),
    /// The boxes of this column are taken for finished.
    Column(usize),
    /// The corner box with this index in `CORNERS` is taken for finished.
    Corner(usize),
    /// The edges along this row or column of dots are read as drawn.
    AlongRow(usize),
    AlongColumn(usize),
    /// The edges that cut this row or column of boxes are read as drawn.
    AcrossRow(usize),
    AcrossColumn(usize),
    /// A chain that leaves by this side is taken for a loop.
    Exits(Side),
}

/// Lists the misreadings of a grid. The kind of a lone component does not affect the answer, so
/// `kind_matters` is false where there is only one, and the exits are then left out.
pub fn misreadings(grid: Grid, kind_matters: bool) -> Vec<Misreading> {
    use Misreading::*;
    let mut all = Vec::new();
    all.extend((0..grid.rows).flat_map(|row| [Row(row), AcrossRow(row)]));
    all.extend((0..grid.cols).flat_map(|col| [Column(col), AcrossColumn(col)]));
    all.extend((0..=grid.rows).map(AlongRow));
    all.extend((0..=grid.cols).map(AlongColumn));
    all.extend((0..4).map(Corner));
    all.extend(Side::ALL.map(Exits).into_iter().filter(|_| kind_matters));
    all
}

impl Misreading {
    /// Tells whether the misreading gives a wrong answer. A box that loses one of its missing edges
    /// is taken for finished.
    pub fn changes_answer(self, position: &Position) -> bool {
        let (board, grid) = (&position.board, position.board.grid());
        let open = |at, side| board.missing()[grid.edge(at, side)];
        let (mut is_lost, mut any) = (vec![false; grid.boxes()], false);
        let mut lose = |boxes: Vec<usize>, sides: &[Side]| {
            for at in boxes {
                is_lost[at] |= sides.iter().any(|&side| open(at, side));
                any |= is_lost[at];
            }
        };
        // A row or a column beyond the board has no boxes.
        let row = |row: usize| {
            (0..grid.cols)
                .filter(|_| row < grid.rows)
                .map(|col| row * grid.cols + col)
                .collect()
        };
        let column = |col: usize| {
            (0..grid.rows)
                .filter(|_| col < grid.cols)
                .map(|row| row * grid.cols + col)
                .collect()
        };
        match self {
            Misreading::Row(index) => lose(row(index), &Side::ALL),
            Misreading::Column(index) => lose(column(index), &Side::ALL),
            Misreading::Corner(index) => lose(vec![corners(grid)[index]], &Side::ALL),
            Misreading::AcrossRow(index) => lose(row(index), &[Side::Left, Side::Right]),
            Misreading::AcrossColumn(index) => lose(column(index), &[Side::Top, Side::Bottom]),
            Misreading::AlongRow(index) => {
                lose(row(index), &[Side::Top]);
                lose(row(index.wrapping_sub(1)), &[Side::Bottom]);
            }
            Misreading::AlongColumn(index) => {
                lose(column(index), &[Side::Left]);
                lose(column(index.wrapping_sub(1)), &[Side::Right]);
            }
            Misreading::Exits(side) => {
                let printed = Effect::OtherKind.apply(position, |chain| has_exit(chain, side));
                return printed != Some(position.answer);
            }
        }
        any && without_boxes(position, &is_lost) != Some(position.answer)
    }
}

/// Gives the answer without the lost boxes. A component that loses some falls into chains.
fn without_boxes(position: &Position, is_lost: &[bool]) -> Output {
    let mut found_sizes = FoundSizes::default();
    for component in &position.components {
        let pieces = component.boxes.split(|&at| is_lost[at]);
        let mut pieces: Vec<usize> = pieces.map(<[usize]>::len).collect();
        let is_whole = pieces.len() == 1;
        if component.is_loop() && !is_whole {
            pieces[0] += pieces.pop()?;
        }
        for size in pieces.into_iter().filter(|&size| size > 0) {
            found_sizes.add(size, component.is_loop() && is_whole);
        }
    }
    found_sizes.answer(position)
}

/// Rows and columns count from 0, as in the statement.
impl std::fmt::Display for Misreading {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            Misreading::Row(row) => write!(out, "the boxes of row {row}"),
            Misreading::Column(col) => write!(out, "the boxes of column {col}"),
            Misreading::Corner(index) => write!(out, "the {} box", CORNERS[*index]),
            Misreading::AlongRow(row) => write!(out, "the horizontal edges of row {row}"),
            Misreading::AcrossRow(row) => write!(out, "the vertical edges of row {row}"),
            Misreading::AlongColumn(col) => write!(out, "the vertical edges of column {col}"),
            Misreading::AcrossColumn(col) => write!(out, "the horizontal edges of column {col}"),
            Misreading::Exits(side) => write!(out, "the exits on the {}", side.name()),
        }
    }
}
