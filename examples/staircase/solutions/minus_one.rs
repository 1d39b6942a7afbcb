//! This solution is the reference with -1 as the memo's mark for "not known yet". But -1 is also a
//! value, and an outline that has it is searched again on every visit. The answers stay right, and
//! only the time explodes.

mod grid;
use self::grid::Grid;

const UNKNOWN: i32 = -1;

/// Returns the first player's total minus the second's, counted from this outline on.
fn value(grid: &Grid, mask: usize, player: usize, memo: &mut [i32]) -> i32 {
    if memo[mask] == UNKNOWN {
        let sign = [1, -1][player];
        let best = grid
            .moves(mask, player)
            .map(|(earned, next)| earned + sign * value(grid, next, 1 - player, memo))
            .max();
        memo[mask] = sign * best.unwrap_or(0);
    }
    memo[mask]
}

fn main() {
    let grid = Grid::read();
    println!(
        "{}",
        value(
            &grid,
            grid.empty(),
            0,
            &mut vec![UNKNOWN; 1 << (grid.rows + grid.cols)]
        )
    );
}
