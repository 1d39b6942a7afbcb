//! Gets programs ready to run: the package's own, and anyone's.
//!
//! A source's files are found by `sources`, and its compiler by `tools`. Together they make a
//! `recipe`, which `attempts` follows in a folder of its own, and `launch` turns into a `Program`.

mod attempts;
mod blame;
mod cargo;
mod compiler;
mod demand;
mod dependencies;
mod dialect;
mod executable;
mod kind;
mod launch;
mod memo;
mod own;
mod preamble;
mod precompiled;
mod program;
mod recipe;
mod sources;
mod stamp;
mod store;
mod submission;
mod tools;
mod unusable;

pub use self::kind::FileKind;
pub use self::own::Programs;
pub use self::program::Program;
pub use self::sources::{bundle, used_files};
pub use self::submission::{Compiled, Member, Scope};
pub use self::submission::{announce, compile_member, compile_submission, missing_tool};
