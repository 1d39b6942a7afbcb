//! The mutants for mutation testing: wrong solutions that differ from a right one by one mistake.
//!
//! A mutant is a closure that runs in process, so thousands can play a board in milliseconds. Most
//! are the right DP with one of its decisions replaced. Those in `reading` find the wrong
//! components and then play them rightly. `cost` is about solutions that are right but too slow.
//!
//! Test plans name mutants in `--defeats`. So a released mutant is never renamed, removed or
//! changed, and new ones are added after the others.

pub mod cost;

mod extras;
mod formula;
mod lists;
mod memo;
mod opener;
mod reading;
mod recurrence;
mod registry;
mod reply;
mod searches;
mod short_chains;
mod shortcuts;
mod special_cases;
mod storage;
mod strategy;
mod theory;

#[cfg(test)]
mod tests;

pub use self::reading::{Misreading, misreadings};

use self::registry::Registry;
use crate::game::{Grid, Position, Profile};
use std::sync::{Arc, LazyLock};

/// The number that a mutant prints, or `None` if it crashes.
pub type Output = Option<i32>;

type SizesFn = dyn Fn(&[i32], &[i32]) -> Output + Send + Sync;
type BoardFn = dyn Fn(&Position) -> Output + Send + Sync;
type GridFn = dyn Fn(Grid) -> bool + Send + Sync;

/// A mutant's code, sorted by how much of the board it depends on.
enum Implementation {
    /// The mutant reads the board rightly, so the profile decides what it prints.
    Sizes(Arc<SizesFn>),
    /// The mutant crashes on these grids, and is right on the others.
    Grid(Box<GridFn>),
    /// The mutant needs the whole board. Searches skip the grids that it is never `wrong_on`.
    Board {
        wrong_on: Box<GridFn>,
        run: Box<BoardFn>,
    },
}

/// How much it matters to catch a mutant.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Rank {
    /// Strength counts the mutant, and a plan must catch it.
    #[default]
    Counted,
    /// The mutant only steers the plan. Its weight is higher if model-written solvers often made
    /// the same mistake.
    Extra { weight: u32 },
}

impl Rank {
    pub fn weight(self) -> u32 {
        match self {
            Rank::Counted => 1,
            Rank::Extra { weight } => weight,
        }
    }
}

/// A solution with one mistake.
pub struct Mutant {
    pub name: String,
    pub rank: Rank,
    implementation: Implementation,
}

impl Mutant {
    pub fn run(&self, position: &Position) -> Output {
        match &self.implementation {
            _ if !self.may_fail_on(position.board.grid()) => Some(position.answer),
            Implementation::Sizes(run) => run(position.profile.chains(), position.profile.loops()),
            Implementation::Grid(_) => None,
            Implementation::Board { run, .. } => run(position),
        }
    }

    pub fn fails_on(&self, position: &Position) -> bool {
        self.run(position) != Some(position.answer)
    }

    /// Returns false if the mutant is sure to be right on every board of this grid.
    pub fn may_fail_on(&self, grid: Grid) -> bool {
        match &self.implementation {
            Implementation::Sizes(_) => true,
            Implementation::Grid(wrong_on) | Implementation::Board { wrong_on, .. } => {
                wrong_on(grid)
            }
        }
    }

    /// Tells whether its output depends on more than the profile.
    pub fn needs_board(&self) -> bool {
        !matches!(self.implementation, Implementation::Sizes(_))
    }

    /// Tells whether its output depends on more than the profile and the grid.
    pub fn needs_layout(&self) -> bool {
        matches!(self.implementation, Implementation::Board { .. })
    }

    /// Runs the mutant without a board. It returns false for a mutant that `needs_board`.
    pub fn fails_on_profile(&self, profile: &Profile, answer: i32) -> bool {
        match &self.implementation {
            Implementation::Sizes(run) => run(profile.chains(), profile.loops()) != Some(answer),
            _ => false,
        }
    }
}

/// This holds the counted mutants, and then the extra ones.
static MUTANTS: LazyLock<Vec<Mutant>> = LazyLock::new(|| {
    let mut registry = Registry::default();
    for add in [
        recurrence::add,
        short_chains::add,
        opener::add,
        strategy::add,
        reply::add,
        formula::add,
        shortcuts::add,
        special_cases::add,
        lists::add,
        storage::add,
        memo::add,
        reading::add,
        searches::add,
    ] {
        add(&mut registry);
    }
    registry.with_weight(1, extras::add);
    registry.mutants
});

/// Lists the mutants that strength counts, and that a plan must catch.
pub fn all() -> &'static [Mutant] {
    &MUTANTS[..MUTANTS.partition_point(|mutant| mutant.rank == Rank::Counted)]
}

/// Lists the counted mutants, and then the extra ones, which a plan catches where it can.
pub fn with_extras() -> &'static [Mutant] {
    &MUTANTS
}

/// Finds a mutant's index in `with_extras`.
pub fn named(name: &str) -> Result<usize, String> {
    let index = with_extras().iter().position(|mutant| mutant.name == name);
    index.ok_or("no mutant has this name".into())
}
