//! The moves of the annealing: small random changes to a board and to a profile.

use dots_and_boxes::game::{Board, Colouring, Grid, Position, Profile, Symmetry, without};
use dots_and_boxes::generators::Rng;
use rand::RngExt;
use rand::seq::{IndexedRandom, IteratorRandom};

/// Makes one random change, and returns the board if it is still legal. Its size may lie outside the
/// limits.
pub fn nearby_board(position: &Position, rng: &mut Rng) -> Option<Board> {
    let board = &position.board;
    let colouring = match rng.random_range(0..32) {
        0 | 1 => return Some(Symmetry::numbered(rng.random_range(1..8)).apply(board)),
        2 => return Some(without(board, position.components.choose(rng))),
        3..=7 => with_other_lines(board, rng)?,
        8..=11 => with_a_patch(board, rng),
        _ => reshaped(position, rng)?,
    };
    colouring.board().ok()
}

/// Flips dots along one component, often at its ends.
fn reshaped(position: &Position, rng: &mut Rng) -> Option<Colouring> {
    let (mut colouring, cols) = (Colouring::of(&position.board), position.board.grid().cols);
    let boxes = &position.components.choose(rng)?.boxes;
    let mut index = 0;
    for flip in 0..rng.random_range(1..=3) {
        index = match rng.random_range(0..6) {
            0 => 0,
            1 => boxes.len() - 1,
            2 | 3 if flip > 0 => index,
            _ => rng.random_range(0..boxes.len()),
        };
        let (row, col) = (boxes[index] / cols, boxes[index] % cols);
        colouring.flip(row + rng.random_range(0..2), col + rng.random_range(0..2));
    }
    Some(colouring)
}

/// Flips a rectangle of dots, which most often adds a component. Places on the border are favoured.
fn with_a_patch(board: &Board, rng: &mut Rng) -> Colouring {
    let (mut colouring, grid) = (Colouring::of(board), board.grid());
    let mut span = |last: usize| {
        let most = if rng.random_ratio(1, 8) { last } else { 1 };
        let more = rng.random_range(0..=most);
        let anywhere = rng.random_range(0..=last - more);
        let first = [0, last - more, anywhere, anywhere][rng.random_range(0..4)];
        first..=first + more
    };
    let (rows, cols) = (span(grid.rows), span(grid.cols));
    for row in rows {
        cols.clone().for_each(|col| colouring.flip(row, col));
    }
    colouring
}

/// Doubles a line of dots, drops one, or does both, which moves what lies between them.
fn with_other_lines(board: &Board, rng: &mut Rng) -> Option<Colouring> {
    let (old, grid) = (Colouring::of(board), board.grid());
    let mut lines = [grid.rows, grid.cols].map(|last| Vec::from_iter(0..=last));
    let changed = &mut lines[rng.random_range(0..2)];
    let (doubles, drops) = *[(1, 0), (0, 1), (1, 1), (1, 1), (4, 0), (3, 3)].choose(rng)?;
    let [doubled, dropped] = [0; 2].map(|_| rng.random_range(0..changed.len()));
    changed.splice(doubled..doubled, vec![doubled; doubles]);
    changed.drain(dropped..changed.len().min(dropped + drops));
    let [rows, cols] = &lines;
    let grid = Grid {
        rows: rows.len().checked_sub(2)? + 1,
        cols: cols.len().checked_sub(2)? + 1,
    };
    Some(Colouring::from_fn(grid, |row, col| {
        old.is_dark(rows[row], cols[col])
    }))
}

/// Makes one to three random changes. The result may fit no board.
pub fn nearby_profile(profile: &Profile, rng: &mut Rng) -> Profile {
    let mut next = profile.clone();
    for _ in 0..rng.random_range(1..=3) {
        let small = [
            (1, false),
            (2, false),
            (3, false),
            (4, false),
            (5, false),
            (4, true),
            (6, true),
            (8, true),
        ];
        let small = *small.choose(rng).expect("a component");
        let any = next.components().choose(rng).unwrap_or(small);
        let longest = next.components().max().unwrap_or(small);
        let (size, is_loop) = if rng.random_ratio(1, 3) { longest } else { any };
        let step = rng.random_range(1..=1 + size / 6) << u8::from(is_loop);
        let (old, new) = match rng.random_range(0..8) {
            0 => (None, Some(small)),
            1 => (None, Some(any)),
            2 | 3 => (Some(any), None),
            4 => (Some(any), Some(small)),
            5 => (Some((size, is_loop)), Some((size, !is_loop))),
            6 => (Some((size, is_loop)), Some((size + step, is_loop))),
            _ => (Some((size, is_loop)), Some((size - step, is_loop))),
        };
        if let Some((size, is_loop)) = old {
            next.remove(size, is_loop);
        }
        if let Some((size @ 1.., is_loop)) = new {
            next.add(size, is_loop);
        }
    }
    next
}
