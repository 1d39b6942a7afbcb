//! Checks that every box has 0 or 2 missing edges, and measures the facts that decide a board's
//! subtasks, such as its number of chains.

pub const FACTS: [&str; 9] = [
    "n",
    "m",
    "area",
    "components",
    "chains",
    "loops",
    "longest_chain",
    "longest_loop",
    "unfinished",
];

/// A board's facts pair each name in `FACTS` with its value.
pub type Facts = Vec<(&'static str, usize)>;

/// A board in which every box has 0 or 2 missing edges.
pub struct Board {
    rows: usize,
    cols: usize,
    /// This lists for each box, row by row, the boxes behind its missing edges. `None` stands for
    /// the outside of the board.
    exits: Vec<Vec<Option<usize>>>,
}

impl Board {
    /// `lines` are the input's lines of horizontal and then vertical edges. A missing edge is `true`.
    pub fn new(rows: usize, cols: usize, lines: &[Vec<bool>]) -> Result<Board, String> {
        let (horizontal, vertical) = lines.split_at(rows + 1);
        let mut exits = Vec::new();
        for at in 0..rows * cols {
            let (row, col) = (at / cols, at % cols);
            let mut sides = vec![
                ("top", horizontal[row][col], at.checked_sub(cols)),
                (
                    "right",
                    vertical[row][col + 1],
                    Some(at + 1).filter(|_| col + 1 < cols),
                ),
                (
                    "bottom",
                    horizontal[row + 1][col],
                    Some(at + cols).filter(|_| row + 1 < rows),
                ),
                (
                    "left",
                    vertical[row][col],
                    at.checked_sub(1).filter(|_| col > 0),
                ),
            ];
            sides.retain(|&(_, missing, _)| missing);
            if !matches!(sides.len(), 0 | 2) {
                let names: Vec<&str> = sides.iter().map(|side| side.0).collect();
                let place = format!("box in row {}, column {}", row + 1, col + 1);
                let found = format!("{} ({})", names.len(), names.join(", "));
                return Err(format!(
                    "{}: expected 0 or 2 missing edges, found {}",
                    place, found
                ));
            }
            exits.push(sides.iter().map(|side| side.2).collect());
        }
        Ok(Board { rows, cols, exits })
    }

    pub fn facts(&self) -> Facts {
        let (chains, loops) = self.component_sizes();
        let longest = |sizes: &[usize]| sizes.iter().cloned().max().unwrap_or(0);
        let values = vec![
            self.rows,
            self.cols,
            self.rows * self.cols,
            chains.len() + loops.len(),
            chains.len(),
            loops.len(),
            longest(&chains),
            longest(&loops),
            chains.iter().chain(&loops).sum(),
        ];
        FACTS.iter().cloned().zip(values).collect()
    }

    /// Returns the sizes of the chains and the sizes of the loops, which a flood fill finds.
    fn component_sizes(&self) -> (Vec<usize>, Vec<usize>) {
        let (mut chains, mut loops) = (Vec::new(), Vec::new());
        let mut exits = self.exits.clone();
        for first in 0..exits.len() {
            // Each box gives up its exits when it is reached, so none is counted twice.
            let mut pending = vec![Some(first)];
            let (mut size, mut leaves_board) = (0, false);
            while let Some(next) = pending.pop() {
                match next {
                    None => leaves_board = true,
                    Some(at) => {
                        size += exits[at].len() / 2;
                        pending.append(&mut exits[at]);
                    }
                }
            }
            if leaves_board {
                chains.push(size);
            } else if size > 0 {
                loops.push(size);
            }
        }
        (chains, loops)
    }
}
