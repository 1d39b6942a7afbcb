//! Not a library to program against: the interface is the command line. A package's binaries can
//! share code only through its library, so this holds what the generators share with `dab`, and
//! nothing of the driver.

#![deny(missing_docs)]

#[doc(hidden)]
pub mod game;
#[doc(hidden)]
#[path = "../generators/shared/mod.rs"]
pub mod generators;
#[doc(hidden)]
pub mod mutants;
