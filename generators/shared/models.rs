//! `--model`: the seed chooses one of the given boards, and lays it out anew.
//!
//! Each model does what the test is there for, and a change that spoils that is taken back. So no
//! seed can fail, and the work is bounded.

use super::vary::{Demands, cuts, fresh, reshaped};
use super::{Options, Request, rng};
use crate::game::{Board, Colouring, Conditions, Position};
use rand::seq::IndexedRandom;

/// With `--first-on`, one seed in this many gives the first model.
pub const TICKETS: u64 = 10_000;
/// A larger board has room to be reshaped, which costs less than a fresh layout.
const SMALL_AREA: usize = 49;

pub fn board(options: &Options, conditions: &Conditions) -> Result<Board, String> {
    let checked = |board| checked(board, options, conditions);
    let models = options.model.iter().map(checked);
    let models = models.collect::<Result<Vec<_>, _>>()?;
    let (public, others) = match (options.first_on, &models[..]) {
        (Some(number), [first, ..]) if number % TICKETS == options.seed % TICKETS => {
            return Ok(first.board.clone());
        }
        (Some(_), [only]) => (Some(&only.board), &models[..]),
        (Some(_), [first, others @ ..]) => (Some(&first.board), others),
        _ => (None, &models[..]),
    };
    let rng = &mut rng(options.seed);
    let model = others.choose(rng).expect("at least one model");
    let demands = Demands::new(options, model, conditions);
    let serves = |it: &Position| Some(&it.board) != public && demands.are_met(it);
    let cut = *cuts(options, &model.profile).choose(rng).unwrap_or(&0);
    let request = Request::of(model).shortened(cut);
    let is_small = model.board.grid().boxes() <= SMALL_AREA;
    if is_small && let Some(board) = fresh(request.as_slice(), &serves, rng) {
        return Ok(board);
    }
    Ok(reshaped(model, cut, &serves, rng))
}

fn checked(board: &Board, options: &Options, conditions: &Conditions) -> Result<Position, String> {
    let refusal = |reason| format!("the model {} {reason}", Colouring::of(board));
    let outside = |reason| refusal(format!("is outside this subtask: {reason}"));
    conditions.check(board).map_err(outside)?;
    let model = Position::new(board.clone());
    match options.targets().find(|mutant| !mutant.fails_on(&model)) {
        Some(mutant) => Err(refusal(format!("does not defeat: {}", mutant.name))),
        None => Ok(model),
    }
}
