//! Decides the pairs that no test catches: finds a witness, shows that there is none, or gives up.

use super::pools::{all_profiles, largest_grid, random_profiles};
use super::{Depth, Status};
use dots_and_boxes::game::{Conditions, Grid, Position, Profile, Rules, for_each_board, value};
use dots_and_boxes::generators::{Options, generate, grids, lay_out};
use dots_and_boxes::mutants::{self, Mutant};
use rayon::prelude::*;
use std::collections::HashSet;
use std::sync::OnceLock;

/// Every board is tried up to this many boxes,
const ENUMERATED_AREA: usize = 12;
/// and every profile up to this many components or, with more components, up to this many boxes.
const ENUMERATED_COMPONENTS: usize = 2;
const ENUMERATED_BOXES: usize = 22;
/// Larger boards cost far more and show little else, so they are searched only if there is no
/// other.
const SEARCHED_AREA: usize = 400;
const RANDOM_PROFILES: usize = 1500;
const RANDOM_BOARDS: u64 = 100;
/// How many failing profiles are tried before none counts as having a layout.
const LAYOUTS: usize = 12;

/// For each mutant, its status in each subtask.
type Statuses = [Vec<Status>];

/// Replaces `NoWitness` where it can, and describes the search of each subtask.
pub fn decide(
    rules: &Rules,
    known: &[Position],
    depth: Depth,
    statuses: &mut Statuses,
) -> Vec<String> {
    let on_grid = |grid| on_every_board(rules, grid, statuses.to_vec());
    let small = small_grids(&rules.limits).into_par_iter().with_max_len(1);
    for found in small.map(on_grid).collect::<Vec<_>>() {
        let both = statuses
            .iter_mut()
            .flatten()
            .zip(found.into_iter().flatten());
        for (status, found) in both.filter(|(status, _)| status.is_open()) {
            *status = found;
        }
    }
    let search = |subtask| in_subtask(rules, subtask, known, depth, statuses);
    (0..rules.subtasks.len()).map(search).collect()
}

/// Also those with a side of 1, which the generators do not make.
fn small_grids(limits: &Conditions) -> Vec<Grid> {
    let with_rows = |rows| (1..=ENUMERATED_AREA / rows).map(move |cols| Grid { rows, cols });
    let is_allowed = |grid: &Grid| {
        let facts = [("n", grid.rows), ("m", grid.cols), ("area", grid.boxes())];
        facts
            .iter()
            .all(|&(fact, value)| limits.allows(fact, value))
    };
    let all = (1..=ENUMERATED_AREA).flat_map(with_rows);
    all.filter(is_allowed).collect()
}

/// The same conditions, on boards no larger than is worth a search.
pub fn searched_part(conditions: &Conditions) -> Conditions {
    let smallest = grids(conditions).iter().map(|grid| grid.boxes()).min();
    let area = SEARCHED_AREA.max(smallest.unwrap_or(0));
    let side = area
        .isqrt()
        .max(conditions.range("n").0)
        .max(conditions.range("m").0);
    let square = conditions.at_most("n", side).at_most("m", side);
    let fits = |it: &Conditions| largest_grid(it).is_some_and(|grid| grid.boxes() <= area);
    match () {
        _ if fits(conditions) => conditions.clone(),
        _ if fits(&square) => square,
        _ => conditions.at_most("area", area),
    }
}

fn in_subtask(
    rules: &Rules,
    subtask: usize,
    known: &[Position],
    depth: Depth,
    statuses: &mut Statuses,
) -> String {
    let whole = &rules.subtasks[subtask];
    let sides = whole.range("n").1.saturating_mul(whole.range("m").1);
    let is_settled = statuses.iter().all(|row| !row[subtask].is_open());
    let rows = mutants::all().par_iter().zip(statuses);
    let open = rows.filter(|(_, row)| row[subtask].is_open());
    if sides.min(whole.range("area").1) <= ENUMERATED_AREA {
        open.for_each(|(_, row)| row[subtask] = Status::Uncatchable);
        return "every board".into();
    }
    if is_settled {
        return "every mutant fails on some board".into();
    }
    let conditions = &searched_part(whole);
    let grid = largest_grid(conditions);
    let is_few = conditions.range("components").1 <= ENUMERATED_COMPONENTS;
    let mut profiles = grid.map_or(Vec::new(), |grid| profiles_to_try(grid, conditions, is_few));
    let count = profiles.len();
    profiles.retain(|it| depth == Depth::Full || !is_few || is_telling(&it.profile));
    let is_whole = is_few && profiles.len() == count;
    // Only then does a profile that fits any board of the subtask fit this one.
    let holds_all = |grid: Grid| grid.rows >= whole.range("n").1 && grid.cols >= whole.range("m").1;
    let is_exhaustive =
        is_whole && grid.is_some_and(|it| holds_all(it) && it.boxes() <= SEARCHED_AREA);
    let random = random_boards(conditions);
    let is_inside = |it: &&Position| whole.admit(&it.profile.facts(it.board.grid()));
    let boards: Vec<&Position> = random.iter().chain(known).filter(is_inside).collect();

    open.for_each(|(mutant, row)| {
        let profiles = if mutant.needs_board() {
            &[]
        } else {
            &profiles[..]
        };
        let fails = |it: &&Trial| mutant.fails_on_profile(&it.profile, it.answer);
        let failing: Vec<_> = profiles.iter().filter(fails).take(LAYOUTS).collect();
        if is_exhaustive && !mutant.needs_board() && failing.is_empty() {
            row[subtask] = Status::Uncatchable;
            return;
        }
        let laid_out = failing.iter().find_map(|it| {
            let layout = || lay_out(&it.profile, conditions).map(Box::new);
            it.board.get_or_init(layout).as_deref()
        });
        let other = || boards.iter().copied().find(|board| mutant.fails_on(board));
        if let Some(witness) = laid_out.or_else(other) {
            record(mutant, witness, rules, row);
        }
    });
    let which = match (is_exhaustive, is_few) {
        (true, _) => "all",
        (false, true) => "some,",
        (false, false) => "small and random,",
    };
    let (profiles, boards) = (profiles.len(), boards.len());
    format!(
        "{which} {profiles} profiles; every board of up to {ENUMERATED_AREA} boxes, and {boards} others"
    )
}

