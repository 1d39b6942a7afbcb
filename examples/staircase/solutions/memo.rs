//! The reference solution is minimax with a memo over the outlines of the filled cells. There are
//! at most C(20, 10) = 184,756 of them.

mod grid;
use self::grid::Grid;

/// Returns the mover's total minus the other player's, counted from this outline on.
fn margin(grid: &Grid, mask: usize, player: usize, memo: &mut [Option<i32>]) -> i32 {
    if memo[mask].is_none() {
        let best = grid
            .moves(mask, player)
            .map(|(earned, next)| earned - margin(grid, next, 1 - player, memo))
            .max();
        memo[mask] = best.or(Some(0));
    }
    memo[mask].unwrap_or(0)
}

fn main() {
    let grid = Grid::read();
    println!(
        "{}",
        margin(
            &grid,
            grid.empty(),
            0,
            &mut vec![None; 1 << (grid.rows + grid.cols)]
        )
    );
}
