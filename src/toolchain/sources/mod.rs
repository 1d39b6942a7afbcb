//! Finds the files that a source uses, and decides whether it may have them.
//!
//! A small tokenizer and one scanner for each language look for includes, imports and modules.
//! `gather` follows them into a `SourceSet`, asking a `FilePolicy` about each file. The set can
//! then be laid out as a `BuildTree` for a compiler, or bundled into one file for a judge.

mod build_tree;
mod bundle;
mod c;
mod code_page;
mod gather;
mod java;
mod other;
mod policy;
mod python;
mod rust;
mod source_set;
mod tokens;

pub use self::build_tree::BuildTree;
pub use self::bundle::{Bundle, bundle_source};
pub use self::c::{Include, leading_includes};
pub use self::gather::{files_used_by, gather, gather_trusted, real_path};
pub use self::policy::{FilePolicy, Origin, Ownership, SearchFolders};
pub use self::source_set::{FileUse, SourceSet, without_dots};
pub use self::tokens::string_literals;
