//! Boards, their components and their answers. Uses std only, runs no programs and reads no files.

mod board;
mod colouring;
mod conditions;
mod dots;
mod edit;
mod enumerate;
mod profile;
mod rules;
pub(crate) mod solve;

pub use self::board::{Board, Component, Grid, Side};
pub use self::colouring::Colouring;
pub use self::conditions::{Conditions, FACTS, facts};
pub use self::dots::{Dot, dots};
pub use self::edit::{Symmetry, without, without_row};
pub use self::enumerate::for_each_board;
pub use self::profile::{Profile, parse_sizes};
pub use self::rules::Rules;
pub use self::solve::{Position, value};
