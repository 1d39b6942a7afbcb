//! The dots of a grid. Toggling the edges at one dot is the step that generators and the shrinker
//! take, because it keeps the invariant unless it leaves a box with four missing edges.

use super::{Board, Grid, Side};

/// The edges and boxes around a dot, in turn: `boxes[i]` lies between `edges[i]` and the next edge.
/// Around an inner dot the last box closes the circle.
pub struct Dot {
    pub edges: Vec<usize>,
    pub boxes: Vec<usize>,
}

/// Lists the dots of a grid row by row.
pub fn dots(grid: Grid) -> Vec<Dot> {
    let dot = |row: usize, col: usize| {
        let at = |row: usize, col: usize| {
            (row < grid.rows && col < grid.cols).then(|| row * grid.cols + col)
        };
        let (above, before) = (row.wrapping_sub(1), col.wrapping_sub(1));
        // A clockwise circle round the dot passes these boxes. It enters each by the first side and
        // leaves by the second.
        let mut around = [
            (at(above, before), Side::Bottom, Side::Right),
            (at(above, col), Side::Left, Side::Bottom),
            (at(row, col), Side::Top, Side::Left),
            (at(row, before), Side::Right, Side::Top),
        ];
        let start = (0..4).find(|&i| around[i].0.is_some() && around[(i + 3) % 4].0.is_none());
        around.rotate_left(start.unwrap_or(0));
        let present = || {
            around
                .iter()
                .filter_map(|&(at, enter, leave)| Some((at?, enter, leave)))
        };
        let mut edges: Vec<_> = present()
            .map(|(at, enter, _)| grid.edge(at, enter))
            .collect();
        if start.is_some() {
            edges.extend(
                present()
                    .next_back()
                    .map(|(at, _, leave)| grid.edge(at, leave)),
            );
        }
        Dot {
            edges,
            boxes: present().map(|(at, ..)| at).collect(),
        }
    };
    (0..=grid.rows)
        .flat_map(|row| (0..=grid.cols).map(move |col| dot(row, col)))
        .collect()
}

impl Dot {
    pub fn toggle(&self, missing: &mut [bool]) {
        for &edge in &self.edges {
            missing[edge] ^= true;
        }
    }

    /// Returns the board with the edges at this dot toggled, if that board is legal.
    pub fn toggled(&self, board: &Board) -> Option<Board> {
        let mut missing = board.missing().to_vec();
        self.toggle(&mut missing);
        Board::new(board.grid(), missing).ok()
    }
}
