//! Builds a package: compile, generate, validate, answer, judge, archive and report.
//!
//! Each stage is a module, and none imports a later one. A stage looks its result up in the cache
//! first, under a hash of everything that the result depends on. The pipeline knows programs and
//! files, and nothing of any one problem.

pub mod answer;
pub mod archive;
pub mod build;
pub mod compile;
pub mod generate;
pub mod judge;
pub mod jury;
pub mod kept;
pub mod report;
pub mod solution;
pub mod suite;
pub mod validate;
pub mod workspace;
pub mod zip_file;
