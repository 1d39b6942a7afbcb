//! A legal board, in which every box has 0 or 2 missing edges, and the walk that finds its chains
//! and loops.

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Side {
    Top,
    Right,
    Bottom,
    Left,
}

impl Side {
    pub const ALL: [Side; 4] = [Side::Top, Side::Right, Side::Bottom, Side::Left];

    pub fn opposite(self) -> Side {
        Side::ALL[(self as usize + 2) % 4]
    }

    pub fn name(self) -> &'static str {
        ["top", "right", "bottom", "left"][self as usize]
    }
}

/// The size of a board. It numbers the boxes row by row, and the edges in the order of the file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Grid {
    pub rows: usize,
    pub cols: usize,
}

impl Grid {
    #[inline]
    pub fn boxes(self) -> usize {
        self.rows * self.cols
    }

    #[inline]
    pub fn horizontal_edges(self) -> usize {
        (self.rows + 1) * self.cols
    }

    pub fn edges(self) -> usize {
        self.horizontal_edges() + self.rows * (self.cols + 1)
    }

    #[inline]
    pub fn edge(self, at: usize, side: Side) -> usize {
        match side {
            Side::Top => at,
            Side::Bottom => at + self.cols,
            Side::Left => self.horizontal_edges() + at + at / self.cols,
            Side::Right => self.horizontal_edges() + at + at / self.cols + 1,
        }
    }

    /// Returns the neighbour on one side of a box, unless that side is on the border.
    #[inline]
    pub fn behind(self, at: usize, side: Side) -> Option<usize> {
        let col = || at % self.cols;
        match side {
            Side::Top => at.checked_sub(self.cols),
            Side::Bottom => (at + self.cols < self.boxes()).then(|| at + self.cols),
            Side::Left => (col() > 0).then(|| at - 1),
            Side::Right => (col() + 1 < self.cols).then(|| at + 1),
        }
    }
}

impl fmt::Display for Grid {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{} x {}", self.rows, self.cols)
    }
}

/// A board in which every box has 0 or 2 missing edges.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Board {
    grid: Grid,
    missing: Vec<bool>,
    /// Each box has a bit here for each side whose edge is missing. Walks read it at every step.
    gaps: Vec<u8>,
}

/// A chain or a loop, in walking order: `edges[i]` leads into `boxes[i]`, and a chain has one more
/// edge, which leads off the board.
#[derive(Clone, Debug)]
pub struct Component {
    pub boxes: Vec<usize>,
    pub edges: Vec<usize>,
    /// A chain starts and ends on these sides of the board. A loop has no ends.
    pub ends: Option<[Side; 2]>,
}

impl Component {
    #[inline]
    pub fn is_loop(&self) -> bool {
        self.ends.is_none()
    }
}

impl Board {
    /// Takes one flag for each edge of `grid`, and names the first box that breaks the invariant.
    pub fn new(grid: Grid, missing: Vec<bool>) -> Result<Board, String> {
        assert_eq!(missing.len(), grid.edges());
        let mut gaps = Vec::with_capacity(grid.boxes());
        for row in 0..grid.rows {
            for at in row * grid.cols..(row + 1) * grid.cols {
                let left = grid.horizontal_edges() + at + row;
                let edges = [left, at + grid.cols, left + 1, at];
                gaps.push(
                    edges
                        .iter()
                        .fold(0, |bits, &edge| bits << 1 | u8::from(missing[edge])),
                );
            }
        }
        let board = Board {
            grid,
            missing,
            gaps,
        };
        for at in 0..grid.boxes() {
            let count = board.gaps[at].count_ones();
            if count != 0 && count != 2 {
                let sides: Vec<&str> = board.gaps(at).map(Side::name).collect();
                return Err(format!(
                    "box in row {}, column {}: expected 0 or 2 missing edges, found {} ({})",
                    at / grid.cols + 1,
                    at % grid.cols + 1,
                    count,
                    sides.join(", ")
                ));
            }
        }
        Ok(board)
    }

    #[inline]
    pub fn grid(&self) -> Grid {
        self.grid
    }

