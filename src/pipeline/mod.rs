//! Builds, judges and packs a problem package. It knows programs and files, and nothing of any one
//! problem. Data flows one way: plan, generate, validate, answer, judge, pack.

pub mod archive;
pub mod build;
pub mod cache;
pub mod console;
pub mod document;
pub mod export;
pub mod files;
pub mod inputs;
pub mod judge;
pub mod manifest;
pub mod package;
pub mod pins;
pub mod programs;
pub mod report;
pub mod runner;
pub mod suite;
pub mod text;
pub mod workshop;

/// What was checked is bad, as opposed to the check itself failing: exit code 1 rather than 2.
#[derive(Debug)]
pub struct Finding(pub String);

impl std::fmt::Display for Finding {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.write_str(&self.0)
    }
}

impl std::error::Error for Finding {}

macro_rules! finding {
    ($($format:tt)*) => { anyhow::Error::new($crate::pipeline::Finding(format!($($format)*))) };
}
pub(crate) use finding;
