//! Arbitrary and nearly-right bytes, for the property tests of everything that reads a user's file.

use rand::RngExt;
use rand::seq::IndexedRandom;
use rand_chacha::ChaCha8Rng;

const PIECES: [&str; 24] = [
    "0",
    "1",
    "0",
    "1",
    "2",
    "-",
    "+",
    " ",
    "\n",
    "\r",
    "\t",
    "\0",
    "\"",
    "[",
    "]",
    "{",
    "=",
    ".",
    ",",
    "１",
    "é",
    "\u{feff}",
    "4294967296",
    "99999999999999999999",
];

/// Returns `good` after a few small random edits. One result in ten is pure noise instead.
pub fn damaged(good: &[u8], rng: &mut ChaCha8Rng) -> Vec<u8> {
    if rng.random_ratio(1, 10) {
        return (0..rng.random_range(0..40)).map(|_| rng.random()).collect();
    }
    let mut bytes = good.to_vec();
    for _ in 0..rng.random_range(1..=3) {
        let at = rng.random_range(0..=bytes.len());
        let mut end = (at + rng.random_range(0..=2)).min(bytes.len());
        let piece = match rng.random_range(0..16) {
            0 => vec![rng.random()],
            1 => bytes[at..]
                .iter()
                .take(rng.random_range(0..40))
                .copied()
                .collect(),
            2 | 3 => Vec::new(),
            4 => {
                end = bytes.len();
                Vec::new()
            }
            _ => PIECES.choose(rng).unwrap().as_bytes().into(),
        };
        bytes.splice(at..end, piece);
    }
    bytes
}
