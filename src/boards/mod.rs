//! What the driver can do with one board: draw it, tell its best line of play, put it into a web
//! page to be played, and shrink it.
//!
//! Best play comes from the library's DP over the sorted chains and loops. Shrinking is greedy
//! test-case reduction, as in QuickCheck. The modules that know no particular problem reach this
//! one only through the `Problem` trait, which `DotsAndBoxes` implements.

pub mod draw;
pub mod figures;
pub mod play;
pub mod playable;
pub mod positions;
mod problem;
pub mod rules;
pub mod shrink;
mod wrong_ideas;

pub use self::problem::DotsAndBoxes;

#[cfg(test)]
pub mod testing;
