//! A statement or an editorial after parsing. Every output is written from this form.

use super::figure::Figure;
use super::language::LanguageTag;
use super::pieces::Piece;
use std::collections::BTreeMap;

pub struct Document {
    pub language: LanguageTag,
    pub title: String,
    /// The path of the source in the package.
    pub(super) file: String,
    pub(super) title_line: usize,
    pub(super) pieces: Vec<Piece>,
    /// The source line on which each piece starts.
    pub(super) lines: Vec<usize>,
    pub(super) samples: Samples,
    /// The key is the address in the source, such as `figure:play-1` or `map.png`.
    pub(super) figures: BTreeMap<String, Figure>,
}

/// What `{{samples}}` shows.
#[derive(Default)]
pub struct Samples {
    pub heading: String,
    /// Each pair is an input and its output.
    pub pairs: Vec<[SampleText; 2]>,
}

pub struct SampleText {
    /// A heading such as "Input 1".
    pub label: String,
    pub text: String,
}

impl Document {
    pub fn figures(&self) -> impl Iterator<Item = &Figure> {
        self.figures.values()
    }
}
