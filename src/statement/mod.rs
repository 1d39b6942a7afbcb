//! Statements and the editorial: Markdown sources whose numbers and figures are filled in from the
//! package, so that they cannot drift. A source is read once into pieces, and each output is
//! written from those, so nothing of its raw text reaches a page.

mod html;
mod markdown;
mod math;
mod pieces;
mod placeholders;
mod sources;
mod symbols;
mod tex;
mod typeset;
mod typst;
mod variables;

pub use self::markdown::Dialect;
pub use self::sources::Sources;
pub use self::typeset::Typesetter;

use self::pieces::Piece;
use crate::picture::Picture;
use std::collections::BTreeMap;

pub struct Document {
    pub language: String,
    pub title: String,
    /// The source's path in the package.
    file: String,
    title_line: usize,
    pieces: Vec<Piece>,
    /// For each piece, the line of the source where it starts.
    lines: Vec<usize>,
    samples: Samples,
    /// By their address, `figure:NAME`.
    figures: BTreeMap<String, Picture>,
}

#[derive(Default)]
struct Samples {
    heading: String,
    /// Each is an input and its output.
    pairs: Vec<[Listing; 2]>,
}

struct Listing {
    label: String,
    text: String,
}

impl Document {
    /// Each figure with the name of its file, without the extension.
    pub fn figures(&self) -> impl Iterator<Item = (String, &Picture)> {
        let figures = self.figures.iter();
        figures.map(|(url, picture)| (figure_file(url), picture))
    }
}

fn figure_file(url: &str) -> String {
    url.replace(|c: char| !c.is_ascii_alphanumeric(), "-")
}

#[cfg(test)]
mod tests;
