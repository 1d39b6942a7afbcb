//! Helpers for text, files, hashes and the terminal that several modules need. Nothing here knows
//! about packages or programs.

pub mod blob;
pub mod cache;
pub mod checksummed;
pub mod console;
pub mod digest;
pub mod files;
pub mod finding;
#[cfg(test)]
pub mod fuzz;
pub mod html;
pub mod stamp;
pub mod table;
pub mod text;
pub mod toml_file;
