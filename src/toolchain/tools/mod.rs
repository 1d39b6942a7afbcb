//! Finds compilers and interpreters, and the files that they must read to work when confined.
//!
//! A tool may be installed anywhere, and may be a shim: a wrapper script or a version manager's
//! stand-in for the real program. So nothing is assumed. The tool is probed with flags such as
//! `--version`, and its wrapper script and ELF header are read.

mod access;
mod installation;
mod libraries;
mod locate;
mod probe;
mod search_paths;
mod tool;

pub use self::access::{ToolAccess, ToolUse};
pub use self::installation::{installation, paths_in, safe_to_expose};
pub use self::libraries::Libraries;
pub use self::locate::{Located, locate};
pub use self::tool::{Family, Tool, has_compiler_name, on_path};
