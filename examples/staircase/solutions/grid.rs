//! The code that the solutions share: it reads the input, and holds the staircase as a bit mask.
//!
//! The filled cells always form a staircase. Its outline, from the bottom left corner to the top
//! right, has n steps up and m steps right; bit k of a mask is set when step k goes up.

use std::io::{Read, stdin};

pub struct Grid {
    pub rows: usize,
    pub cols: usize,
    /// The first player's earnings row by row, and then the second player's.
    earnings: Vec<i32>,
}

impl Grid {
    pub fn read() -> Grid {
        let mut text = String::new();
        stdin().read_to_string(&mut text).expect("text on stdin");
        let words = text.split_whitespace();
        let numbers: Vec<i32> = words.map(|word| word.parse().expect("a number")).collect();
        Grid {
            rows: numbers[0] as usize,
            cols: numbers[1] as usize,
            earnings: numbers[2..].to_vec(),
        }
    }

    /// Returns the mask of the grid before the first move.
    pub fn empty(&self) -> usize {
        (1 << self.rows) - 1
    }

    /// Lists the moves of player 0 or 1, each as its earning and the next mask. Filling a cell
    /// turns "up, right" into "right, up".
    pub fn moves<'a>(
        &'a self,
        mask: usize,
        player: usize,
    ) -> impl Iterator<Item = (i32, usize)> + 'a {
        let corners = (0..self.rows + self.cols - 1).filter(move |k| mask >> k & 3 == 1);
        corners.map(move |k| {
            let ups = (mask & ((1 << k) - 1)).count_ones() as usize;
            let (row, col) = (self.rows - 1 - ups, k - ups);
            let earned = self.earnings[(player * self.rows + row) * self.cols + col];
            (earned, mask ^ 3 << k)
        })
    }
}
