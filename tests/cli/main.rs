//! The binaries, run as a user runs them.

mod boards;
mod broken;
mod build;
mod cache;
mod documents;
mod export;
mod languages;
mod runner;
mod support;
mod tools;
mod validate;
