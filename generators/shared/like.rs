//! `--like`: boards that differ from seed to seed, and yet never lose what a test is there for.
//!
//! One board is known to meet the request: the model. The seed first tries fresh layouts of other
//! sizes and profiles. If none serves, it reshapes the model in steps, and takes back any step that
//! spoils it. So no seed can fail, and the work is bounded.

use super::canvas::Canvas;
use super::{Effort, Options, Request, Rng, rng, shapes};
use crate::game::mutants::{self, Misreading, misreadings};
use crate::game::{Board, Conditions, Grid, Position, Profile, dots};
use rand::seq::IndexedRandom;

/// Fresh layouts are tried until they have this many boxes in all,
const FRESH_BOXES: usize = 2400;
/// or until the search for one has given up this often.
const FAILED_SEARCHES: usize = 2;
/// On a larger board, where one or two components end matters too much to be drawn afresh.
const SMALL_AREA: usize = 49;
const RESHAPING_ROUNDS: usize = 18;

pub fn board(
    options: &Options,
    model_seed: u64,
    grid: Grid,
    conditions: &Conditions,
) -> Result<Board, String> {
    let model = Position::new(model(options, model_seed, grid, conditions)?);
    let parts = covered_parts(options, &model);
    let serves = |position: &Position| {
        let grid = position.board.grid();
        conditions.admit(&position.profile.facts(grid))
            && options
                .defeats
                .iter()
                .all(|&index| mutants::all()[index].fails_on(position))
            && parts.iter().all(|part| part.changes_answer(position))
    };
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

fn covered_parts(options: &Options, model: &Position) -> Vec<Misreading> {
    let mut parts = misreadings(model.board.grid(), true);
    parts.retain(|part| options.keep_coverage && part.changes_answer(model));
    parts
}

/// By how much the longest component may be shortened.
fn cuts(options: &Options, profile: &Profile) -> Vec<i32> {
    let cuts = 0..=i32::from(options.vary_length);
    cuts.filter(|&cut| profile.shortened(cut).is_some())
        .collect()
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

fn fresh(variants: &[Request], serves: &dyn Fn(&Position) -> bool, rng: &mut Rng) -> Option<Board> {
    let (mut boxes, mut failures) = (0, 0);
    let mut variant = variants.choose(rng)?;
    while boxes < FRESH_BOXES && failures < FAILED_SEARCHES {
        let position = variant
            .attempt(Effort::for_grid(variant.grid), rng)
            .map(Position::new);
        failures += usize::from(position.is_none());
        // Keeping to the first choice for a while gives the harder variants their share.
        let moves_on = position.is_none() || 2 * boxes > FRESH_BOXES;
        if let Some(position) = position.filter(serves) {
            return Some(position.board);
        }
        boxes += variant.grid.boxes();
        if moves_on {
            variant = variants.choose(rng)?;
        }
    }
    None
}

fn reshaped(
    model: &Position,
    mut cut: i32,
    serves: &dyn Fn(&Position) -> bool,
    rng: &mut Rng,
) -> Board {
    let dots = dots(model.board.grid());
    let mut canvas = Canvas::of(model, &dots);
    let longest = (0..model.components.len()).max_by_key(|&index| {
        let component = &model.components[index];
        (component.boxes.len(), !component.is_loop())
    });
    let most_steps = 8 * dots.len();
    let mut steps = most_steps;
    for round in 0..RESHAPING_ROUNDS {
        let mut next = canvas.clone();
        // A length that never serves must not keep the board from changing at all.
        let shortened = longest.filter(|_| round % 2 == 0);
        if let Some(longest) = shortened {
            next.resize(longest, -cut);
        }
        next.churn(steps, 256 >> (round % 3), rng);
        next.churn(steps, 0, rng);
        if next.settle(20 * dots.len(), 16, rng) && serves(&Position::new(next.board())) {
            (canvas, steps) = (next, (2 * steps).min(most_steps));
            cut *= i32::from(shortened.is_none());
        } else {
            steps = (steps / 2).max(dots.len() / 4);
        }
    }
    canvas.board()
}
