//! `--like`: boards that differ from seed to seed, and yet never lose what a test is there for.
//!
//! The number after `--like` is the seed of a template board, which is known to meet the request.
//! The generator first tries fresh layouts of other sizes and profiles. If none is acceptable, it
//! reshapes the template and takes back any step that spoils it. So no seed can fail, and the work
//! is bounded.

use super::vary::{Requirements, cuts, fresh, reshaped};
use super::{Options, Request, rng, shapes};
use crate::game::{Board, Conditions, Grid, Position, Profile};
use rand::seq::IndexedRandom;

/// A larger board with one or two components is only reshaped, so that its chains keep their ends.
const SMALL_AREA: usize = 49;

pub fn board(
    options: &Options,
    template_seed: u64,
    grid: Grid,
    conditions: &Conditions,
) -> Result<Board, String> {
    let template = Position::new(template(options, template_seed, grid, conditions)?);
    let requirements = Requirements::new(options, &template, conditions);
    let is_acceptable = |position: &Position| requirements.are_met(position);
    if !is_acceptable(&template) {
        return Err(format!(
            "the board of seed {template_seed} is outside this subtask, or does not defeat every mutant named"
        ));
    }
    let rng = &mut rng(options.seed);
    let mut variants = variants(options, grid, &template.profile);
    variants.retain(|variant| variant.profile.obstacle(variant.grid).is_none());
    variants.retain(|variant| conditions.admit(&variant.profile.facts(variant.grid)));
    let is_simple = grid.boxes() > SMALL_AREA && template.profile.count() <= 2;
    let keeps_ends = is_simple && options.or.is_empty() && options.vary_size == 0;
    if !keeps_ends && let Some(board) = fresh(&variants, &is_acceptable, rng) {
        return Ok(board);
    }
    let cut = *cuts(options, &template.profile).choose(rng).unwrap_or(&0);
    Ok(reshaped(&template, cut, &is_acceptable, rng))
}

fn template(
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
    request.lay_out(&mut rng(seed))
}

/// Lists every size and profile that the flags allow.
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
