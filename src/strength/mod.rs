//! Rates a set of tests by mutation testing.
//!
//! A mutant is a solution with one mistake. A (mutant, subtask) pair is caught if the mutant fails
//! on a test of the subtask. It is catchable if it fails on any board of the subtask, and such a
//! board is its witness. Strength is the share of the catchable pairs that are caught. Most mutants
//! are fixed, and live in the library. The `targets` add those that follow the limits: arrays that
//! are too small, and right searches that are too slow. `coverage` is reported beside the score.

mod catches;
pub mod coverage;
mod inputs;
pub mod pools;
mod rating;
pub mod search;
mod small_boards;
mod status;
pub mod targets;

pub use self::catches::{catching_tests, costly_tests};
pub use self::inputs::{audited_positions, positions_of, read_positions};
pub use self::rating::{Behaviours, Strength, Survivor, Tally};
pub use self::search::Depth;
pub use self::status::Status;
