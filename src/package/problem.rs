//! The `Problem` trait, through which general code asks for what only a particular problem knows.

pub use crate::picture::{Colour, Picture, Point, Shape};
pub use crate::support::text::{Tidied, escape_markdown};

use anyhow::{Result, bail};

/// A checker as a function. It takes an output and the answer, and returns the exit code and the
/// message that the checker's process would give.
pub type Check = fn(&[u8], &[u8]) -> (u8, String);

/// A picture of a test's input and a line about it, which the report shows.
pub struct Portrait {
    pub picture: Picture,
    pub summary: String,
}

/// The HTML that lets a reader play the position in a figure. Pages insert it without escaping.
pub struct Playable {
    /// One inline element, which goes after the figure.
    pub element: String,
    /// The style and script that all such elements share. A page needs them once.
    pub assets: &'static str,
}

/// A solution of the package, with its source text and its expected score.
pub struct SolutionText {
    pub path: String,
    pub text: String,
    pub score: u32,
}

/// The extras that the driver offers for a problem that it knows. Every method is optional.
pub trait Problem: Sync {
    /// Undoes harmless damage that only this problem's inputs can have.
    fn tidy(&self, _input: &mut Tidied) {}

    /// Returns the package's own checker as a function, which saves a process for each test.
    fn checker(&self) -> Option<Check> {
        None
    }

    /// Draws what a document calls `figure:NAME`. `samples` are the samples' inputs.
    fn figure(&self, _name: &str, _samples: &[Vec<u8>]) -> Result<Picture> {
        bail!("the driver draws no figures for this problem")
    }

    /// Makes the position in a figure playable. The result contains a solution of the problem, so
    /// it may go into the editorial but never into a contestant's statement.
    fn playable(&self, _figure: &str, _samples: &[Vec<u8>]) -> Result<Option<Playable>> {
        Ok(None)
    }

    /// Returns the Markdown for a document's placeholder that only this problem defines.
    fn passage(&self, _name: &str, _solutions: &[SolutionText]) -> Option<String> {
        None
    }

    /// Draws a test's input for the report.
    fn portrait(&self, _input: &[u8]) -> Option<Portrait> {
        None
    }

    /// Says how to read the portraits.
    fn legend(&self) -> &'static str {
        ""
    }
}

/// A problem that the driver knows only through its package.
pub struct Unknown;

impl Problem for Unknown {}
