//! The board construction that the five generators share.
//!
//! A generator first settles on a profile, which comes from a named case, a template board, its
//! flags or chance. It then lays that profile out by simulated annealing: the components start as
//! small shapes and grow, one toggled dot at a time, until each has its size.
//!
//! All randomness comes from ChaCha8 and all arithmetic is on integers, so a seed gives the same
//! board on every platform. Effort is counted in steps and never in time, for the same reason.

mod canvas;
mod cases;
mod initial_paths;
mod layout;
mod like;
mod options;
mod program;
mod shapes;
mod templates;
mod vary;

#[cfg(test)]
mod tests;

pub use self::cases::{Case, CaseSource};
pub use self::layout::{Effort, Request};
pub use self::like::variants;
pub use self::options::Options;
pub use self::program::Generator;
pub use self::shapes::{Shape, random_profile};
pub use crate::game::grids;

use crate::game::{Board, Conditions, Grid, Position, Profile};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

pub type Rng = rand_chacha::ChaCha8Rng;

pub fn rng(seed: u64) -> Rng {
    Rng::seed_from_u64(seed)
}

/// `--defeats` gives up once the boards that it tried have this many boxes in all.
const BOXES_TO_TRY: usize = 80_000;

/// Makes the board that the flags ask for. A `--case` is the business of a [`Generator`].
pub fn generate(options: &Options, conditions: &Conditions) -> Result<Board, String> {
    if !options.templates.is_empty() {
        return templates::board(options, conditions);
    }
    let grids = allowed_grids(options, conditions)?;
    if let Some(template_seed) = options.like {
        return like::board(options, template_seed, grids[0], conditions);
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

/// Lists the sizes that the subtask, `-n` and `-m` allow, or says why there is none.
fn allowed_grids(options: &Options, conditions: &Conditions) -> Result<Vec<Grid>, String> {
    let mut grids = grids(conditions);
    grids.retain(|grid| {
        options.rows.is_none_or(|n| n == grid.rows) && options.cols.is_none_or(|m| m == grid.cols)
    });
    if !grids.is_empty() {
        return Ok(grids);
    }
    let [n, m, area] = ["n", "m", "area"].map(|fact| conditions.describe(fact));
    let area = match conditions.range("area") {
        (0, usize::MAX) => String::new(),
        _ => format!(", N * M {area}"),
    };
    Err(format!(
        "this subtask has no board of that size: N is {n}, M {m}{area}"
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
    let board = request.lay_out(rng)?;
    conditions
        .check(&board)
        .map_err(|reason| format!("that profile is outside this subtask: {reason}"))?;
    Ok(board)
}

/// Finds a board with this profile. It prefers a small grid, since people will read the board.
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
