//! Decides how each source is compiled: as one of the package's trusted programs, or as a
//! submission that must not see the package's files.

mod own;
mod submission;

pub use self::own::Programs;
pub use self::submission::{Compiled, Member, Scope, missing_tool};
pub use crate::toolchain::{bundle, used_files};

use crate::package::Package;
use crate::toolchain::Toolchain;

/// Compiles sources for one package.
#[derive(Clone, Copy)]
pub struct Compiler<'a> {
    pub package: &'a Package,
    pub toolchain: Toolchain<'a>,
}
