//! One test, as the stages fill it in.

use crate::support::blob::Blob;
use crate::support::digest::Digest;
use std::collections::BTreeMap;

/// What a validator reports about an input.
pub type Facts = BTreeMap<String, i64>;

#[derive(Default)]
pub struct Test {
    /// `001` and so on, samples first.
    pub name: String,
    pub why: String,
    /// The fixed file, or the generator's command with its seed.
    pub origin: String,
    pub sample: bool,
    pub input: Blob,
    pub answer: Blob,
    /// What the validator reports, and `answer` when that is an integer.
    pub facts: Facts,
    /// Every subtask whose condition it meets.
    pub subtasks: Vec<u32>,
}

impl Test {
    /// Of the input and of the answer.
    pub fn digests(&self) -> [Digest; 2] {
        [self.input.digest(), self.answer.digest()]
    }

    pub fn answer_text(&self) -> String {
        self.answer.excerpt(60)
    }
}
