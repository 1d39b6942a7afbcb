//! Decides the pairs that no test catches: it finds a witness, shows that there is none, or gives
//! up.
//!
//! Every small board is tried first. Most mutants see only the profile, so on larger grids the
//! search goes through profiles, and lays one out only when a mutant fails on it. Random boards
//! come last.

use super::pools::{all_profiles, largest_grid, random_profiles};
use super::small_boards::{self, SMALL_AREA};
use super::status::{Status, record_witness};
use dots_and_boxes::game::{Conditions, Grid, Position, Profile, Rules, value};
use dots_and_boxes::generators::{Options, generate, grids, lay_out};
use dots_and_boxes::mutants::{self, Mutant};
use rayon::prelude::*;
use std::sync::OnceLock;

/// Every profile is tried in a subtask that allows at most this many components.
const FEW_COMPONENTS: usize = 2;
/// In the other subtasks, every profile of up to this many boxes is tried.
const ENUMERATED_BOXES: usize = 22;
/// Larger boards cost far more and show little else, so they are searched only if there is no
/// other.
const SEARCHED_AREA: usize = 400;
const RANDOM_PROFILES: usize = 1500;
const RANDOM_BOARDS: u64 = 100;
/// The search gives up on a mutant's failing profiles after this many could not be laid out.
const LAYOUT_ATTEMPTS: usize = 12;

/// How far to search a subtask of two components, whose profiles are many but can all be tried.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Depth {
    /// Only a tenth of the profiles are tried, so no pair there is shown to be uncatchable.
    Quick,
    Full,
}

/// Decides as many undecided pairs as it can, and describes the search of each subtask. `statuses`
/// has a row for each mutant.
pub(super) fn decide(
    rules: &Rules,
    known: &[&Position],
    depth: Depth,
    statuses: &mut [Vec<Status>],
) -> Vec<String> {
    small_boards::find_witnesses(rules, statuses);
    let search = |subtask| in_subtask(rules, subtask, known, depth, statuses);
    (0..rules.subtasks.len()).map(search).collect()
}

/// Narrows the conditions to boards that are small enough to be worth a search.
pub fn searched_part(conditions: &Conditions) -> Conditions {
    let smallest = grids(conditions).iter().map(|grid| grid.boxes()).min();
    let area = SEARCHED_AREA.max(smallest.unwrap_or(0));
    let side = area
        .isqrt()
        .max(conditions.range("n").0)
        .max(conditions.range("m").0);
    let square = conditions.at_most("n", side).at_most("m", side);
    let fits = |part: &Conditions| largest_grid(part).is_some_and(|grid| grid.boxes() <= area);
    if fits(conditions) {
        conditions.clone()
    } else if fits(&square) {
        square
    } else {
        conditions.at_most("area", area)
    }
}

fn in_subtask(
    rules: &Rules,
    subtask: usize,
    known: &[&Position],
    depth: Depth,
    statuses: &mut [Vec<Status>],
) -> String {
    let conditions = &rules.subtasks[subtask];
    let is_settled = statuses.iter().all(|row| !row[subtask].is_undecided());
    let rows = mutants::all().par_iter().zip(statuses);
    let undecided = rows.filter(|(_, row)| row[subtask].is_undecided());
    if small_boards::are_all_boards_of(conditions) {
        undecided.for_each(|(_, row)| row[subtask] = Status::Uncatchable);
        return "every board".into();
    }
    if is_settled {
        return "every mutant fails on some board".into();
    }
    let pool = ProfilePool::new(conditions, depth);
    let random = random_boards(&pool.searched);
    let boards = random.iter().chain(known.iter().copied());
    let boards: Vec<&Position> = boards.filter(|board| conditions.contains(board)).collect();

    undecided.for_each(|(mutant, row)| {
        let failing = pool.first_failures(mutant);
        if pool.is_exhaustive && !mutant.needs_board() && failing.is_empty() {
            row[subtask] = Status::Uncatchable;
            return;
        }
        let laid_out = failing
            .iter()
            .find_map(|candidate| candidate.board(&pool.searched));
        let other = || boards.iter().copied().find(|board| mutant.fails_on(board));
        if let Some(witness) = laid_out.or_else(other) {
            record_witness(mutant, witness, rules, row);
        }
    });
    let which = match (pool.is_exhaustive, has_few_components(conditions)) {
        (true, _) => "all",
        (false, true) => "some,",
        (false, false) => "small and random,",
    };
    let (profiles, boards) = (pool.candidates.len(), boards.len());
    format!(
        "{which} {profiles} profiles; every board of up to {SMALL_AREA} boxes, and {boards} others"
    )
}

