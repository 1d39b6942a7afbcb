//! Gets programs ready to run: the package's own, and anyone's.
//!
//! A source's files are found by `sources`, and its compiler by `tools`. Together they make a
//! `recipe`, which `attempts` follows in a folder of its own, and `launch` turns into a `Program`.

pub mod attempts;
mod blame;
pub mod cargo;
mod compiler;
mod demand;
pub mod dependencies;
mod dialect;
pub mod executable;
mod kind;
mod languages;
pub mod launch;
mod memo;
mod preamble;
pub mod precompiled;
pub mod program;
pub mod recipe;
pub mod sources;
pub mod store;
mod tools;
pub mod unusable;

pub use self::kind::FileKind;
pub use self::languages::{Language, Languages};
pub use self::program::{BuiltInProgram, Program};
pub use self::sources::{bundle, used_files};

use crate::sandbox::Runner;
use crate::support::cache::Cache;
use std::path::Path;

/// What compiling a source needs besides the source.
#[derive(Clone, Copy)]
pub struct Toolchain<'a> {
    pub languages: &'a Languages,
    /// The package's folder. Tools are asked for their version there, as a package may pin it.
    pub root: &'a Path,
    /// The memory limit, which some languages' commands pass on to their runtime.
    pub memory_mib: u64,
    /// Where the package's compiled programs are kept.
    pub programs_folder: &'a Path,
    pub runner: &'a Runner,
    pub cache: &'a Cache,
}
