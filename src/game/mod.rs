//! The game itself: boards, their chains and loops, and the answer under best play.
//!
//! A board's answer depends only on its [`Profile`], the sorted sizes of its chains and loops. It
//! is found by dynamic programming over the suffixes of those two lists, because the player to move
//! loses nothing by opening the smallest component of its kind. This module uses std only, runs no
//! programs and reads no files.

mod board;
mod colouring;
mod conditions;
pub mod constructions;
mod dots;
mod edit;
mod enumerate;
mod extremes;
mod profile;
mod rules;
pub(crate) mod solve;

pub use self::board::{Board, Component, Grid, Side};
pub use self::colouring::Colouring;
pub use self::conditions::{Conditions, FACTS, LONGEST_SIDE, facts, grids};
pub use self::dots::{Dot, dots};
pub use self::edit::{Symmetry, without, without_row};
pub use self::enumerate::for_each_board;
pub use self::extremes::{ANSWER, End, Extreme, extremes};
pub use self::profile::{Profile, parse_sizes};
pub use self::rules::Rules;
pub use self::solve::{Position, value};
