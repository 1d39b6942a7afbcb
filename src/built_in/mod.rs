//! The package as it was when `dab` was compiled: its files, and its programs linked in. So an
//! installed `dab` needs no checkout, and compiles only what a user has changed.

pub mod editable;
pub mod files;
mod fingerprint;
mod programs;
mod project;
mod stand_ins;

pub use self::programs::{check, requested_program};
pub use self::stand_ins::{StandIns, unedited};

#[cfg(test)]
mod tests;
