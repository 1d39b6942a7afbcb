//! A test: its input, its answer, and what is known about it.

use crate::support::blob::Blob;
use crate::support::digest::Digest;
use std::collections::BTreeMap;

/// The named numbers that a validator reports about an input, such as `n = 20`.
pub type Facts = BTreeMap<String, i64>;

#[derive(Default)]
pub struct Test {
    /// The test's number, such as `001`. Samples get the first numbers.
    pub name: String,
    /// The manifest's reason for having this test.
    pub why: String,
    /// The path of the fixed file, or the generator's command with its seed.
    pub origin: String,
    pub sample: bool,
    pub input: Blob,
    pub answer: Blob,
    /// The validator's facts. If the answer is an integer, it is added as the fact `answer`.
    pub facts: Facts,
    /// The ids of all subtasks whose condition the test meets.
    pub subtasks: Vec<u32>,
}

impl Test {
    /// Returns the digests of the input and of the answer.
    pub fn digests(&self) -> [Digest; 2] {
        [self.input.digest(), self.answer.digest()]
    }

    /// Returns the start of the answer on one line, for use in a message.
    pub fn answer_text(&self) -> String {
        self.answer.excerpt(60)
    }
}
