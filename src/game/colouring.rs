//! A board as a colouring of its dots: an edge is missing where its two dots differ.
//!
//! Every board has such a colouring, since each box lacks an even number of edges. A colouring is
//! half as long to write as the edges, and any change to it gives a legal board unless it leaves a
//! box with four missing edges.

use super::{Board, Grid, Side};
use std::fmt;

const DOTS_IN_A_DIGIT: usize = 5;
const RADIX: u32 = 1 << DOTS_IN_A_DIGIT;

#[derive(Clone)]
pub struct Colouring {
    grid: Grid,
    /// The dots are listed row by row.
    dark: Vec<bool>,
}

impl Colouring {
    /// `is_dark` gets the row and the column of a dot.
    pub fn from_fn(grid: Grid, is_dark: impl Fn(usize, usize) -> bool) -> Colouring {
        let places = (0..=grid.rows).flat_map(|row| (0..=grid.cols).map(move |col| (row, col)));
        let dark = places.map(|(row, col)| is_dark(row, col)).collect();
        Colouring { grid, dark }
    }

    pub fn of(board: &Board) -> Colouring {
        let (grid, missing) = (board.grid(), board.missing());
        let (mut dark, mut first) = (Vec::with_capacity(grid.edges()), false);
        for (row, line) in missing.chunks(grid.cols).take(grid.rows + 1).enumerate() {
            first ^= row > 0 && missing[grid.edge((row - 1) * grid.cols, Side::Left)];
            dark.push(first);
            for &differs in line {
                dark.push(dark[dark.len() - 1] ^ differs);
            }
        }
        Colouring { grid, dark }
    }

    pub fn is_dark(&self, row: usize, col: usize) -> bool {
        self.dark[row * (self.grid.cols + 1) + col]
    }

    pub fn flip(&mut self, row: usize, col: usize) {
        self.dark[row * (self.grid.cols + 1) + col] ^= true;
    }

    pub fn board(&self) -> Result<Board, String> {
        let (width, mut missing) = (self.grid.cols + 1, Vec::with_capacity(self.grid.edges()));
        for row in self.dark.chunks(width) {
            missing.extend(row.windows(2).map(|pair| pair[0] != pair[1]));
        }
        let above_and_below = self.dark.iter().zip(&self.dark[width..]);
        missing.extend(above_and_below.map(|(above, below)| above != below));
        Board::new(self.grid, missing)
    }
}

/// Writes N, M and the dots in base 32, as in `3x4:0ee0`. The first dot is the lowest bit of the
/// first digit.
impl fmt::Display for Colouring {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let digit = |dots: &[bool]| {
            let bits = dots.iter().rev().map(|&dark| u32::from(dark));
            char::from_digit(bits.fold(0, |digit, bit| digit << 1 | bit), RADIX)
        };
        let digits: String = self.dark.chunks(DOTS_IN_A_DIGIT).flat_map(digit).collect();
        write!(out, "{}x{}:{digits}", self.grid.rows, self.grid.cols)
    }
}

impl std::str::FromStr for Colouring {
    type Err = String;

    fn from_str(text: &str) -> Result<Colouring, String> {
        let parts = || {
            let (size, digits) = text.split_once(':')?;
            let (rows, cols) = size.split_once('x')?;
            let side = |text: &str| text.parse::<u8>().ok().filter(|&side| side > 0);
            let (rows, cols) = (side(rows)?.into(), side(cols)?.into());
            let digits = digits.chars().map(|digit| digit.to_digit(RADIX));
            Some((Grid { rows, cols }, digits.collect::<Option<Vec<u32>>>()?))
        };
        let (grid, digits) = parts().ok_or("expected NxM:DIGITS, with the digits 0 to v")?;
        let needed = ((grid.rows + 1) * (grid.cols + 1)).div_ceil(DOTS_IN_A_DIGIT);
        if digits.len() != needed {
            return Err(format!("expected {needed} digits, found {}", digits.len()));
        }
        Ok(Colouring::from_fn(grid, |row, col| {
            let dot = row * (grid.cols + 1) + col;
            digits[dot / DOTS_IN_A_DIGIT] >> (dot % DOTS_IN_A_DIGIT) & 1 == 1
        }))
    }
}

#[test]
fn every_board_comes_back_from_its_text() {
    super::for_each_board(Grid { rows: 2, cols: 4 }, &mut |board| {
        let text = Colouring::of(&board).to_string();
        assert_eq!(text.parse::<Colouring>().unwrap().board(), Ok(board));
    });
}
