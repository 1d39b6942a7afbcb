//! The tests of a plan that the search does not choose.

use super::goals::{Goals, Merit, caught_by};
use super::recipe::Recipe;
use dots_and_boxes::game::Position;
use dots_and_boxes::generators::Request;
use std::collections::BTreeSet;

pub enum Given {
    Board(Box<Position>),
    Recipe(Box<Recipe>),
}

impl Given {
    /// Empty for a command that leaves the size or the profile to chance.
    pub(super) fn requests(&self) -> Vec<Request> {
        match self {
            Given::Board(position) => vec![Request::of(position)],
            Given::Recipe(recipe) => recipe.requests(),
        }
    }

    /// A command that is not planned cannot be made to insist on anything, so it is credited only
    /// with what follows from its sizes and profiles.
    pub(super) fn merit(&self, goals: &Goals, seeds: u64) -> Option<Merit> {
        let recipe = match self {
            Given::Board(position) => {
                return Some(goals.merit(position, &caught_by(&position.profile)));
            }
            Given::Recipe(recipe) => recipe,
        };
        let requests = self.requests().into_iter();
        let mut outcomes: BTreeSet<_> = requests.map(|it| (it.grid, it.profile)).collect();
        for seed in 0..if outcomes.is_empty() { seeds } else { 1 } {
            let position = recipe.position(goals.rules, seed)?;
            outcomes.insert((position.board.grid(), position.profile));
        }
        let merit = |(grid, profile)| goals.sure_merit(grid, &profile, &caught_by(&profile));
        outcomes.into_iter().map(merit).reduce(Merit::shared_with)
    }
}
