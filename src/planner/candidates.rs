//! Builds the pool of boards that the set cover chooses from. The boards are layouts of promising
//! profiles, random walks from those, and the random cases of the generators.

use super::command::{GENERATORS, GeneratorCommand};
use super::goals::{Evaluation, Goals};
use super::moves::nearby_board;
use super::mutant_set::{MutantSet, caught_by_profile};
use crate::strength::pools::{all_profiles, extreme_grids, largest_grid, random_profiles};
use crate::strength::search::searched_part;
use dots_and_boxes::game::{Board, Conditions, Grid, Position, Profile, Side};
use dots_and_boxes::generators::{
    CaseSource, Effort, Options, Request, Rng, Shape, generate, grids, rng,
};
use dots_and_boxes::mutants;
use rand::RngExt;
use rand::seq::IndexedRandom;
use rayon::prelude::*;
use std::cmp::Reverse;
use std::collections::{BTreeSet, HashSet};

/// This many of the profiles that catch a mutant are laid out.
const PROFILES_PER_MUTANT: usize = 4;

/// This many boards are kept from each random walk.
const BOARDS_PER_WALK: usize = 10;

/// A board that a generator command can vary, with what every such variant has in common.
#[derive(Clone)]
pub struct Template {
    pub board: Board,
    pub request: Request,
}

impl Template {
    pub fn of(position: &Position) -> Template {
        Template {
            board: position.board.clone(),
            request: Request::of(position),
        }
    }
}

pub type Candidate = (Template, Evaluation);

/// Evaluates these boards. It leaves out repeats, and boards that no generator of the package makes.
pub fn evaluated(goals: &Goals, mut boards: Vec<Position>) -> Vec<Candidate> {
    let mut seen = HashSet::new();
    boards.retain(|position| {
        goals.generator_for(&Request::of(position)).is_some() && seen.insert(position.board.clone())
    });
    boards.sort_by(|a, b| a.profile.cmp(&b.profile));
    let evaluate = |same_profile: &[Position]| {
        let by_profile = caught_by_profile(&same_profile[0].profile);
        let candidate = |position| {
            (
                Template::of(position),
                goals.evaluate(position, &by_profile),
            )
        };
        Vec::from_iter(same_profile.iter().map(candidate))
    };
    let by_profile = boards.par_chunk_by(|a, b| a.profile == b.profile);
    by_profile.flat_map_iter(evaluate).collect()
}

/// A profile and the grids to lay it out on. A grid that is listed twice gets two layouts.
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

/// Tries once to lay out a profile, with random ends for its longest chain.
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

/// Draws the sides where the longest chain ends, if there are at most two components. Both ends are
/// most often on one side, since solutions go wrong there the most.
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

/// Builds the candidates of the subtask with this index. `effort` is the number of random profiles
/// to consider on boards of up to 50 boxes, and larger boards get fewer.
pub fn for_subtask(goals: &Goals, subtask: usize, effort: usize) -> Vec<Candidate> {
    let whole = &goals.rules.subtasks[subtask];
    let searched = &searched_part(whole);
    let Some(largest) = largest_grid(searched) else {
        return Vec::new();
    };
    let rng = &mut rng(2);
    let has_few_components = searched.range("components").1 <= 2;
    let mut proposals = promising_proposals(goals, searched, largest, effort, rng);
    if has_few_components {
        let subtasks = goals.rules.subtasks.iter();
        let grids: BTreeSet<Grid> = subtasks.flat_map(extreme_grids).collect();
        proposals.extend(grids.into_iter().flat_map(|grid| on_extreme(grid, whole)));
    }
    let lay_out =
        |(seed, proposal): (usize, &Proposal)| proposal.lay_out(&mut self::rng(seed as u64));
    let numbered = proposals.par_iter().enumerate();
    let mut boards: Vec<Position> = numbered.flat_map_iter(lay_out).collect();
    boards.extend((0..8).filter_map(|seed| nested(whole, largest, seed)));
    boards.extend(simple_walks(&boards, searched, effort / 100, rng));
    if !has_few_components {
        boards.extend(crowded(&boards, searched, effort / 1000));
        boards.extend(random_cases(goals, subtask, effort / 100));
    }
    evaluated(goals, boards)
}

/// Proposes every tiny profile, and the most useful of the small ones and of some random ones.
fn promising_proposals(
    goals: &Goals,
    conditions: &Conditions,
    largest: Grid,
    effort: usize,
    rng: &mut Rng,
) -> Vec<Proposal> {
    let most = conditions.range("components").1;
    let mut profiles = all_profiles(largest, most, if most <= 2 { 24 } else { 22 });
    let count = effort / largest.boxes().div_ceil(50);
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
    proposals
}

