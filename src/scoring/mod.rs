//! Scores one program, a class, or someone else's tests.

pub mod foreign_test;
pub mod inputs;
pub mod test_names;
pub mod test_set;
