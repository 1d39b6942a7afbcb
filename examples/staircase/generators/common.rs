//! The code that both generators share: it reads the arguments, draws random numbers and prints
//! the grid. Plain rustc compiles these generators, so they use no crates.

use std::env;
use std::process::exit;

/// The random number generator SplitMix64, by Steele, Lea and Flood.
pub struct Random(u64);

impl Random {
    pub fn up_to(&mut self, most: u64) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        (mixed ^ mixed >> 31) % most.saturating_add(1)
    }
}

/// Reads `--seed SEED ROWS COLS MOST`, and prints the grid whose cells `cell` gives. It is called
/// with the randomness, `MOST` and whether this is the last cell, and returns both players'
/// earnings.
pub fn print(cell: impl Fn(&mut Random, u64, bool) -> [u64; 2]) {
    let numbers: Result<Vec<u64>, _> = env::args().skip(2).map(|word| word.parse()).collect();
    let (seed, rows, cols, most) = match numbers.as_deref() {
        Ok(&[seed, rows @ 1..=1000, cols @ 1..=1000, most]) => (seed, rows, cols, most),
        _ => {
            eprintln!("usage: --seed SEED ROWS COLS MOST, with 1 to 1000 rows and columns");
            exit(2)
        }
    };
    let mut random = Random(seed);
    let cells: Vec<[u64; 2]> = (1..=rows * cols)
        .map(|at| cell(&mut random, most, at == rows * cols))
        .collect();
    println!("{} {}", rows, cols);
    for player in 0..2 {
        for row in cells.chunks(cols as usize) {
            let earnings: Vec<String> = row.iter().map(|cell| cell[player].to_string()).collect();
            println!("{}", earnings.join(" "));
        }
    }
}