/// Draws `count` boards from each random case of the subtask's generator, or fewer on large grids.
fn random_cases(goals: &Goals, subtask: usize, count: usize) -> Vec<Position> {
    let largest = largest_grid(&goals.rules.subtasks[subtask]).map_or(1, Grid::boxes);
    let seeds = 0..(count / largest.div_ceil(400).pow(2)) as u64;
    let cases = GENERATORS
        .get(subtask)
        .map_or(&[][..], |generator| generator.cases);
    let mut boards = Vec::new();
    for case in cases {
        if matches!(case.source, CaseSource::Random(_)) {
            let command = GeneratorCommand::for_case(subtask, case.name);
            let board = |seed| command.run(goals.rules, seed);
            boards.par_extend(seeds.clone().into_par_iter().filter_map(board));
        }
    }
    boards
}

/// Walks at random from some of the simple boards. A layout of a profile winds about, so straight
/// lines and plain rings come only from such walks.
fn simple_walks(
    boards: &[Position],
    conditions: &Conditions,
    walks: usize,
    rng: &mut Rng,
) -> Vec<Position> {
    let is_simple =
        |position: &&Position| position.profile.count() <= 2 || position.board.grid().boxes() <= 12;
    let simple: Vec<&Position> = boards.iter().filter(is_simple).collect();
    let starts = Vec::from_iter((0..walks).filter_map(|_| simple.choose(rng).copied()));
    let anywhere = |start| walk(start, conditions, 120, |_| 0, rng);
    starts.into_iter().flat_map(anywhere).collect()
}

/// Takes walks that never lose a chain. They fill the border with chains, which the layout search
/// seldom manages.
fn crowded(boards: &[Position], conditions: &Conditions, walks: usize) -> Vec<Position> {
    let chains = |position: &Position| position.profile.chains().len();
    let walk = |seed| {
        let rng = &mut rng(seed as u64);
        let start = boards
            .sample(rng, 20)
            .max_by_key(|position| position.board.grid().boxes())?;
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

/// Makes each random move that stays inside the conditions and does not lower `height`.
fn walk(
    start: &Position,
    conditions: &Conditions,
    steps: usize,
    height: fn(&Position) -> usize,
    rng: &mut Rng,
) -> Vec<Position> {
    let (mut position, mut kept) = (start.clone(), Vec::new());
    for _ in 0..BOARDS_PER_WALK {
        for _ in 0..steps / BOARDS_PER_WALK {
            let next = nearby_board(&position, rng).map(Position::new);
            let next =
                next.filter(|next| conditions.contains(next) && height(next) >= height(&position));
            position = next.unwrap_or(position);
        }
        kept.push(position.clone());
    }
    kept
}

/// Draws a grid for a profile. It is an extreme size, or else one that the profile nearly fills.
fn any_grid(goals: &Goals, profile: &Profile, grids: &[Grid], rng: &mut Rng) -> Option<Grid> {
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

/// Keeps a few profiles for each mutant. It prefers those that also catch many rarely caught mutants.
fn most_useful(profiles: Vec<Profile>) -> BTreeSet<Profile> {
    let catches: Vec<MutantSet> = profiles.par_iter().map(caught_by_profile).collect();
    let mut counts = vec![0; mutants::with_extras().len()];
    catches
        .iter()
        .flat_map(MutantSet::ones)
        .for_each(|mutant| counts[mutant] += 1);
    let rarity = |catches: &MutantSet| -> u64 {
        catches
            .ones()
            .map(|mutant| 1_000_000 / counts[mutant])
            .sum()
    };
    let mut ranked: Vec<_> = profiles.into_iter().zip(&catches).collect();
    ranked.sort_by_cached_key(|(_, catches)| Reverse(rarity(catches)));

    let (mut useful, mut taken) = (BTreeSet::new(), vec![0; counts.len()]);
    for (profile, catches) in ranked {
        let is_needed = catches
            .ones()
            .any(|mutant| taken[mutant] < PROFILES_PER_MUTANT);
        if is_needed && useful.insert(profile) {
            catches.ones().for_each(|mutant| taken[mutant] += 1);
        }
    }
    useful
}

/// Proposes one or two components on a grid of an extreme size. They are either among the smallest,
/// or they fill the grid.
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
            for (size, is_loop) in [(size, is_loop), rest]
                .into_iter()
                .filter(|part| part.0 > 0)
            {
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
