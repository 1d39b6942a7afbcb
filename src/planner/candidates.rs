//! The boards that the search chooses from.

use super::bits::Bits;
use super::goals::{Goals, Merit, caught_by};
use super::steps::near_board;
use crate::strength::pools::{all_profiles, extreme_grids, largest_grid, random_profiles};
use crate::strength::search::searched_part;
use dots_and_boxes::game::{Board, Conditions, Grid, Position, Profile, Side};
use dots_and_boxes::generators::{Effort, Options, Request, Rng, Shape, generate, grids, rng};
use dots_and_boxes::mutants;
use rand::RngExt;
use rand::seq::IndexedRandom;
use rayon::prelude::*;
use std::cmp::Reverse;
use std::collections::{BTreeSet, HashSet};

/// For each mutant, how many of the profiles that catch it are laid out.
const PROFILES_FOR_A_MUTANT: usize = 4;

/// How many boards are kept of each walk.
const STOPS: usize = 10;

#[derive(Clone)]
pub struct Model {
    pub board: Board,
    pub request: Request,
}

impl Model {
    pub fn of(position: &Position) -> Model {
        Model {
            board: position.board.clone(),
            request: Request::of(position),
        }
    }
}

pub type Candidate = (Model, Merit);

/// Without those that no generator of the package can make.
pub fn of_boards(goals: &Goals, mut boards: Vec<Position>) -> Vec<Candidate> {
    let mut seen = HashSet::new();
    boards
        .retain(|it| goals.generator(&Request::of(it)).is_some() && seen.insert(it.board.clone()));
    boards.sort_by(|a, b| a.profile.cmp(&b.profile));
    let rate = |alike: &[Position]| {
        let by_profile = caught_by(&alike[0].profile);
        Vec::from_iter(
            alike
                .iter()
                .map(|it| (Model::of(it), goals.merit(it, &by_profile))),
        )
    };
    let by_profile = boards.par_chunk_by(|a, b| a.profile == b.profile);
    by_profile.flat_map_iter(rate).collect()
}

/// A profile, and the grids to lay it out on: once for each time that one is listed.
struct Proposal(Profile, Vec<Grid>);

impl Proposal {
    fn lay_out(&self, rng: &mut Rng) -> Vec<Position> {
        let Proposal(profile, grids) = self;
        let (mut boards, mut failures) = (Vec::new(), 0);
        for &grid in grids {
            // A search that fails costs many times as much as one that does not.
            if failures <= 2 * boards.len() && profile.obstacle(grid).is_none() {
                let board = any_layout(grid, profile, rng);
                failures += usize::from(board.is_none());
                boards.extend(board);
            }
        }
        boards
    }
}

pub fn any_layout(grid: Grid, profile: &Profile, rng: &mut Rng) -> Option<Position> {
    let (profile, ends) = (profile.clone(), ends(profile, rng));
    let request = Request {
        grid,
        profile,
        ends,
    };
    request
        .attempt(Effort::for_grid(grid), rng)
        .map(Position::new)
}

/// With few components it matters where a chain ends, and most of all when that is one side.
fn ends(profile: &Profile, rng: &mut Rng) -> Option<[Side; 2]> {
    let longest = *profile.chains().last().filter(|_| profile.count() <= 2)?;
    let first = rng.random_range(0..4);
    let turns: &[usize] = match longest {
        1 => &[1],
        ..10 => &[0, 0, 1],
        _ => &[0, 0, 1, 2],
    };
    Some([first, first + turns.choose(rng)?].map(|side| Side::ALL[side % 4]))
}

/// `random` is the number of random profiles, on boards of up to 50 boxes; larger ones get fewer.
pub fn of_subtask(goals: &Goals, subtask: usize, random: usize) -> Vec<Candidate> {
    let whole = &goals.rules.subtasks[subtask];
    let conditions = &searched_part(whole);
    let Some(largest) = largest_grid(conditions) else {
        return Vec::new();
    };
    let (rng, most) = (&mut rng(2), conditions.range("components").1);
    let mut profiles = all_profiles(largest, most, if most <= 2 { 24 } else { 22 });
    let count = random / largest.boxes().div_ceil(50);
    profiles.extend(random_profiles(largest, conditions, count));
    profiles.retain(|profile| conditions.admit(&profile.facts(largest)));
    profiles.sort();
    profiles.dedup();

    let all_grids = grids(conditions);
    let mut proposals = Vec::new();
    let tiny = |profile: &&Profile| profile.boxes() <= 12 && (most <= 2 || largest.boxes() <= 12);
    for profile in profiles.iter().filter(tiny) {
        let small = all_grids.iter().filter(|grid| grid.boxes() <= 12);
        let mut grids = small.copied().collect::<Vec<_>>().repeat(4);
        grids.extend((0..2).filter_map(|_| any_grid(goals, profile, &all_grids, rng)));
        proposals.push(Proposal(profile.clone(), grids));
    }
    for profile in most_useful(profiles) {
        let grids = Vec::from_iter(any_grid(goals, &profile, &all_grids, rng));
        proposals.push(Proposal(profile, grids));
    }
    if most <= 2 {
        let extremes: BTreeSet<Grid> = goals
            .rules
            .subtasks
            .iter()
            .flat_map(extreme_grids)
            .collect();
        proposals.extend(
            extremes
                .into_iter()
                .flat_map(|grid| on_extreme(grid, whole)),
        );
    }
    let lay_out = |(seed, it): (usize, &Proposal)| it.lay_out(&mut self::rng(seed as u64));
    let mut boards: Vec<_> = proposals
        .par_iter()
        .enumerate()
        .flat_map_iter(lay_out)
        .collect();
    boards.extend((0..8).filter_map(|seed| nested(whole, largest, seed)));
    // Layouts of a profile wind about. Straight lines and rings come from walks.
    let is_simple = |it: &&Position| it.profile.count() <= 2 || it.board.grid().boxes() <= 12;
    let starts: Vec<&Position> = boards.iter().filter(is_simple).collect();
    let starts: Vec<_> = (0..random / 100)
        .filter_map(|_| starts.choose(rng))
        .collect();
    let anywhere = |it| walk(it, conditions, 120, |_| 0, rng);
    let walks: Vec<_> = starts.into_iter().copied().flat_map(anywhere).collect();
    boards.extend(walks);
    if most > 2 {
        boards.extend(crowded(&boards, conditions, random / 1000));
    }
    of_boards(goals, boards)
}

