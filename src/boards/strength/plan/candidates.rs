//! The boards that the search chooses from.

use super::bits::Bits;
use super::goals::{Goals, Merit, caught_by};
use super::recipe::Recipe;
use crate::boards::strength::pools::{all_profiles, extreme_grids, largest_grid, random_profiles};
use crate::boards::strength::search::searched_part;
use dots_and_boxes::game::{Conditions, Grid, Position, Profile, Side, mutants};
use dots_and_boxes::generators::{Effort, Options, Request, Rng, Shape, generate, grids, rng};
use rand::RngExt;
use rand::seq::IndexedRandom;
use rayon::prelude::*;
use std::cmp::Reverse;
use std::collections::BTreeSet;

/// For each mutant, how many of the profiles that catch it are laid out.
const PROFILES_FOR_A_MUTANT: usize = 6;

/// A board, as the model that a generator makes for `--like`.
#[derive(Clone)]
pub struct Model {
    pub request: Request,
    pub number: u64,
    pub is_nested: bool,
}

pub type Candidate = (Model, Merit);

impl Model {
    pub fn recipe(&self, subtask: usize) -> Recipe {
        let Request {
            grid,
            profile,
            ends,
        } = &self.request;
        let sizes = |sizes: &[i32]| (!self.is_nested).then(|| sizes.to_vec());
        let options = Options {
            rows: Some(grid.rows),
            cols: Some(grid.cols),
            shape: self.is_nested.then_some(Shape::Nested),
            chains: sizes(profile.chains()),
            loops: sizes(profile.loops()),
            ends: *ends,
            like: Some(self.number),
            ..Options::default()
        };
        Recipe { subtask, options }
    }
}

/// A profile, and the grids to lay it out on: once for each time that one is listed.
pub struct Proposal(pub Profile, pub Vec<Grid>);

impl Proposal {
    pub fn lay_out(&self, goals: &Goals, rng: &mut Rng) -> Vec<Candidate> {
        let Proposal(profile, grids) = self;
        let (mut by_profile, mut candidates, mut failures) = (None, Vec::new(), 0);
        for &grid in grids {
            // A search that fails costs many times as much as one that does not.
            if failures > 1 + 2 * candidates.len() || profile.obstacle(grid).is_some() {
                continue;
            }
            let (ends, number) = (ends(profile, rng), rng.random_range(0..10_000));
            let request = Request {
                grid,
                profile: profile.clone(),
                ends,
            };
            let effort = Effort::for_grid(grid);
            let Some(board) = request.attempt(effort, &mut self::rng(number)) else {
                failures += 1;
                continue;
            };
            let by_profile = by_profile.get_or_insert_with(|| caught_by(profile));
            let merit = goals.merit(&Position::new(board), by_profile);
            let is_nested = false;
            candidates.push((
                Model {
                    request,
                    number,
                    is_nested,
                },
                merit,
            ));
        }
        candidates
    }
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

pub fn lay_out_all(proposals: &[Proposal], goals: &Goals, seed: u64) -> Vec<Candidate> {
    let lay_out = |(index, proposal): (usize, &Proposal)| {
        proposal.lay_out(goals, &mut rng(seed << 32 | index as u64))
    };
    proposals
        .par_iter()
        .enumerate()
        .flat_map_iter(lay_out)
        .collect()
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
        let mut grids = small.copied().collect::<Vec<_>>().repeat(10);
        grids.extend((0..4).filter_map(|_| any_grid(goals, profile, &all_grids, rng)));
        proposals.push(Proposal(profile.clone(), grids));
    }
    for profile in most_useful(profiles) {
        let grids = (0..2).filter_map(|_| any_grid(goals, &profile, &all_grids, rng));
        let grids = grids.collect();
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
    let mut candidates = lay_out_all(&proposals, goals, subtask as u64);
    candidates.extend((0..8).filter_map(|number| nested(goals, subtask, largest, number)));
    candidates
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
    let mut counts = vec![0; mutants::all().len()];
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
            let layouts = if profile.chains().is_empty() { 2 } else { 5 };
            let layouts = layouts * if profile.count() == 1 { 3 } else { 1 };
            if conditions.admit(&profile.facts(grid)) {
                proposals.push(Proposal(profile, vec![grid; layouts]));
            }
        }
    }
    proposals
}

/// Only if the subtask's own generator is the one that its recipe will name.
fn nested(goals: &Goals, subtask: usize, grid: Grid, number: u64) -> Option<Candidate> {
    let options = Options {
        rows: Some(grid.rows),
        cols: Some(grid.cols),
        shape: Some(Shape::Nested),
        ..Options::seeded(number)
    };
    let position = Position::new(generate(&options, &goals.rules.subtasks[subtask]).ok()?);
    let (profile, ends) = (position.profile.clone(), None);
    let is_own = goals.subtasks(grid, &profile).first() == Some(&subtask);
    let merit = goals.merit(&position, &caught_by(&profile));
    let (request, is_nested) = (
        Request {
            grid,
            profile,
            ends,
        },
        true,
    );
    is_own.then_some((
        Model {
            request,
            number,
            is_nested,
        },
        merit,
    ))
}
