//! Makes a board smaller for as long as it stays interesting.

use super::{Board, Conditions, Profile, Symmetry, dots, without, without_row};

/// The boards one step away: without half or one of the components, without a row or a column, or with
/// a component made shorter at one dot. Each has fewer boxes or fewer unfinished ones, so shrinking ends.
pub fn steps(board: &Board, conditions: &Conditions) -> Vec<Board> {
    let (components, unfinished) = (board.components(), Profile::of(board).boxes());
    let halves = components.chunks(components.len().div_ceil(2).max(2)).filter(|half| half.len() > 1);
    let mut steps: Vec<Board> = halves.map(|half| without(board, half)).collect();
    steps.extend((0..board.grid().rows).filter_map(|row| without_row(board, row)));
    let transpose = |board: &Board| Symmetry::numbered(4).apply(board);
    let turned = transpose(board);
    steps.extend((0..turned.grid().rows).filter_map(|row| without_row(&turned, row)).map(|step| transpose(&step)));
    steps.extend(components.iter().map(|component| without(board, [component])));
    let toggled = dots(board.grid()).into_iter().filter_map(|dot| dot.toggled(board));
    steps.extend(toggled.filter(|step| Profile::of(step).boxes() < unfinished));
    steps.retain(|step| conditions.check(step).is_ok());
    steps
}

/// Ends on a board from which no step is `interesting`.
pub fn shrink<E>(
    mut board: Board,
    conditions: &Conditions,
    mut interesting: impl FnMut(&Board) -> Result<bool, E>,
) -> Result<Board, E> {
    // Steps that failed before will mostly fail again, so each round goes on where the last one stopped.
    let mut resume = 0;
    'rounds: loop {
        let mut steps = steps(&board, conditions);
        resume = resume.min(steps.len());
        for index in (resume..steps.len()).chain(0..resume) {
            if interesting(&steps[index])? {
                (board, resume) = (steps.swap_remove(index), index);
                continue 'rounds;
            }
        }
        return Ok(board);
    }
}
