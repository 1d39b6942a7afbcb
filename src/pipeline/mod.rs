//! Builds, judges and packs a problem package. It knows programs and files, and nothing of any one
//! problem.

// What every stage uses.
pub mod blob;
pub mod cache;
pub mod console;
pub mod digest;
pub mod files;
pub mod finding;
pub mod inputs;
pub mod kept;
pub mod picture;
pub mod problem;
pub mod runner;
pub mod table;
pub mod test;
pub mod text;
pub mod toml_file;
pub mod verdict;
pub mod zip_file;

// The stages, in the order of the data. None imports a later one.
pub mod manifest;

pub mod package;

pub mod workspace;

pub mod programs;

pub mod solution;

pub mod generate;

pub mod validate;

pub mod answer;

pub mod suite;

pub mod judge;

pub mod build;

// What is made of a build.
pub mod archive;
pub mod document;
pub mod export;
pub mod pins;
pub mod report;
