//! `--like`: boards that differ from seed to seed, and yet never lose what a test is there for.
//!
//! One board is known to meet the request: the model. The seed first tries fresh layouts of other
//! sizes and profiles. If none serves, it reshapes the model in steps, and takes back any step that
//! spoils it. So no seed can fail, and the work is bounded.

use super::vary::{Demands, cuts, fresh, reshaped};
use super::{Options, Request, rng, shapes};
use crate::game::{Board, Conditions, Grid, Position, Profile};
use rand::seq::IndexedRandom;

/// On a larger board, where one or two components end matters too much to be drawn afresh.
const SMALL_AREA: usize = 49;

pub fn board(
    options: &Options,
    model_seed: u64,
    grid: Grid,
    conditions: &Conditions,
) -> Result<Board, String> {
    let model = Position::new(model(options, model_seed, grid, conditions)?);
    let demands = Demands::new(options, &model, conditions);
    let serves = |position: &Position| demands.are_met(position);
    if !serves(&model) {
        return Err(format!(
            "the board of seed {model_seed} is outside this subtask, or does not defeat every mutant named"
        ));
    }
    let rng = &mut rng(options.seed);
    let mut variants = variants(options, grid, &model.profile);
    variants.retain(|variant| variant.profile.obstacle(variant.grid).is_none());
    variants.retain(|variant| conditions.admit(&variant.profile.facts(variant.grid)));
    let is_simple = grid.boxes() > SMALL_AREA && model.profile.count() <= 2;
    let keeps_ends = is_simple && options.or.is_empty() && options.vary_size == 0;
    if !keeps_ends && let Some(board) = fresh(&variants, &serves, rng) {
        return Ok(board);
    }
    let cut = *cuts(options, &model.profile).choose(rng).unwrap_or(&0);
    Ok(reshaped(&model, cut, &serves, rng))
}

fn model(
    options: &Options,
    seed: u64,
    grid: Grid,
    conditions: &Conditions,
) -> Result<Board, String> {
    let Some(profile) = options.profile() else {
        return shapes::board(options.shape, &[grid], conditions, &mut rng(seed));
    };
    let ends = options.ends;
    let request = Request {
        grid,
        profile,
        ends,
    };
    let board = request.lay_out(&mut rng(seed));
    board.map_err(|reason| request.refusal(reason))
}

/// Every size and profile that the flags allow.
pub fn variants(options: &Options, grid: Grid, profile: &Profile) -> Vec<Request> {
    let shortened = cuts(options, profile)
        .into_iter()
        .filter_map(|cut| profile.shortened(cut));
    let mut variants = Vec::new();
    let most = usize::from(options.vary_size);
    let near = |side: usize| side.saturating_sub(most).max(2)..=side + most;
    for profile in shortened.chain(options.or.iter().cloned()) {
        let ends = options.ends.filter(|_| !profile.chains().is_empty());
        for rows in near(grid.rows) {
            for cols in near(grid.cols) {
                let (grid, profile) = (Grid { rows, cols }, profile.clone());
                variants.push(Request {
                    grid,
                    profile,
                    ends,
                });
            }
        }
    }
    variants
}