    #[inline]
    pub fn missing(&self) -> &[bool] {
        &self.missing
    }

    /// Lists the sides of a box whose edges are missing.
    #[inline]
    pub fn gaps(&self, at: usize) -> impl Iterator<Item = Side> + use<> {
        let mut bits = self.gaps[at];
        std::iter::from_fn(move || {
            let side = *Side::ALL.get(bits.trailing_zeros() as usize)?;
            bits &= bits - 1;
            Some(side)
        })
    }

    /// Lists the chains and loops in the order of their first boxes in the file.
    pub fn components(&self) -> Vec<Component> {
        let mut seen = vec![false; self.grid.boxes()];
        let mut found = Vec::new();
        for first in 0..seen.len() {
            if let (false, Some(side)) = (seen[first], self.gaps(first).next()) {
                // The box may lie in the middle of a chain, so the walk starts from an end.
                let (size, (last, _, onward)) = self
                    .steps(first, side)
                    .enumerate()
                    .last()
                    .expect("a first step");
                let component = match self.grid.behind(last, onward) {
                    Some(_) => self.walk(first, side, size + 1),
                    None => self.walk(last, onward, size + 4),
                };
                for &at in &component.boxes {
                    seen[at] = true;
                }
                found.push(component);
            }
        }
        found
    }

    /// Enters `start` through `entry` and goes on until it is back there or off the board. Each
    /// step is a box, with the sides by which it is entered and left.
    fn steps(&self, start: usize, entry: Side) -> impl Iterator<Item = (usize, Side, Side)> {
        let step = move |at: usize, from: Side| {
            let onward = (self.gaps[at] ^ 1 << from as u8).trailing_zeros();
            (at, from, Side::ALL[onward as usize])
        };
        std::iter::successors(Some(step(start, entry)), move |&(at, _, onward)| {
            let next = self.grid.behind(at, onward).filter(|&next| next != start)?;
            Some(step(next, onward.opposite()))
        })
    }

    fn walk(&self, start: usize, entry: Side, likely_size: usize) -> Component {
        let mut walked = Component {
            boxes: Vec::with_capacity(likely_size),
            edges: Vec::with_capacity(likely_size + 1),
            ends: None,
        };
        for (at, from, onward) in self.steps(start, entry) {
            walked.boxes.push(at);
            walked.edges.push(self.grid.edge(at, from));
            if self.grid.behind(at, onward).is_none() {
                walked.edges.push(self.grid.edge(at, onward));
                walked.ends = Some([entry, onward]);
            }
        }
        walked
    }
}

/// Writes the one form in which the validator accepts this board.
impl fmt::Display for Board {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        writeln!(out, "{} {}", self.grid.rows, self.grid.cols)?;
        let (horizontal, vertical) = self.missing.split_at(self.grid.horizontal_edges());
        for line in horizontal
            .chunks(self.grid.cols)
            .chain(vertical.chunks(self.grid.cols + 1))
        {
            let digits: String = line
                .iter()
                .map(|&missing| if missing { '0' } else { '1' })
                .collect();
            writeln!(out, "{}", digits)?;
        }
        Ok(())
    }
}

/// Reads what `Display` writes. Telling what is wrong with any other text is the validator's job.
impl std::str::FromStr for Board {
    type Err = String;

    fn from_str(text: &str) -> Result<Board, String> {
        let mut words = text.split_whitespace();
        let mut side = || words.next()?.parse::<u16>().ok().filter(|&side| side > 0);
        let (rows, cols) = side().zip(side()).ok_or("expected N and M first")?;
        let grid = Grid {
            rows: rows.into(),
            cols: cols.into(),
        };
        let missing: Vec<bool> = words
            .flat_map(str::bytes)
            .map(|digit| digit == b'0')
            .collect();
        let misfit = || format!("expected the lines of edges of a {rows} x {cols} board");
        if missing.len() != grid.edges() {
            return Err(misfit());
        }
        let board = Board::new(grid, missing)?;
        let same = board
            .to_string()
            .split_whitespace()
            .eq(text.split_whitespace());
        if same { Ok(board) } else { Err(misfit()) }
    }
}