/// A layout is seldom found for a profile that fills the border. Walks that never lose a chain get
/// there.
fn crowded(boards: &[Position], conditions: &Conditions, walks: usize) -> Vec<Position> {
    let chains = |it: &Position| it.profile.chains().len();
    let walk = |seed| {
        let rng = &mut rng(seed as u64);
        let start = boards
            .sample(rng, 20)
            .max_by_key(|it| it.board.grid().boxes())?;
        Some(walk(
            start,
            conditions,
            100 * start.board.grid().boxes(),
            chains,
            rng,
        ))
    };
    (0..walks)
        .into_par_iter()
        .filter_map(walk)
        .flatten_iter()
        .collect()
}

/// Takes each step that stays inside the conditions and is no worse by `height`.
fn walk(
    start: &Position,
    conditions: &Conditions,
    steps: usize,
    height: fn(&Position) -> usize,
    rng: &mut Rng,
) -> Vec<Position> {
    let (mut position, mut kept) = (start.clone(), Vec::new());
    for _ in 0..STOPS {
        for _ in 0..steps / STOPS {
            let is_inside = |it: &Position| conditions.admit(&it.profile.facts(it.board.grid()));
            let next = near_board(&position, rng).map(Position::new);
            let next = next.filter(|it| is_inside(it) && height(it) >= height(&position));
            position = next.unwrap_or(position);
        }
        kept.push(position.clone());
    }
    kept
}

/// An extreme size, or else one that the profile leaves little of.
pub fn any_grid(goals: &Goals, profile: &Profile, grids: &[Grid], rng: &mut Rng) -> Option<Grid> {
    let fits = |grid: &Grid| profile.obstacle(*grid).is_none();
    let mut fitting: Vec<Grid> = grids.iter().copied().filter(fits).collect();
    if rng.random() && fitting.iter().any(|&grid| goals.is_extreme(grid)) {
        fitting.retain(|&grid| goals.is_extreme(grid));
    } else {
        fitting.sort_by_key(|grid| (grid.rows.max(grid.cols), grid.boxes()));
        fitting.truncate(40);
    }
    fitting.choose(rng).copied()
}

/// For each mutant, the profiles that catch it along with the most that are hard to catch.
fn most_useful(profiles: Vec<Profile>) -> BTreeSet<Profile> {
    let catches: Vec<Bits> = profiles.par_iter().map(caught_by).collect();
    let mut counts = vec![0; mutants::with_extras().len()];
    catches
        .iter()
        .flat_map(Bits::iter)
        .for_each(|mutant| counts[mutant] += 1);
    let rarity = |catches: &Bits| catches.iter().map(|it| 1_000_000 / counts[it]).sum::<u64>();
    let mut ranked: Vec<_> = profiles.into_iter().zip(&catches).collect();
    ranked.sort_by_cached_key(|(_, catches)| Reverse(rarity(catches)));

    let (mut useful, mut taken) = (BTreeSet::new(), vec![0; counts.len()]);
    for (profile, catches) in ranked {
        if catches.iter().any(|it| taken[it] < PROFILES_FOR_A_MUTANT) && useful.insert(profile) {
            catches.iter().for_each(|mutant| taken[mutant] += 1);
        }
    }
    useful
}

/// One or two components on a board of an extreme size: the smallest, and those that fill it.
fn on_extreme(grid: Grid, conditions: &Conditions) -> Vec<Proposal> {
    let boxes = grid.boxes() as i32;
    let chains = [0, 1, 2, 3, 4, 5, boxes / 3, boxes / 2].map(|size| (size, false));
    let loops = [4, 6, 8, boxes / 4 * 2].map(|size| (size, true));
    let mut proposals = Vec::new();
    for (size, is_loop) in chains.into_iter().chain(loops) {
        let rests = [boxes - size, boxes - size - 1, boxes * 9 / 10 - size];
        let rests = rests
            .into_iter()
            .flat_map(|rest| [(rest, false), (rest & !1, true)]);
        for rest in rests
            .chain([(0, false), (1, false)])
            .collect::<BTreeSet<_>>()
        {
            let mut profile = Profile::default();
            for (size, is_loop) in [(size, is_loop), rest].into_iter().filter(|it| it.0 > 0) {
                profile.add(size, is_loop);
            }
            let layouts = if profile.chains().is_empty() { 1 } else { 3 };
            let layouts = layouts * if profile.count() == 1 { 3 } else { 1 };
            if conditions.admit(&profile.facts(grid)) {
                proposals.push(Proposal(profile, vec![grid; layouts]));
            }
        }
    }
    proposals
}

fn nested(conditions: &Conditions, grid: Grid, seed: u64) -> Option<Position> {
    let options = Options {
        rows: Some(grid.rows),
        cols: Some(grid.cols),
        shape: Some(Shape::Nested),
        ..Options::seeded(seed)
    };
    generate(&options, conditions).ok().map(Position::new)
}
