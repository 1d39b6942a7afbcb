//! Builds boards that hold as much as possible, for any size of grid and without randomness.
//!
//! `knapsack` chooses the components by counting boxes, and `first_fit` places them. Both are
//! greedy, so a result is the best board that is known, and not one that is proved to be the best.

mod first_fit;
mod knapsack;

pub use self::knapsack::fillings;

use crate::game::{Conditions, Grid, Position, Profile};

/// Lays out each profile as far as it fits, and picks the allowed board with the highest score. Of
/// equal boards it picks the one whose profile comes first.
pub fn best_board(
    mut profiles: Vec<Profile>,
    grid: Grid,
    conditions: &Conditions,
    score: impl Fn(&Profile) -> f64,
) -> Option<Position> {
    if grid.rows < 2 || grid.cols < 2 {
        return None;
    }
    profiles.sort_by(|a, b| score(b).total_cmp(&score(a)));
    let mut best: Option<(f64, Position)> = None;
    for profile in profiles {
        if best
            .as_ref()
            .is_some_and(|(most, _)| score(&profile) <= *most)
        {
            break;
        }
        let position = Position::new(first_fit::lay_out(&profile, grid));
        let reached = score(&position.profile);
        let is_better = best.as_ref().is_none_or(|(most, _)| reached > *most);
        if is_better && conditions.admit(&position.profile.facts(grid)) {
            best = Some((reached, position));
        }
    }
    best.map(|(_, position)| position)
}
