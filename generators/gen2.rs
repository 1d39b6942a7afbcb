//! `dab-gen2`: a board small enough to search edge by edge.

use dots_and_boxes::game::{Grid, Profile, constructions, value};
use dots_and_boxes::generators::{Case, CaseSource, Generator, Rng};
use rand::RngExt;
use std::process::ExitCode;

pub const GENERATOR: Generator = Generator {
    subtask: 2,
    about: "Prints a board of subtask 2: at most 12 boxes",
    condition: "area=..12",
    cases: &[
        Case {
            name: "finished",
            about: "Every edge is drawn, so the answer is 0",
            source: CaseSource::Fixed(constructions::finished),
        },
        Case {
            name: "most-chains",
            about: "The most chains, and so the most missing edges for a search to try",
            source: CaseSource::Fixed(constructions::most_components),
        },
        Case {
            name: "several-components",
            about: "Three or more components whose sizes the seed chooses, and no draw",
            source: CaseSource::Random(several_components),
        },
    ],
};

pub fn main() -> ExitCode {
    GENERATOR.run()
}

/// Draws are rejected because a program that only guesses 0 gets them right.
fn several_components(grid: Grid, rng: &mut Rng) -> Option<Profile> {
    let mut profile = Profile::default();
    for _ in 0..rng.random_range(3..=5) {
        let size = rng.random_range(1..=grid.boxes() as i32 * 2 / 3);
        profile.add(size, size >= 4 && size % 2 == 0 && rng.random());
    }
    (value(profile.chains(), profile.loops()) != 0).then_some(profile)
}
