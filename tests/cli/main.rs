//! The binaries, run as a user runs them.

mod boards;
mod broken;
mod build;
mod cache;
mod class;
mod compiling;
mod documents;
mod edited;
mod export;
mod languages;
mod layers;
mod limits;
mod manual;
mod organiser;
mod other_problems;
mod released;
mod runner;
mod strength;
mod support;
mod tools;
mod validate;
mod wrong_ideas;
