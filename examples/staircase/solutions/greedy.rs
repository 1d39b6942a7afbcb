//! This solution always fills the cell that earns most. It is wrong, because a move also decides
//! which cells the other player is offered.

mod grid;
use self::grid::Grid;

fn main() {
    let grid = Grid::read();
    let (mut mask, mut player, mut totals) = (grid.empty(), 0, [0, 0]);
    while let Some((earned, next)) = grid.moves(mask, player).max() {
        totals[player] += earned;
        (mask, player) = (next, 1 - player);
    }
    println!("{}", totals[0] - totals[1]);
}
