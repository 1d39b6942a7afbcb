//! Compilers and interpreters: where they really are, and what they must read to work.

mod access;
mod ask;
mod c_report;
mod installation;
mod libraries;
mod locate;
mod tool;

pub use self::access::{Access, Task};
pub use self::installation::{harmless, installation, paths_in};
pub use self::libraries::Libraries;
pub use self::locate::{Located, locate};
pub use self::tool::{Family, Tool, is_compilers_name, on_path};
