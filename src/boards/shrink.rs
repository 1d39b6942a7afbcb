//! Makes a board smaller for as long as it stays interesting.

use dots_and_boxes::game::{Board, Conditions, Profile, Symmetry, dots, without, without_row};
use dots_and_boxes::generators::lay_out;
use std::collections::BTreeSet;

/// Laying out is slow, so it waits until no more components than this are left.
const FEW: usize = 6;

/// The boards one step away: without half or one of the components, without a row or a column, with a
/// component made shorter at one dot, or laid out afresh. Each lowers the number of boxes plus the number
/// of unfinished ones, so shrinking ends.
pub fn steps(board: &Board, conditions: &Conditions) -> Vec<Board> {
    let components = board.components();
    let profile = Profile::of_components(&components);
    let unfinished = profile.boxes();
    let halves = components
        .chunks(components.len().div_ceil(2).max(2))
        .filter(|half| half.len() > 1);
    let mut steps: Vec<Board> = halves.map(|half| without(board, half)).collect();
    steps.extend((0..board.grid().rows).filter_map(|row| without_row(board, row)));
    let transpose = |board: &Board| Symmetry::numbered(4).apply(board);
    let turned = transpose(board);
    steps.extend(
        (0..turned.grid().rows)
            .filter_map(|row| without_row(&turned, row))
            .map(|step| transpose(&step)),
    );
    steps.extend(
        components
            .iter()
            .map(|component| without(board, [component])),
    );
    let toggled = dots(board.grid())
        .into_iter()
        .filter_map(|dot| dot.toggled(board));
    steps.extend(toggled.filter(|step| Profile::of(step).boxes() < unfinished));
    steps.retain(|step| conditions.check(step).is_ok());
    if components.len() <= FEW {
        let smaller = |step: &Board| {
            step.grid().boxes() + Profile::of(step).boxes() < board.grid().boxes() + unfinished
        };
        steps.extend(laid_out_afresh(&profile, conditions).filter(smaller));
    }
    steps
}

/// The same profile, and each with one component shorter. This frees components that are stretched between
/// two sides of the board, which no local step can shorten.
fn laid_out_afresh(profile: &Profile, conditions: &Conditions) -> impl Iterator<Item = Board> {
    let mut profiles = BTreeSet::from([profile.clone()]);
    for (index, by) in (0..profile.count()).flat_map(|index| [(index, 1), (index, 2)]) {
        let mut sizes = [profile.chains(), profile.loops()].concat();
        sizes[index] -= by;
        let (chains, loops) = sizes.split_at(profile.chains().len());
        profiles.extend((sizes[index] > 0).then(|| Profile::new(chains.into(), loops.into())));
    }
    profiles
        .into_iter()
        .filter_map(|profile| Some(lay_out(&profile, conditions)?.board))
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
