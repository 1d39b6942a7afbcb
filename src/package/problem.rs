//! The one seam between the pipeline and what is known of a particular problem.

pub use crate::picture::{Colour, Picture, Point, Shape};
pub use crate::support::text::{Tidied, escape_markdown};

use anyhow::{Result, bail};

/// From an output and an answer to a checker's exit code and message.
pub type Check = fn(&[u8], &[u8]) -> (u8, String);

/// A test's input, for the report.
pub struct Portrait {
    pub picture: Picture,
    pub summary: String,
}

/// One of the package's solutions, for a passage about it.
pub struct SolutionText {
    pub path: String,
    pub text: String,
    pub score: u32,
}

/// Nothing here is needed: each method's default is what `Unknown` does.
pub trait Problem: Sync {
    /// Undoes harmless damage that only this problem's inputs can have.
    fn tidy(&self, _input: &mut Tidied) {}

    /// The package's own checker as a function, which saves a process for each test.
    fn checker(&self) -> Option<Check> {
        None
    }

    /// Draws what a document calls `figure:NAME`. `samples` are the samples' inputs.
    fn figure(&self, _name: &str, _samples: &[Vec<u8>]) -> Result<Picture> {
        bail!("the driver draws no figures for this problem")
    }

    /// Markdown for a placeholder that the pipeline does not know.
    fn passage(&self, _name: &str, _solutions: &[SolutionText]) -> Option<String> {
        None
    }

    fn portrait(&self, _input: &[u8]) -> Option<Portrait> {
        None
    }

    /// How to read the portraits.
    fn legend(&self) -> &'static str {
        ""
    }
}

/// A problem that the driver knows only through its package.
pub struct Unknown;

impl Problem for Unknown {}
