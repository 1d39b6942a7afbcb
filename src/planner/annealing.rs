//! Improves one board by simulated annealing. A move is accepted if it loses no more than a random
//! threshold, which shrinks to zero as the work runs out.

use super::candidates::any_layout;
use super::moves::{nearby_board, nearby_profile};
use super::objective::Objective;
use dots_and_boxes::game::{Board, Conditions, Position, Profile};
use dots_and_boxes::generators::Rng;
use rand::RngExt;

/// One run ends after this much work, in the units of `Objective::work`.
const WORK: usize = 2_000_000;
/// A move may lose up to this much value at the start of a run.
const FIRST_TEMPERATURE: usize = 1500;
/// A fresh layout counts as this much work for each box.
const LAYOUT_WORK_PER_BOX: usize = 400;

pub struct Annealer<'a> {
    pub limits: &'a Conditions,
    pub objective: Objective<'a>,
    pub rng: &'a mut Rng,
}

impl Annealer<'_> {
    /// Returns the best board on the way from `start` that is not the board `excluded`.
    pub fn run(&mut self, start: Position, excluded: &Board) -> Option<Position> {
        let mut current = (self.objective.value(&start, 0)?, start);
        let mut best = Some(current.clone()).filter(|(_, start)| start.board != *excluded);
        while let Some(work_left) = WORK.checked_sub(self.objective.work) {
            let temperature = FIRST_TEMPERATURE * work_left / WORK;
            let loss = self.rng.random_range(0..=temperature) >> self.rng.random_range(0..4);
            let to_accept = current.0.saturating_sub(loss as u64);
            let Some(next) = self.neighbour(&current.1) else {
                continue;
            };
            let to_be_best = match next.board == *excluded {
                true => u64::MAX,
                false => best.as_ref().map_or(0, |best| best.0),
            };
            let Some(value) = self.objective.value(&next, to_accept.min(to_be_best)) else {
                continue;
            };
            if value >= to_be_best {
                best = Some((value, next.clone()));
            }
            if value >= to_accept {
                current = (value, next);
            }
        }
        best.map(|(_, position)| position)
    }

    /// Mostly makes a small change to the board, and now and then lays out a better profile afresh.
    fn neighbour(&mut self, position: &Position) -> Option<Position> {
        let grid = position.board.grid();
        self.objective.work += 30 + grid.boxes();
        let next = if self.rng.random_range(0..60 + grid.boxes()) > 0 {
            Position::new(nearby_board(position, self.rng)?)
        } else {
            let profile = self.better_profile(position);
            self.objective.work += LAYOUT_WORK_PER_BOX * grid.boxes();
            any_layout(grid, &profile, self.rng)?
        };
        self.limits.contains(&next).then_some(next)
    }

    /// Climbs among profiles alone, because moves on a crowded board change its profile only slowly.
    fn better_profile(&mut self, position: &Position) -> Profile {
        let (grid, mut best) = (position.board.grid(), position.profile.clone());
        let room = best.boxes().max(grid.boxes() - grid.boxes() / 16);
        let (mut best_value, mut next) = (0, best.clone());
        for _ in 0..self.rng.random_range(0..=4 * best.count().min(10)) {
            let fits = next.boxes() <= room && next.obstacle(grid).is_none();
            if fits && let Some(value) = self.objective.profile_value(grid, &next, best_value) {
                (best_value, best) = (value, next);
            }
            next = nearby_profile(&best, self.rng);
        }
        best
    }
}
