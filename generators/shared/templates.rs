//! `--model`: the seed chooses one of the given template boards, and lays it out anew.
//!
//! Each template does what the test is there for, and a change that spoils that is taken back. So
//! no seed can fail, and the work is bounded.

use super::vary::{Requirements, cuts, fresh, reshaped};
use super::{Options, Request, rng};
use crate::game::{Board, Colouring, Conditions, Position};
use rand::seq::IndexedRandom;

/// `--first-on` compares its number with the seed modulo this.
const FIRST_ON_MODULUS: u64 = 10_000;
/// A larger board has room to be reshaped, which costs less than a fresh layout.
const SMALL_AREA: usize = 49;

pub fn board(options: &Options, conditions: &Conditions) -> Result<Board, String> {
    let checked = |board| checked(board, options, conditions);
    let templates = options.templates.iter().map(checked);
    let templates = templates.collect::<Result<Vec<_>, _>>()?;
    // `--first-on` reserves the first template for some seeds, and all other seeds avoid it.
    let is_reserved_seed = |number| number % FIRST_ON_MODULUS == options.seed % FIRST_ON_MODULUS;
    let (reserved, choices) = match (options.first_on, &templates[..]) {
        (Some(number), [first, ..]) if is_reserved_seed(number) => return Ok(first.board.clone()),
        (Some(_), [only]) => (Some(&only.board), &templates[..]),
        (Some(_), [first, others @ ..]) => (Some(&first.board), others),
        _ => (None, &templates[..]),
    };
    let rng = &mut rng(options.seed);
    let template = choices.choose(rng).expect("at least one template");
    let requirements = Requirements::new(options, template, conditions);
    let is_acceptable =
        |position: &Position| Some(&position.board) != reserved && requirements.are_met(position);
    let cut = *cuts(options, &template.profile).choose(rng).unwrap_or(&0);
    let request = Request::of(template).shortened(cut);
    let is_small = template.board.grid().boxes() <= SMALL_AREA;
    if is_small && let Some(board) = fresh(request.as_slice(), &is_acceptable, rng) {
        return Ok(board);
    }
    Ok(reshaped(template, cut, &is_acceptable, rng))
}

/// Refuses a template that is outside the subtask, or that a mutant of `--defeats` gets right.
fn checked(board: &Board, options: &Options, conditions: &Conditions) -> Result<Position, String> {
    let refusal = |reason| format!("the template board {} {reason}", Colouring::of(board));
    let outside = |reason| refusal(format!("is outside this subtask: {reason}"));
    conditions.check(board).map_err(outside)?;
    let template = Position::new(board.clone());
    match options.targets().find(|mutant| !mutant.fails_on(&template)) {
        Some(mutant) => Err(refusal(format!("does not defeat: {}", mutant.name))),
        None => Ok(template),
    }
}
