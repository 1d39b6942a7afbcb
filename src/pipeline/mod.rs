//! Builds a package: compile, generate, validate, answer, judge, archive and report.
//!
//! Each stage is a module, and none imports a later one. Builds are incremental through a
//! content-addressed cache: a stage looks its result up under a hash of everything that the result
//! depends on. `suite` chains the stages that make the tests, `build` adds the judging and the
//! checks, and `build_run` writes the result into the output folder. The pipeline knows programs
//! and files, and nothing of any one problem.

pub mod answer;
pub mod archive;
mod backup;
pub mod build;
pub mod build_run;
pub mod compile;
pub mod current;
pub mod generate;
pub mod judge;
pub mod jury;
mod message;
pub mod pinning;
pub mod record_verdicts;
pub mod report;
pub mod sanity;
pub mod seed;
mod solution;
pub mod suite;
pub mod validate;
pub mod workspace;
pub mod zip_file;
