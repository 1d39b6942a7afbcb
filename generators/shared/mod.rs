//! The board construction that the five generators share.
//!
//! All randomness comes from ChaCha8 and all arithmetic is on integers, so a seed gives the same
//! board on every platform. Effort is counted in steps and never in time, for the same reason.

mod canvas;
mod layout;
mod like;
mod models;
mod options;
mod program;
mod shapes;
mod sprouts;
mod vary;

pub use self::layout::{Effort, Request};
pub use self::like::variants;
pub use self::models::TICKETS;
pub use self::options::Options;
pub use self::program::{print, subtask};
pub use self::shapes::{Shape, random_profile};

use crate::game::{Board, Conditions, Grid, Position, Profile};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

pub type Rng = rand_chacha::ChaCha8Rng;

pub fn rng(seed: u64) -> Rng {
    Rng::seed_from_u64(seed)
}

/// `--defeats` gives up once the boards that it tried have this many boxes: 200 of the largest.
const BOXES_TO_TRY: usize = 80_000;

/// Every size of board that the conditions allow.
pub fn grids(conditions: &Conditions) -> Vec<Grid> {
    // Keeps the list finite when the limits leave a side open.
    const LONGEST_SIDE: usize = 250;
    let sides = |fact| conditions.range(fact).0.max(2)..=conditions.range(fact).1.min(LONGEST_SIDE);
    let all = sides("n").flat_map(|rows| sides("m").map(move |cols| Grid { rows, cols }));
    all.filter(|grid| conditions.allows("area", grid.boxes()))
        .collect()
}

pub fn generate(options: &Options, conditions: &Conditions) -> Result<Board, String> {
    if !options.model.is_empty() {
        return models::board(options, conditions);
    }
    let mut grids = grids(conditions);
    grids.retain(|grid| {
        options.rows.is_none_or(|n| n == grid.rows) && options.cols.is_none_or(|m| m == grid.cols)
    });
    if grids.is_empty() {
        let [n, m, area] = ["n", "m", "area"].map(|fact| conditions.describe(fact));
        let area = if conditions.range("area") == (0, usize::MAX) {
            String::new()
        } else {
            format!(", N * M {area}")
        };
        return Err(format!(
            "this subtask has no board of that size: N is {n}, M {m}{area}"
        ));
    }
    if let Some(model_seed) = options.like {
        return like::board(options, model_seed, grids[0], conditions);
    }
    let rng = &mut rng(options.seed);
    let mut boxes = 0;
    while boxes < BOXES_TO_TRY {
        let position = Position::new(match options.profile() {
            None => shapes::board(options.shape, &grids, conditions, rng)?,
            Some(profile) => with_profile(profile, options, &grids, conditions, rng)?,
        });
        if options.targets().all(|mutant| mutant.fails_on(&position)) {
            return Ok(position.board);
        }
        boxes += position.board.grid().boxes();
    }
    let names: Vec<&str> = options.targets().map(|mutant| &*mutant.name).collect();
    Err(format!(
        "found no such board that defeats: {}",
        names.join("; ")
    ))
}

fn with_profile(
    profile: Profile,
    options: &Options,
    grids: &[Grid],
    conditions: &Conditions,
    rng: &mut Rng,
) -> Result<Board, String> {
    if !conditions.allows("components", profile.count()) {
        return Err(format!(
            "this subtask needs {} component(s), not {}",
            conditions.describe("components"),
            profile.count()
        ));
    }
    // Where the size is open, choose one that leaves slack, or else the largest.
    let roomy = |grid: &&Grid| {
        2 * profile.boxes() <= grid.boxes() && 2 * profile.chains().len() <= grid.rows + grid.cols
    };
    let roomy: Vec<&Grid> = grids.iter().filter(roomy).collect();
    let largest = grids
        .iter()
        .max_by_key(|grid| (grid.boxes(), rng.random::<u32>()));
    let grid = *roomy
        .choose(rng)
        .copied()
        .or(largest)
        .expect("at least one size");
    let request = Request {
        grid,
        profile,
        ends: options.ends,
    };
    let board = request
        .lay_out(rng)
        .map_err(|reason| request.refusal(reason))?;
    conditions
        .check(&board)
        .map_err(|reason| format!("that profile is outside this subtask: {reason}"))?;
    Ok(board)
}

/// On a small grid if that is easy, since people will read the board.
pub fn lay_out(profile: &Profile, conditions: &Conditions) -> Option<Position> {
    let mut grids = grids(conditions);
    grids.retain(|&grid| profile.obstacle(grid).is_none());
    grids.sort_by_key(|grid| (grid.rows + grid.cols, grid.rows.abs_diff(grid.cols)));
    let roomy = grids
        .iter()
        .find(|grid| 2 * grid.boxes() >= 3 * profile.boxes());
    let attempt = |&grid| {
        Request {
            grid,
            profile: profile.clone(),
            ends: None,
        }
        .attempt(Effort::QUICK, &mut rng(0))
    };
    let mut boards = grids
        .first()
        .into_iter()
        .chain(roomy)
        .chain(grids.last())
        .filter_map(attempt);
    boards
        .find(|board| conditions.check(board).is_ok())
        .map(Position::new)
}
