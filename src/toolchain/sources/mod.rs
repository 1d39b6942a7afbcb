//! A source and the files that it uses: which they are, and whether it may have them.

mod bundle;
pub mod c;
mod code_page;
mod found;
mod gather;
mod java;
mod layout;
mod other;
mod python;
mod reach;
mod rust;
mod tokens;
mod tree;

pub use self::bundle::bundle;
pub use self::found::Sources;
pub use self::gather::{gather, real_path, used_files};
pub use self::layout::{Layout, package_root};
pub use self::reach::{Reach, Scope, Surrounding};
pub use self::tree::Tree;
