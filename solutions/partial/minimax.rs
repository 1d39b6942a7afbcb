//! Subtask 2: minimax over single edges, straight from the rules. It knows nothing of chains, which
//! makes it the yardstick for every other solution.

#[path = "../board.rs"]
pub mod board;
use self::board::Board;

/// With more missing edges than this the table is left out, and the search never ends. So it fails
/// by time on every machine, and never by memory.
const TABLE_EDGES: usize = 20;

struct Search {
    /// This lists the boxes beside each edge that was missing at the start.
    beside: Vec<Vec<usize>>,
    drawn: Vec<bool>,
    /// This counts the missing edges of each box.
    lacks: Vec<u8>,
    table: Vec<Option<i8>>,
}

impl Search {
    /// Gives the mover's margin from here on. `key` has a bit for each drawn edge.
    fn value(&mut self, key: usize) -> i32 {
        if let Some(&Some(known)) = self.table.get(key) {
            return i32::from(known);
        }
        let mut best = None;
        for edge in 0..self.drawn.len() {
            if self.drawn[edge] {
                continue;
            }
            self.drawn[edge] = true;
            let mut completed = 0;
            for &at in &self.beside[edge] {
                self.lacks[at] -= 1;
                completed += i32::from(self.lacks[at] == 0);
            }
            let rest = self.value(key | 1 << edge.min(TABLE_EDGES));
            let sign = if completed > 0 { 1 } else { -1 };
            best = best.max(Some(completed + sign * rest));
            for &at in &self.beside[edge] {
                self.lacks[at] += 1;
            }
            self.drawn[edge] = false;
        }
        let value = best.unwrap_or(0);
        if let Some(slot) = self.table.get_mut(key) {
            *slot = Some(value as i8);
        }
        value
    }
}

pub fn solve(board: &Board) -> i32 {
    let mut beside = vec![Vec::new(); board.missing.len()];
    let mut lacks = vec![0; board.rows * board.cols];
    for (at, count) in lacks.iter_mut().enumerate() {
        for side in board.sides(at).iter().filter(|side| board.missing[side.0]) {
            beside[side.0].push(at);
            *count += 1;
        }
    }
    beside.retain(|boxes| !boxes.is_empty());
    let edges = beside.len();
    let table = vec![None; if edges <= TABLE_EDGES { 1 << edges } else { 0 }];
    Search {
        beside,
        drawn: vec![false; edges],
        lacks,
        table,
    }
    .value(0)
}

pub fn main() {
    println!("{}", solve(&Board::read()));
}