/// Of two components: both are small, or one is tiny, or they are nearly equal.
fn is_telling(profile: &Profile) -> bool {
    let least = profile
        .components()
        .min()
        .map_or(0, |(size, _)| size as usize);
    profile.boxes() <= 50 || least <= 6 || 2 * least + 1 >= profile.boxes()
}

fn random_boards(conditions: &Conditions) -> Vec<Position> {
    let board = |seed| generate(&Options::seeded(seed), conditions).ok();
    // Under conditions that chance does not meet, each seed would search long and in vain.
    if board(0).or_else(|| board(1)).is_none() {
        return Vec::new();
    }
    let area = largest_grid(conditions).map_or(0, Grid::boxes);
    let count = RANDOM_BOARDS / area.div_ceil(SEARCHED_AREA).max(1) as u64;
    let boards = (0..count).into_par_iter().filter_map(board);
    boards.map(Position::new).collect()
}

fn record(mutant: &Mutant, witness: &Position, rules: &Rules, row: &mut [Status]) {
    for (status, inside) in row.iter_mut().zip(rules.membership(witness)) {
        if inside && status.is_open() {
            *status = Status::Survives {
                witness: witness.board.to_string(),
                expected: witness.answer,
                found: mutant.run(witness),
            };
        }
    }
}

fn on_every_board(rules: &Rules, grid: Grid, mut statuses: Vec<Vec<Status>>) -> Vec<Vec<Status>> {
    let mutants = mutants::all();
    let open = |subtask: usize| -> (Vec<usize>, Vec<usize>) {
        let is_open = |&m: &usize| statuses[m][subtask].is_open() && mutants[m].may_fail_on(grid);
        let open = (0..mutants.len()).filter(is_open);
        open.partition(|&m| mutants[m].needs_layout())
    };
    let open: Vec<_> = (0..rules.subtasks.len()).map(open).collect();
    let mut seen = HashSet::new();
    // For each mutant, the number of the last board that it ran on.
    let (mut last_run, mut number) = (vec![0; mutants.len()], 0);
    for_each_board(grid, &mut |board| {
        let position = Position::new(board);
        let is_new = !seen.contains(&position.profile) && seen.insert(position.profile.clone());
        number += 1;
        let subtasks = rules.membership(&position).enumerate();
        for (subtask, _) in subtasks.filter(|(_, inside)| *inside) {
            // The others see only the profile, so once is enough for them.
            let (by_layout, others) = &open[subtask];
            for &m in by_layout
                .iter()
                .chain(if is_new { &others[..] } else { &[] })
            {
                let is_due = last_run[m] < number && statuses[m][subtask].is_open();
                if is_due {
                    last_run[m] = number;
                    if mutants[m].fails_on(&position) {
                        record(&mutants[m], &position, rules, &mut statuses[m]);
                    }
                }
            }
        }
    });
    statuses
}

/// A profile to try the mutants on.
struct Trial {
    profile: Profile,
    answer: i32,
    /// Laid out when the first mutant fails on it.
    board: OnceLock<Option<Box<Position>>>,
}

/// Smallest first. A full list may hold profiles that have no layout, which can
/// only make "uncatchable" rarer than it is.
fn profiles_to_try(grid: Grid, conditions: &Conditions, is_few: bool) -> Vec<Trial> {
    let mut profiles = match is_few {
        true => all_profiles(grid, conditions.range("components").1, SEARCHED_AREA),
        false => all_profiles(grid, usize::MAX, ENUMERATED_BOXES),
    };
    if !is_few {
        let fewer = grid.boxes().div_ceil(SEARCHED_AREA).pow(2);
        profiles.extend(random_profiles(grid, conditions, RANDOM_PROFILES / fewer));
    }
    profiles.retain(|profile| conditions.admit(&profile.facts(grid)));
    profiles.sort_by_cached_key(Profile::boxes);
    let with_answer = |profile: Profile| {
        let answer = value(profile.chains(), profile.loops());
        let board = OnceLock::new();
        Trial {
            profile,
            answer,
            board,
        }
    };
    profiles.into_iter().map(with_answer).collect()
}
