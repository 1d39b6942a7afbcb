//! Tools for boards: drawing, best play, shrinking, strength and the search for the plan. Of the
//! pipeline they know only the `Problem` trait.

pub mod draw;
mod figures;
pub mod play;
pub mod positions;
mod problem;
pub mod rules;
pub mod shrink;
mod wrong_ideas;

pub use self::problem::DotsAndBoxes;

#[cfg(test)]
pub mod testing;
#[cfg(test)]
mod tests;
