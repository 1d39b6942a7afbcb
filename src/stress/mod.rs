//! Tries programs on inputs that are not among the package's tests.
//!
//! The technique is differential testing: a program and the package's reference get the same random
//! inputs until they disagree. `BoardSearch` does this with boards, and shrinks the one that fails.
//! `search_inputs` does it for any other problem, with the package's generators. `hack` tries one
//! input that a user has made.

mod board_search;
mod candidates;
pub mod hack;
mod input_search;
mod tester;

pub use self::board_search::{BoardSearch, FailingBoard};
pub use self::input_search::{FailingInput, search_inputs};
pub use self::tester::Failure;

use std::time::Duration;

/// Which inputs a search tries, and when it gives up.
#[derive(Clone, Copy)]
pub struct SearchOptions {
    /// If this is set, only inputs of this subtask are tried.
    pub subtask: Option<u32>,
    pub seed: u64,
    pub most_inputs: usize,
    /// The search ends after this time. Shrinking may take as long again.
    pub time: Duration,
}

/// The result of a search.
pub struct Searched<T> {
    /// How many inputs the program ran on before any shrinking.
    pub tried: usize,
    pub found: Option<T>,
}
