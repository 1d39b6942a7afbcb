//! Mistaken solutions by the hundred, each one slip away from a right one, and run in process.

pub mod cost;

mod extras;
mod family;
mod formula;
mod lists;
mod memo;
mod opener;
mod reading;
mod recurrence;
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

use self::family::Family;
use crate::game::{Grid, Position, Profile};
use std::sync::{Arc, LazyLock};

/// What a mutant prints; `None` when it crashes.
pub type Output = Option<i32>;

type OfSizes = dyn Fn(&[i32], &[i32]) -> Output + Send + Sync;
type OfBoard = dyn Fn(&Position) -> Output + Send + Sync;
type OfGrid = dyn Fn(Grid) -> bool + Send + Sync;

enum Kind {
    /// Reads the board rightly, so the profile decides what it prints.
    Sizes(Arc<OfSizes>),
    /// Crashes on some grids, and is right on the others.
    Grid(Box<OfGrid>),
    /// Right on every grid but those that it is `wrong_on`, which spares searches the others.
    Board {
        wrong_on: Box<OfGrid>,
        run: Box<OfBoard>,
    },
}

/// How much it matters to catch a mutant.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Rank {
    /// Strength counts it, and a plan must catch it.
    #[default]
    Counted,
    /// It only steers the plan. The weight grows with how often independent solvers made the slip.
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

pub struct Mutant {
    pub name: String,
    pub rank: Rank,
    kind: Kind,
}

impl Mutant {
    pub fn run(&self, position: &Position) -> Output {
        match &self.kind {
            _ if !self.may_fail_on(position.board.grid()) => Some(position.answer),
            Kind::Sizes(run) => run(position.profile.chains(), position.profile.loops()),
            Kind::Grid(_) => None,
            Kind::Board { run, .. } => run(position),
        }
    }

    pub fn fails_on(&self, position: &Position) -> bool {
        self.run(position) != Some(position.answer)
    }

    /// False if it is right on every board of this grid.
    pub fn may_fail_on(&self, grid: Grid) -> bool {
        match &self.kind {
            Kind::Sizes(_) => true,
            Kind::Grid(wrong_on) | Kind::Board { wrong_on, .. } => wrong_on(grid),
        }
    }

    /// Whether the profile alone does not decide what it prints.
    pub fn needs_board(&self) -> bool {
        !matches!(self.kind, Kind::Sizes(_))
    }

    /// Whether the profile and the grid together do not decide it.
    pub fn needs_layout(&self) -> bool {
        matches!(self.kind, Kind::Board { .. })
    }

    /// False for a mutant that `needs_board`.
    pub fn fails_on_profile(&self, profile: &Profile, answer: i32) -> bool {
        match &self.kind {
            Kind::Sizes(run) => run(profile.chains(), profile.loops()) != Some(answer),
            _ => false,
        }
    }
}

/// The mutants with the extras last, and how many are no extras.
static ALL: LazyLock<(Vec<Mutant>, usize)> = LazyLock::new(|| {
    let mut family = Family::default();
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
        add(&mut family);
    }
    let counted = family.mutants.len();
    family.weighing(1, extras::add);
    (family.mutants, counted)
});

/// Those that strength counts, and that a plan must catch.
pub fn all() -> &'static [Mutant] {
    &ALL.0[..ALL.1]
}

/// `all`, and then those that a plan does well to catch.
pub fn with_extras() -> &'static [Mutant] {
    &ALL.0
}

/// The index in `with_extras`. Manifests hold these names, so a mutant is never renamed, removed or
/// changed.
pub fn named(name: &str) -> Result<usize, String> {
    let index = with_extras().iter().position(|mutant| mutant.name == name);
    index.ok_or("no mutant has this name".into())
}
