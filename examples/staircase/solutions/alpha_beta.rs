//! This solution searches with alpha-beta pruning and no memo. It is too slow, because pruning does
//! not make up for meeting each outline again and again.

mod grid;
use self::grid::Grid;

fn margin(grid: &Grid, mask: usize, player: usize, alpha: i32, beta: i32) -> i32 {
    let mut best: Option<i32> = None;
    for (earned, next) in grid.moves(mask, player) {
        let alpha = best.map_or(alpha, |best| best.max(alpha));
        if alpha >= beta {
            break;
        }
        best = best.max(Some(
            earned - margin(grid, next, 1 - player, earned - beta, earned - alpha),
        ));
    }
    best.unwrap_or(0)
}

fn main() {
    let grid = Grid::read();
    println!(
        "{}",
        margin(&grid, grid.empty(), 0, -1_000_000_000, 1_000_000_000)
    );
}
