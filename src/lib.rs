//! The code behind the `dab` binaries. The interface is the command line; these entry points exist only
//! because one package's binaries share code through its library.

#![deny(missing_docs)]

mod cli;
#[cfg(test)]
mod fuzz;
mod game;
mod picture;
mod pipeline;

#[doc(hidden)]
pub use cli::{driver_main, generator_main, validator_main};
