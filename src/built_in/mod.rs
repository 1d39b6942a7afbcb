//! The package that `dab` carries, so that an installed `dab` needs no checkout.
//!
//! The package's files are embedded in the executable, and `dab init` writes them out. Its Rust
//! programs are linked in as well, which makes `dab` a multi-call binary like BusyBox. A linked
//! program runs as a *stand-in* for a package's source when the compiler would see no difference
//! between the two. So `dab` compiles only what a user has changed.

mod cpp_checker;
mod files;
mod fingerprint;
mod init;
mod programs;
mod project;
mod releases;
mod stand_ins;
mod version;

pub use self::cpp_checker::checker_in_cpp;
pub use self::files::unpack;
pub use self::init::create_package;
pub use self::programs::{compare_answers, requested_program};
pub use self::stand_ins::{StandIns, is_verbatim, unedited};
