//! Everything that knows about boards. It runs no programs and reads no files.

mod dots;
pub mod draw;
mod edit;
mod enumerate;
#[path = "../../generators/shared/mod.rs"]
pub mod generators;
pub mod mutants;
pub mod play;
mod profile;
mod rules;
pub mod shrink;
mod solve;
pub mod strength;
#[path = "../../validator/mod.rs"]
pub mod validator;

pub use self::dots::{Dot, dots};
pub use self::edit::{Symmetry, without, without_row};
pub use self::enumerate::for_each_board;
pub use self::profile::{Profile, parse_sizes};
pub use self::rules::Rules;
pub use self::solve::{Survey, value};
pub use self::validator::board::{Board, Component, Grid, Side};
pub use self::validator::conditions::Conditions;

#[cfg(test)]
mod proofs;
#[cfg(test)]
pub mod testing;
#[cfg(test)]
mod validation;
