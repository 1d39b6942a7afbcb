//! Prints a grid in which only the last cell earns anything: MOST for the second player. He fills
//! it if the number of cells is even, so with MOST = 1 every unfinished outline is worth exactly
//! -1. The first player's earning there is never paid, and is random.

mod common;

fn main() {
    common::print(|random, most, last| {
        if last {
            [random.up_to(100_000), most]
        } else {
            [0, 0]
        }
    });
}
