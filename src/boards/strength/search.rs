//! Decides the pairs that no test catches: finds a witness, or shows that there is none, or gives up.

use super::Status;
use super::pools::{all_profiles, largest_grid, random_profiles};
use dots_and_boxes::game::mutants::{self, Mutant};
use dots_and_boxes::game::{Conditions, Grid, Position, Profile, Rules, for_each_board, value};
use dots_and_boxes::generators::{Options, generate, grids, lay_out};
use rayon::prelude::*;
use std::collections::HashSet;

/// Every board is tried up to this many boxes,
const ENUMERATED_AREA: usize = 12;
/// and every profile up to this many components or, with more components, up to this many boxes.
const ENUMERATED_COMPONENTS: usize = 2;
const ENUMERATED_BOXES: usize = 22;
pub const RANDOM_PROFILES: usize = 1500;
const RANDOM_BOARDS: u64 = 100;
/// How many failing profiles are tried before none counts as having a layout.
const LAYOUTS: usize = 12;

/// For each mutant, its status in each subtask.
type Statuses = [Vec<Status>];

/// Replaces `NoWitness` where it can, and describes the search of each subtask.
pub fn decide(rules: &Rules, known: &[Position], statuses: &mut Statuses) -> Vec<String> {
    let small: Vec<Grid> = grids(&rules.limits)
        .into_iter()
        .filter(|grid| grid.boxes() <= ENUMERATED_AREA)
        .collect();
    let found: Vec<Vec<Vec<Status>>> = small
        .par_iter()
        .with_max_len(1)
        .map(|&grid| on_every_board(rules, grid, statuses.to_vec()))
        .collect();
    for found in found {
        for (status, found) in statuses
            .iter_mut()
            .flatten()
            .zip(found.into_iter().flatten())
        {
            if *status == Status::NoWitness {
                *status = found;
            }
        }
    }
    let enumerated =
        |conditions: &Conditions| grids(conditions).iter().all(|grid| small.contains(grid));
    let mut methods = Vec::new();
    for (subtask, conditions) in rules.subtasks.iter().enumerate() {
        let Some(grid) = largest_grid(conditions).filter(|_| !enumerated(conditions)) else {
            for status in statuses
                .iter_mut()
                .map(|row| &mut row[subtask])
                .filter(|status| **status == Status::NoWitness)
            {
                *status = Status::Uncatchable;
            }
            methods.push("every board".into());
            continue;
        };
        let exhaustive = conditions.range("components").1 <= ENUMERATED_COMPONENTS;
        let profiles = profiles_to_try(grid, conditions, exhaustive);
        let random = |seed| {
            generate(
                &Options {
                    seed,
                    ..Options::default()
                },
                conditions,
            )
            .ok()
            .map(Position::new)
        };
        let random: Vec<Position> = (0..RANDOM_BOARDS)
            .into_par_iter()
            .filter_map(random)
            .collect();
        let boards: Vec<&Position> = random
            .iter()
            .chain(known)
            .filter(|position| conditions.check(&position.board).is_ok())
            .collect();

        let open = mutants::all()
            .par_iter()
            .zip(&mut *statuses)
            .filter(|(_, row)| row[subtask] == Status::NoWitness);
        open.for_each(|(mutant, row)| {
            let mut failing = profiles
                .iter()
                .filter(|(profile, answer)| mutant.fails_on_profile(profile, *answer))
                .peekable();
            if exhaustive && !mutant.needs_board() && failing.peek().is_none() {
                row[subtask] = Status::Uncatchable;
                return;
            }
            let laid_out = failing
                .take(LAYOUTS)
                .find_map(|(profile, _)| lay_out(profile, conditions));
            let witness = laid_out.as_ref().or_else(|| {
                boards
                    .iter()
                    .copied()
                    .find(|position| mutant.fails_on(position))
            });
            if let Some(witness) = witness {
                record(mutant, witness, rules.membership(witness), row);
            }
        });
        let which = if exhaustive {
            "all"
        } else {
            "small and random,"
        };
        let (profiles, boards) = (profiles.len(), boards.len());
        methods.push(format!(
            "{which} {profiles} profiles; every board of up to {ENUMERATED_AREA} boxes, and {boards} others"
        ));
    }
    methods
}

fn record(
    mutant: &Mutant,
    witness: &Position,
    membership: impl Iterator<Item = bool>,
    row: &mut [Status],
) {
    for (status, _) in row
        .iter_mut()
        .zip(membership)
        .filter(|(status, inside)| *inside && **status == Status::NoWitness)
    {
        *status = Status::Survives {
            witness: witness.board.to_string(),
            expected: witness.answer,
            found: mutant.run(witness),
        };
    }
}

fn on_every_board(rules: &Rules, grid: Grid, mut statuses: Vec<Vec<Status>>) -> Vec<Vec<Status>> {
    let mutants = mutants::all();
    let open = |needs_board: bool, subtask: usize| -> Vec<usize> {
        (0..mutants.len())
            .filter(|&m| {
                mutants[m].needs_board() == needs_board && statuses[m][subtask] == Status::NoWitness
            })
            .collect()
    };
    let open: Vec<[Vec<usize>; 2]> = (0..rules.subtasks.len())
        .map(|subtask| [open(true, subtask), open(false, subtask)])
        .collect();
    let mut seen = HashSet::new();
    for_each_board(grid, &mut |board| {
        let position = Position::new(board);
        // The other mutants see only the profile, so once is enough for them.
        let kinds = if !seen.contains(&position.profile) && seen.insert(position.profile.clone()) {
            2
        } else {
            1
        };
        for (subtask, _) in rules
            .membership(&position)
            .enumerate()
            .filter(|(_, inside)| *inside)
        {
            for &m in open[subtask][..kinds].iter().flatten() {
                if matches!(statuses[m][subtask], Status::NoWitness)
                    && mutants[m].fails_on(&position)
                {
                    record(
                        &mutants[m],
                        &position,
                        rules.membership(&position),
                        &mut statuses[m],
                    );
                }
            }
        }
    });
    statuses
}

/// With their answers, smallest first. The exhaustive list may hold profiles that have no layout, which
/// can only make "uncatchable" rarer than it is.
fn profiles_to_try(grid: Grid, conditions: &Conditions, exhaustive: bool) -> Vec<(Profile, i32)> {
    let mut profiles = if exhaustive {
        all_profiles(grid, conditions.range("components").1, grid.boxes())
    } else {
        [
            all_profiles(grid, usize::MAX, ENUMERATED_BOXES),
            random_profiles(grid, conditions, RANDOM_PROFILES),
        ]
        .concat()
    };
    profiles.retain(|profile| conditions.allows("components", profile.count()));
    profiles.sort_by_cached_key(Profile::boxes);
    profiles
        .into_iter()
        .map(|profile| (value(profile.chains(), profile.loops()), profile))
        .map(|(answer, profile)| (profile, answer))
        .collect()
}
