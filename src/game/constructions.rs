//! Boards that take one quantity as far as a grid allows, such as the longest loop.
//!
//! Each is written as a [`Colouring`]: the components run along the outlines of the dark regions. A
//! single dark dot is a 4-loop inside the board, a 2-chain on a side and a 1-chain in a corner.
//! Every function needs a grid of at least 3 x 3.

use super::{Board, Colouring, Grid, Symmetry};

/// One chain snakes through every box, row by row.
pub fn longest_chain(grid: Grid) -> Board {
    legal(&snake(grid))
}

/// The longest chain is cut in two after its first `size` boxes, where `size` is at most 3.
pub fn split_chain(grid: Grid, size: usize) -> Board {
    let mut colouring = snake(grid);
    // The snake starts along the top row, from the right, and then turns down the left side.
    match grid.cols - size {
        0 => colouring.flip(1, 0),
        col => colouring.flip(0, col),
    }
    legal(&colouring)
}

/// One loop passes through every box, or through all but one if their number is odd.
pub fn longest_loop(grid: Grid) -> Board {
    legal(&comb(grid))
}

/// A 1-chain takes the last corner, and one loop takes as much of the rest as it can.
pub fn longest_loop_beside_a_chain(grid: Grid) -> Board {
    let mut colouring = comb(grid);
    if colouring.is_dark(grid.rows - 1, grid.cols - 1) {
        colouring.flip(grid.rows - 1, grid.cols - 1);
    }
    colouring.flip(grid.rows, grid.cols);
    legal(&colouring)
}

/// A 1-chain lies in the first corner, and every other box is finished.
pub fn shortest_chain(grid: Grid) -> Board {
    legal(&Colouring::from_fn(grid, |row, col| (row, col) == (0, 0)))
}

/// Every edge is drawn.
pub fn finished(grid: Grid) -> Board {
    legal(&Colouring::from_fn(grid, |_, _| false))
}

/// The board is tiled with 4-loops.
pub fn most_loops(grid: Grid) -> Board {
    four_loops(grid, usize::MAX)
}

/// The first `count` loops of [`most_loops`] are left, and every other box is finished.
pub fn four_loops(grid: Grid, count: usize) -> Board {
    let mut colouring = Colouring::from_fn(grid, |_, _| false);
    let in_row = |row| (1..grid.cols).step_by(2).map(move |col| (row, col));
    for (row, col) in (1..grid.rows).step_by(2).flat_map(in_row).take(count) {
        colouring.flip(row, col);
    }
    legal(&colouring)
}

/// The shortest chains line the border, and 4-loops tile the inside. No board has more chains.
pub fn most_components(grid: Grid) -> Board {
    let Grid { rows, cols } = grid;
    if rows % 2 == 1 && cols % 2 == 0 {
        let transposed = Grid {
            rows: cols,
            cols: rows,
        };
        return Symmetry::TRANSPOSE.apply(&most_components(transposed));
    }
    let is_inner_even =
        |index: usize, last| index.is_multiple_of(2) && (2..last - 1).contains(&index);
    let is_loop = |row, col| is_inner_even(row, rows) && is_inner_even(col, cols);
    let mut colouring = Colouring::from_fn(grid, is_loop);
    for (row, col) in [(0, 0), (0, cols), (rows, 0), (rows, cols)] {
        colouring.flip(row, col);
    }

    // A side of odd length has a box left over, which a 3-chain round a corner takes up. The
    // 2-chains of a side start one box later if such a chain takes its first box.
    let (mut first_on_right, mut first_on_bottom) = (2, 2);
    if cols % 2 == 1 {
        flip_square(&mut colouring, 0, cols - 1);
        first_on_right = 3;
        if rows % 2 == 0 {
            flip_square(&mut colouring, rows - 1, cols - 1);
        } else if grid.boxes() > 9 {
            flip_square(&mut colouring, rows - 1, 0);
            first_on_bottom = 3;
        }
    }
    for (row, first) in [(0, 2), (rows, first_on_bottom)] {
        for col in (first..cols - 1).step_by(2) {
            colouring.flip(row, col);
        }
    }
    for (col, first) in [(0, 2), (cols, first_on_right)] {
        for row in (first..rows - 1).step_by(2) {
            colouring.flip(row, col);
        }
    }
    legal(&colouring)
}

/// Flips the 2 x 2 dots whose top left dot is the given one.
fn flip_square(colouring: &mut Colouring, row: usize, col: usize) {
    for (down, right) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
        colouring.flip(row + down, col + right);
    }
}

/// Dark rows of dots grow from the left side, and light rows between them from the right side.
fn snake(grid: Grid) -> Colouring {
    Colouring::from_fn(grid, |row, col| {
        row == 0 || col == 0 || (row % 2 == 0 && col < grid.cols)
    })
}

/// The dark dots form a comb inside the board. Short teeth fill a last row that is left over.
fn comb(grid: Grid) -> Colouring {
    Colouring::from_fn(grid, |row, col| {
        let is_inside = (1..grid.rows).contains(&row) && (1..grid.cols).contains(&col);
        is_inside && (col == 1 || row % 2 == 1 || (row == grid.rows - 1 && col % 2 == 1))
    })
}

fn legal(colouring: &Colouring) -> Board {
    colouring.board().expect("no two dark regions touch")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::game::Profile;

    #[test]
    fn each_construction_has_its_profile_on_every_grid() {
        for (rows, cols) in (3..=12).flat_map(|rows| (3..=12).map(move |cols| (rows, cols))) {
            let grid = Grid { rows, cols };
            let area = grid.boxes() as i32;
            let check = |board: Board, chains: &[i32], loops: &[i32]| {
                let expected = Profile::new(chains.into(), loops.into());
                assert_eq!((board.grid(), Profile::of(&board)), (grid, expected));
            };
            check(longest_chain(grid), &[area], &[]);
            check(split_chain(grid, 1), &[1, area - 1], &[]);
            check(split_chain(grid, 3), &[3, area - 3], &[]);
            check(longest_loop(grid), &[], &[area / 2 * 2]);
            check(
                longest_loop_beside_a_chain(grid),
                &[1],
                &[(area - 1) / 2 * 2],
            );
            check(shortest_chain(grid), &[1], &[]);
            check(finished(grid), &[], &[]);
            check(most_loops(grid), &[], &vec![4; (rows / 2) * (cols / 2)]);

            let crowded = Profile::of(&most_components(grid));
            let chains = if area == 9 { 5 } else { rows + cols };
            assert_eq!(crowded.chains().len(), chains, "{grid}");
            assert_eq!(crowded.loops().len(), (rows / 2 - 1) * (cols / 2 - 1));
        }
    }
}
