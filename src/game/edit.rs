//! Changes to a board that always leave it legal.

use super::{Board, Component, Grid, Side};

/// One of the eight ways to rotate and reflect a board.
#[derive(Clone, Copy, Debug)]
pub struct Symmetry {
    pub transpose: bool,
    pub flip_rows: bool,
    pub flip_cols: bool,
}

impl Symmetry {
    pub const TRANSPOSE: Symmetry = Symmetry {
        transpose: true,
        flip_rows: false,
        flip_cols: false,
    };

    /// Numbers the symmetries from 0 to 7. The first four keep the numbers of rows and columns.
    pub fn numbered(bits: u8) -> Symmetry {
        Symmetry {
            flip_rows: bits & 1 != 0,
            flip_cols: bits & 2 != 0,
            transpose: bits & 4 != 0,
        }
    }

    pub fn apply(self, board: &Board) -> Board {
        let old = board.grid();
        let grid = if self.transpose {
            Grid {
                rows: old.cols,
                cols: old.rows,
            }
        } else {
            old
        };
        let mut missing = vec![false; grid.edges()];
        for at in 0..old.boxes() {
            let (row, col) = (at / old.cols, at % old.cols);
            let row = if self.flip_rows {
                old.rows - 1 - row
            } else {
                row
            };
            let col = if self.flip_cols {
                old.cols - 1 - col
            } else {
                col
            };
            let moved = if self.transpose {
                col * grid.cols + row
            } else {
                row * grid.cols + col
            };
            for side in board.gaps(at) {
                let flip = if matches!(side, Side::Top | Side::Bottom) {
                    self.flip_rows
                } else {
                    self.flip_cols
                };
                let side = if flip { side.opposite() } else { side };
                let side = if self.transpose {
                    Side::ALL[3 - side as usize]
                } else {
                    side
                };
                missing[grid.edge(moved, side)] = true;
            }
        }
        Board::new(grid, missing).expect("a symmetry keeps the invariant")
    }
}

/// Returns the board with all edges of these components drawn.
pub fn without<'a>(board: &Board, components: impl IntoIterator<Item = &'a Component>) -> Board {
    let mut missing = board.missing().to_vec();
    for &edge in components
        .into_iter()
        .flat_map(|component| &component.edges)
    {
        missing[edge] = false;
    }
    Board::new(board.grid(), missing).expect("finishing whole components keeps the invariant")
}

/// Returns the board without one row, if the rows on either side of it fit together.
pub fn without_row(board: &Board, row: usize) -> Option<Board> {
    let old = board.grid();
    let grid = Grid {
        rows: old.rows - 1,
        cols: old.cols,
    };
    let mut missing = vec![false; grid.edges()];
    for (moved, at) in (0..old.boxes())
        .filter(|at| at / old.cols != row)
        .enumerate()
    {
        for side in board.gaps(at) {
            missing[grid.edge(moved, side)] = true;
        }
    }
    Board::new(grid, missing).ok()
}
