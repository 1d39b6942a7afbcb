//! Shrinks a board greedily: it takes any step to a smaller board that still fails, until there is
//! no such step.

use dots_and_boxes::game::{Board, Conditions, Profile, Symmetry, dots, without, without_row};
use dots_and_boxes::generators::lay_out;
use std::collections::BTreeSet;

/// A board with at most this many components is simple enough to be laid out again quickly.
pub const FEW_COMPONENTS: usize = 6;

/// Counts all boxes once and the unfinished ones twice. Every step lowers this, so shrinking ends.
pub fn weight(board: &Board) -> usize {
    board.grid().boxes() + Profile::of(board).boxes()
}

/// Returns a board within `conditions` from which no step leads to a board that `fails`.
pub fn shrink<E>(
    mut board: Board,
    conditions: &Conditions,
    mut fails: impl FnMut(&Board) -> Result<bool, E>,
) -> Result<Board, E> {
    // A step that did not help will rarely help later, so each round starts at the index where the
    // last one succeeded.
    let mut start = 0;
    'rounds: loop {
        let mut steps = steps(&board, conditions);
        start = start.min(steps.len());
        for index in (start..steps.len()).chain(0..start) {
            if fails(&steps[index])? {
                (board, start) = (steps.swap_remove(index), index);
                continue 'rounds;
            }
        }
        return Ok(board);
    }
}

/// Lists the smaller boards that are one step away, with the largest steps first.
fn steps(board: &Board, conditions: &Conditions) -> Vec<Board> {
    let components = board.components();
    let profile = Profile::of_components(&components);
    let halves = components
        .chunks(components.len().div_ceil(2).max(2))
        .filter(|half| half.len() > 1);
    let mut steps: Vec<Board> = halves.map(|half| without(board, half)).collect();
    steps.extend(without_a_row(board));
    steps.extend(without_a_row(&transposed(board)).map(|step| transposed(&step)));
    let singles = components.iter();
    steps.extend(singles.map(|component| without(board, [component])));
    let dots = dots(board.grid());
    let toggled = dots.iter().filter_map(|dot| dot.toggled(board));
    steps.extend(toggled.filter(|step| Profile::of(step).boxes() < profile.boxes()));
    steps.retain(|step| conditions.check(step).is_ok());
    if components.len() <= FEW_COMPONENTS {
        let layouts = new_layouts(&profile, conditions);
        steps.extend(layouts.filter(|step| weight(step) < weight(board)));
    }
    steps
}

fn without_a_row(board: &Board) -> impl Iterator<Item = Board> {
    (0..board.grid().rows).filter_map(|row| without_row(board, row))
}

fn transposed(board: &Board) -> Board {
    let transposition = Symmetry {
        transpose: true,
        flip_rows: false,
        flip_cols: false,
    };
    transposition.apply(board)
}

/// Lays out this profile again, and each profile in which one component is one or two boxes
/// shorter. No local step can shorten a chain that is stretched between two sides of the board.
fn new_layouts(profile: &Profile, conditions: &Conditions) -> impl Iterator<Item = Board> {
    let mut profiles = BTreeSet::from([profile.clone()]);
    for (size, is_loop) in profile.components() {
        for shorter in (size - 2).max(1)..size {
            let mut changed = profile.clone();
            changed.remove(size, is_loop);
            changed.add(shorter, is_loop);
            profiles.insert(changed);
        }
    }
    profiles
        .into_iter()
        .filter_map(|profile| Some(lay_out(&profile, conditions)?.board))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::boards::testing::{conditions, random_boards};
    use dots_and_boxes::game::Position;

    /// Tells whether the board refutes a player who never keeps control.
    fn refutes_taking_all(board: &Board) -> bool {
        let position = Position::new(board.clone());
        let mut sizes = [position.profile.chains(), position.profile.loops()].concat();
        sizes.sort_unstable();
        sizes.iter().rev().fold(0, |rest, size| -(size + rest)) != position.answer
    }

    #[test]
    fn shrinking_stays_in_the_subtask_and_ends_where_no_step_fails() {
        for words in ["n=3..20 m=3..20", "n=3..20 m=3..20 components=2"] {
            let conditions = conditions(words);
            let mut failing = random_boards(words, 12);
            failing.retain(|position| refutes_taking_all(&position.board));
            assert!(failing.len() >= 4);
            for position in failing {
                let fails = |step: &Board| anyhow::Ok(refutes_taking_all(step));
                let small = shrink(position.board, &conditions, fails).unwrap();
                assert!(refutes_taking_all(&small), "\n{small}");
                assert_eq!(conditions.check(&small), Ok(()), "\n{small}");
                let further = steps(&small, &conditions);
                assert!(!further.iter().any(refutes_taking_all), "\n{small}");
                assert!(Profile::of(&small).boxes() <= 12, "\n{small}");
            }
        }
    }
}
