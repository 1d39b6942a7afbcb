//! Turns a source file into a `Program` that the sandbox can run.
//!
//! It works like a small build system with a content-addressed cache. `sources` scans a source for
//! the files that it uses, and `tools` finds its compiler. Together they make a `Recipe`, whose
//! hash is the cache key. `compilation` follows the recipe in a folder of its own, and `launch`
//! works out the command that starts the result.
//!
//! There are two ways in. `trusted` prepares the programs of the package. `submission` prepares
//! anyone else's, with a confined compiler that gets only the files which the source may use.

mod cargo;
mod compilation;
mod compile_command;
mod data_files;
mod dependencies;
mod dialect;
mod error;
mod executable;
mod failure;
mod file_kind;
mod languages;
mod launch;
mod lru;
mod memo;
mod precompiled;
mod program;
mod recipe;
mod sources;
mod store;
mod submission;
mod tools;
mod trusted;

pub use self::error::ProgramError;
pub use self::file_kind::FileKind;
pub use self::languages::Languages;
pub use self::program::{BuiltInProgram, Program};
pub use self::sources::{Bundle, Origin, Ownership, bundle_source, files_used_by};
pub use self::submission::Compiled;
pub use self::trusted::TrustedSource;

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
    /// The folder for the package's compiled programs. Compiled submissions and precompiled headers
    /// are kept in folders beside it.
    pub programs_folder: &'a Path,
    pub runner: &'a Runner,
    pub cache: &'a Cache,
}
