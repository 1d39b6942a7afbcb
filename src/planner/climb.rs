//! From one board to a better one, by simulated annealing.

use super::candidates::any_layout;
use super::steps::{near_board, near_profile};
use super::wishes::Wishes;
use dots_and_boxes::game::{Position, Profile, Rules};
use dots_and_boxes::generators::Rng;
use rand::RngExt;

/// How long a climb takes, in the measure of `Wishes::work`.
const WORK: usize = 2_000_000;
/// How much a step may lose at first. At the end it may lose nothing.
const HEAT: usize = 1500;
/// What a fresh layout costs for each box, in the same measure.
const WORK_OF_A_LAYOUT: usize = 400;

pub struct Climb<'a> {
    pub rules: &'a Rules,
    pub wishes: Wishes<'a>,
    pub rng: &'a mut Rng,
}

impl Climb<'_> {
    /// The best board on the way that `is_wanted`.
    pub fn from(
        &mut self,
        start: Position,
        is_wanted: impl Fn(&Position) -> bool,
    ) -> Option<Position> {
        let mut now = (self.wishes.worth(&start, 0)?, start);
        let mut best = Some(now.clone()).filter(|(_, start)| is_wanted(start));
        while let Some(left) = WORK.checked_sub(self.wishes.work) {
            let slack =
                self.rng.random_range(0..=HEAT * left / WORK) >> self.rng.random_range(0..4);
            let least = now.0.saturating_sub(slack as u64);
            let Some(next) = self.step(&now.1) else {
                continue;
            };
            let record = is_wanted(&next).then(|| best.as_ref().map_or(0, |best| best.0));
            let Some(worth) = self.wishes.worth(&next, least.min(record.unwrap_or(least))) else {
                continue;
            };
            if record.is_some_and(|record| worth >= record) {
                best = Some((worth, next.clone()));
            }
            if worth >= least {
                now = (worth, next);
            }
        }
        best.map(|(_, position)| position)
    }

    fn step(&mut self, position: &Position) -> Option<Position> {
        let grid = position.board.grid();
        self.wishes.work += 30 + grid.boxes();
        let next = if self.rng.random_range(0..60 + grid.boxes()) > 0 {
            Position::new(near_board(position, self.rng)?)
        } else {
            let profile = self.better_profile(position);
            self.wishes.work += WORK_OF_A_LAYOUT * grid.boxes();
            any_layout(grid, &profile, self.rng)?
        };
        let facts = next.profile.facts(next.board.grid());
        self.rules.limits.admit(&facts).then_some(next)
    }

    /// Steps on the board change a crowded profile only slowly, so it also climbs on its own.
    fn better_profile(&mut self, position: &Position) -> Profile {
        let (grid, mut profile) = (position.board.grid(), position.profile.clone());
        let room = profile.boxes().max(grid.boxes() - grid.boxes() / 16);
        let mut worth = 0;
        let mut next = profile.clone();
        for _ in 0..self.rng.random_range(0..=4 * profile.count().min(10)) {
            let fits = next.boxes() <= room && next.obstacle(grid).is_none();
            if fits && let Some(more) = self.wishes.worth_of_profile(grid, &next, worth) {
                (worth, profile) = (more, next);
            }
            next = near_profile(&profile, self.rng);
        }
        profile
    }
}
