//! `dab-gen1`: one chain or one loop, among finished boxes.

use dots_and_boxes::game::{Grid, Profile, constructions};
use dots_and_boxes::generators::{Case, CaseSource, Generator, Rng};
use rand::RngExt;
use std::process::ExitCode;

pub const GENERATOR: Generator = Generator {
    subtask: 1,
    about: "Prints a board of subtask 1: exactly one component",
    condition: "components=1",
    cases: &[
        Case {
            name: "longest-chain",
            about: "One chain through every box, which gives the lowest answer",
            source: CaseSource::Fixed(constructions::longest_chain),
        },
        Case {
            name: "longest-loop",
            about: "One loop through every box, or through all but one",
            source: CaseSource::Fixed(constructions::longest_loop),
        },
        Case {
            name: "any-length",
            about: "A chain or a loop whose length the seed chooses",
            source: CaseSource::Random(any_length),
        },
    ],
};

pub fn main() -> ExitCode {
    GENERATOR.run()
}

fn any_length(grid: Grid, rng: &mut Rng) -> Option<Profile> {
    let boxes = grid.boxes() as i32;
    let mut profile = Profile::default();
    profile.add(rng.random_range(boxes / 6..=boxes * 9 / 10), rng.random());
    Some(profile)
}
