//! The two ways to get another board from a template board: a fresh layout of its profile, or the
//! template itself reshaped.

use super::canvas::Canvas;
use super::{Effort, Options, Request, Rng};
use crate::game::{Board, Conditions, Position, Profile, dots};
use crate::mutants::{Misreading, misreadings};
use rand::seq::IndexedRandom;

/// No more fresh layouts are tried once those tried have this many boxes in all.
const FRESH_BOXES: usize = 2400;
/// No more fresh layouts are tried once the search for one has given up this often.
const FAILED_SEARCHES: usize = 2;
const RESHAPING_ROUNDS: usize = 18;

/// What a board must do to stand in for a template.
pub struct Requirements<'a> {
    conditions: &'a Conditions,
    options: &'a Options,
    /// Each of these misreadings must change the answer.
    parts: Vec<Misreading>,
}

impl<'a> Requirements<'a> {
    pub fn new(options: &'a Options, template: &Position, conditions: &'a Conditions) -> Self {
        let mut parts = misreadings(template.board.grid(), true);
        parts.retain(|part| options.keep_coverage && part.changes_answer(template));
        Requirements {
            conditions,
            options,
            parts,
        }
    }

    pub fn are_met(&self, position: &Position) -> bool {
        self.conditions.contains(position)
            && self
                .options
                .targets()
                .all(|mutant| mutant.fails_on(position))
            && self.parts.iter().all(|part| part.changes_answer(position))
    }
}

/// Lists the numbers of boxes by which `--vary-length` may shorten the longest component.
pub fn cuts(options: &Options, profile: &Profile) -> Vec<i32> {
    let cuts = 0..=i32::from(options.vary_length);
    cuts.filter(|&cut| profile.shortened(cut).is_some())
        .collect()
}

/// Lays out random variants until a board is acceptable, and gives up after a fixed amount of work.
pub fn fresh(
    variants: &[Request],
    is_acceptable: &dyn Fn(&Position) -> bool,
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
        if let Some(position) = position.filter(is_acceptable) {
            return Some(position.board);
        }
        boxes += variant.grid.boxes();
        if moves_on {
            variant = variants.choose(rng)?;
        }
    }
    None
}

/// Reshapes the template in rounds, and takes back each round whose board is not acceptable. The
/// longest component loses `cut` boxes if some round manages that.
pub fn reshaped(
    template: &Position,
    mut cut: i32,
    is_acceptable: &dyn Fn(&Position) -> bool,
    rng: &mut Rng,
) -> Board {
    let dots = dots(template.board.grid());
    let mut canvas = Canvas::of(template, &dots);
    let longest = (0..template.components.len()).max_by_key(|&index| {
        let component = &template.components[index];
        (component.boxes.len(), !component.is_loop())
    });
    let most_steps = 8 * dots.len();
    let mut steps = most_steps;
    for round in 0..RESHAPING_ROUNDS {
        let mut next = canvas.clone();
        // A length that is never acceptable must not keep the board from changing at all.
        let shortened = longest.filter(|_| round % 2 == 0);
        if let Some(longest) = shortened {
            next.resize(longest, -cut);
        }
        next.random_walk(steps, 256 >> (round % 3), rng);
        next.random_walk(steps, 0, rng);
        if next.anneal(20 * dots.len(), 16, rng) && is_acceptable(&Position::new(next.board())) {
            (canvas, steps) = (next, (2 * steps).min(most_steps));
            cut *= i32::from(shortened.is_none());
        } else {
            steps = (steps / 2).max(dots.len() / 4);
        }
    }
    canvas.board()
}