fn has_few_components(conditions: &Conditions) -> bool {
    conditions.range("components").1 <= FEW_COMPONENTS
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

/// The profiles that are tried in one subtask, with the fewest boxes first.
struct ProfilePool {
    /// This is the part of the subtask in which they are laid out.
    searched: Conditions,
    candidates: Vec<Candidate>,
    /// This is true if every board of the subtask has one of these profiles. Some of them may have
    /// no board, which can only keep a pair from being called uncatchable.
    is_exhaustive: bool,
}

impl ProfilePool {
    fn new(conditions: &Conditions, depth: Depth) -> ProfilePool {
        let searched = searched_part(conditions);
        let grid = largest_grid(&searched);
        let mut profiles = grid.map_or(Vec::new(), |grid| profiles_to_try(grid, &searched));
        let (is_few, count) = (has_few_components(conditions), profiles.len());
        if is_few && depth == Depth::Quick {
            profiles.retain(is_telling);
        }
        let holds_every_board = |grid: Grid| {
            grid.rows >= conditions.range("n").1
                && grid.cols >= conditions.range("m").1
                && grid.boxes() <= SEARCHED_AREA
        };
        ProfilePool {
            is_exhaustive: is_few && profiles.len() == count && grid.is_some_and(holds_every_board),
            candidates: profiles.into_iter().map(Candidate::new).collect(),
            searched,
        }
    }

    fn first_failures(&self, mutant: &Mutant) -> Vec<&Candidate> {
        if mutant.needs_board() {
            return Vec::new();
        }
        let fails =
            |candidate: &&Candidate| mutant.fails_on_profile(&candidate.profile, candidate.answer);
        self.candidates
            .iter()
            .filter(fails)
            .take(LAYOUT_ATTEMPTS)
            .collect()
    }
}

fn profiles_to_try(grid: Grid, conditions: &Conditions) -> Vec<Profile> {
    let mut profiles = if has_few_components(conditions) {
        all_profiles(grid, conditions.range("components").1, SEARCHED_AREA)
    } else {
        let count = RANDOM_PROFILES / grid.boxes().div_ceil(SEARCHED_AREA).pow(2);
        let small = all_profiles(grid, usize::MAX, ENUMERATED_BOXES);
        [small, random_profiles(grid, conditions, count)].concat()
    };
    profiles.retain(|profile| conditions.admit(&profile.facts(grid)));
    profiles.sort_by_cached_key(Profile::boxes);
    profiles
}

/// Tells whether a profile of two components is likely to show a mistake: both are small, or one is
/// tiny, or they are nearly equal.
fn is_telling(profile: &Profile) -> bool {
    let least = profile
        .components()
        .min()
        .map_or(0, |(size, _)| size as usize);
    profile.boxes() <= 50 || least <= 6 || 2 * least + 1 >= profile.boxes()
}

/// A profile to try the mutants on. It is laid out when the first mutant fails on it.
struct Candidate {
    profile: Profile,
    answer: i32,
    board: OnceLock<Option<Box<Position>>>,
}

impl Candidate {
    fn new(profile: Profile) -> Candidate {
        Candidate {
            answer: value(profile.chains(), profile.loops()),
            profile,
            board: OnceLock::new(),
        }
    }

    fn board(&self, conditions: &Conditions) -> Option<&Position> {
        let layout = || lay_out(&self.profile, conditions).map(Box::new);
        self.board.get_or_init(layout).as_deref()
    }
}
