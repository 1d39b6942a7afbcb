//! Runs the undecided mutants on every small board.

use super::status::{Status, record_witness};
use dots_and_boxes::game::{Conditions, Grid, Position, Rules, for_each_board};
use dots_and_boxes::mutants;
use rayon::prelude::*;
use std::collections::HashSet;

/// A board is small if it has at most this many boxes.
pub const SMALL_AREA: usize = 12;

/// Tells whether every board that meets the conditions is small.
pub fn are_all_boards_of(conditions: &Conditions) -> bool {
    let by_sides = conditions
        .range("n")
        .1
        .saturating_mul(conditions.range("m").1);
    by_sides.min(conditions.range("area").1) <= SMALL_AREA
}

/// Gives a witness to each undecided pair that has a small one. `statuses` has a row for each
/// mutant.
pub fn find_witnesses(rules: &Rules, statuses: &mut [Vec<Status>]) {
    let grids = small_grids(&rules.limits).into_par_iter().with_max_len(1);
    let by_grid = grids.map(|grid| on_every_board(rules, grid, statuses.to_vec()));
    for found in by_grid.collect::<Vec<_>>() {
        let both = statuses
            .iter_mut()
            .flatten()
            .zip(found.into_iter().flatten());
        for (status, found) in both.filter(|(status, _)| status.is_undecided()) {
            *status = found;
        }
    }
}

/// Lists the small grids within the limits. That includes any with a side of 1, which the
/// generators never make.
fn small_grids(limits: &Conditions) -> Vec<Grid> {
    let with_rows = |rows| (1..=SMALL_AREA / rows).map(move |cols| Grid { rows, cols });
    let is_allowed = |grid: &Grid| {
        let facts = [("n", grid.rows), ("m", grid.cols), ("area", grid.boxes())];
        facts
            .iter()
            .all(|&(fact, value)| limits.allows(fact, value))
    };
    (1..=SMALL_AREA)
        .flat_map(with_rows)
        .filter(is_allowed)
        .collect()
}

fn on_every_board(rules: &Rules, grid: Grid, mut statuses: Vec<Vec<Status>>) -> Vec<Vec<Status>> {
    let mutants = mutants::all();
    let undecided = |subtask: usize| -> (Vec<usize>, Vec<usize>) {
        (0..mutants.len())
            .filter(|&index| statuses[index][subtask].is_undecided())
            .filter(|&index| mutants[index].may_fail_on(grid))
            .partition(|&index| mutants[index].needs_layout())
    };
    let undecided: Vec<_> = (0..rules.subtasks.len()).map(undecided).collect();
    let mut seen = HashSet::new();
    // A board may be in several subtasks, and these numbers keep a mutant from running on it twice.
    let (mut last_board_run, mut board_number) = (vec![0; mutants.len()], 0);
    for_each_board(grid, &mut |board| {
        let position = Position::new(board);
        let is_new = !seen.contains(&position.profile) && seen.insert(position.profile.clone());
        board_number += 1;
        let subtasks = rules.membership(&position).enumerate();
        for (subtask, _) in subtasks.filter(|(_, inside)| *inside) {
            // A mutant that ignores the layout needs only the first board of each profile.
            let (by_layout, by_profile) = &undecided[subtask];
            let by_profile = if is_new { &by_profile[..] } else { &[] };
            for &index in by_layout.iter().chain(by_profile) {
                if last_board_run[index] < board_number && statuses[index][subtask].is_undecided() {
                    last_board_run[index] = board_number;
                    if mutants[index].fails_on(&position) {
                        record_witness(&mutants[index], &position, rules, &mut statuses[index]);
                    }
                }
            }
        }
    });
    statuses
}
