//! Enumerates every legal board of a small grid, by backtracking over its boxes.

use super::{Board, Grid, Side};

pub fn for_each_board(grid: Grid, visit: &mut dyn FnMut(Board)) {
    fill(grid, 0, &mut vec![false; grid.edges()], visit);
}

/// Chooses the edges of box `at` that no earlier box has fixed.
fn fill(grid: Grid, at: usize, missing: &mut [bool], visit: &mut dyn FnMut(Board)) {
    if at == grid.boxes() {
        return visit(
            Board::new(grid, missing.to_vec()).expect("each box got 0 or 2 missing edges"),
        );
    }
    for gaps in (0..16u8).filter(|gaps| matches!(gaps.count_ones(), 0 | 2)) {
        let has = |side: Side| gaps >> side as u8 & 1 == 1;
        let agrees =
            |side| grid.behind(at, side).is_none() || missing[grid.edge(at, side)] == has(side);
        if agrees(Side::Top) && agrees(Side::Left) {
            for side in Side::ALL {
                missing[grid.edge(at, side)] = has(side);
            }
            fill(grid, at + 1, missing, visit);
        }
    }
}
