//! Sanity checks of the package's own programs, which the other stages trust.
//!
//! Each check is a question put to a finished set of tests. The checker is probed with outputs
//! whose verdict is known, the generators are run again with one circumstance changed, and the
//! tests are searched for signs of a lax validator or a forgotten file. A check fails the build if
//! tests or verdicts would be wrong, and gives a note otherwise. Every check that runs a program or
//! reads a test is cached, so an unchanged build repeats none of them.

mod checker;
mod generators;
mod test_set;

pub use self::checker::require_sound_checker;
pub(super) use self::generators::{require_repeatable_generators, seed_effect};
pub(super) use self::test_set::notes_on_tests;
