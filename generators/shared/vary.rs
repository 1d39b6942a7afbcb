//! Other boards for a model: fresh layouts of its profile, and the model itself reshaped.

use super::canvas::Canvas;
use super::{Effort, Options, Request, Rng};
use crate::game::{Board, Conditions, Position, Profile, dots};
use crate::mutants::{Misreading, misreadings};
use rand::seq::IndexedRandom;

/// Fresh layouts are tried until they have this many boxes in all,
const FRESH_BOXES: usize = 2400;
/// or until the search for one has given up this often.
const FAILED_SEARCHES: usize = 2;
const RESHAPING_ROUNDS: usize = 18;

/// What a board must do to stand in for a model.
pub struct Demands<'a> {
    conditions: &'a Conditions,
    options: &'a Options,
    parts: Vec<Misreading>,
}

impl<'a> Demands<'a> {
    pub fn new(options: &'a Options, model: &Position, conditions: &'a Conditions) -> Self {
        let mut parts = misreadings(model.board.grid(), true);
        parts.retain(|part| options.keep_coverage && part.changes_answer(model));
        Demands {
            conditions,
            options,
            parts,
        }
    }

    pub fn are_met(&self, position: &Position) -> bool {
        let facts = position.profile.facts(position.board.grid());
        self.conditions.admit(&facts)
            && self.options.targets().all(|it| it.fails_on(position))
            && self.parts.iter().all(|part| part.changes_answer(position))
    }
}

/// By how much the longest component may be shortened.
pub fn cuts(options: &Options, profile: &Profile) -> Vec<i32> {
    let cuts = 0..=i32::from(options.vary_length);
    cuts.filter(|&cut| profile.shortened(cut).is_some())
        .collect()
}

/// `None` when no layout of the variants serves soon.
pub fn fresh(
    variants: &[Request],
    serves: &dyn Fn(&Position) -> bool,
    rng: &mut Rng,
) -> Option<Board> {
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

/// The model changed in steps, with up to `cut` boxes fewer in its longest component.
pub fn reshaped(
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
