//! The first stage of the pipeline, which compiles programs through the toolchain.
//!
//! The toolchain knows no manifest, so this module decides how each source is treated: as one of
//! the package's trusted programs, or as a submission that must not see the package's files.

mod package_layout;
mod package_programs;
mod submission;

pub use self::package_layout::{bundle, used_files};
pub use self::package_programs::Programs;
pub use self::submission::{ClassSubmission, SubmissionFolder, missing_tool};
pub use crate::toolchain::Compiled;

use crate::package::Package;
use crate::toolchain::Toolchain;

/// Compiles sources for one package.
#[derive(Clone, Copy)]
pub struct Compiler<'a> {
    pub package: &'a Package,
    pub toolchain: Toolchain<'a>,
}
