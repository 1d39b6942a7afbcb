//! `dab-gen3`: two components, the fewest with which control matters.

use dots_and_boxes::game::{Grid, Profile, constructions};
use dots_and_boxes::generators::{Case, CaseSource, Generator, Rng};
use rand::RngExt;
use std::process::ExitCode;

pub const GENERATOR: Generator = Generator {
    subtask: 3,
    about: "Prints a board of subtask 3: exactly two components",
    condition: "components=2",
    cases: &[
        Case {
            name: "highest-answer",
            about: "Anna gives away a 1-chain, and gets a chain of all the other boxes",
            source: CaseSource::Fixed(|grid| constructions::split_chain(grid, 1)),
        },
        Case {
            name: "lowest-answer",
            about: "Tamta keeps control of a 3-chain, and gets a chain of all the other boxes",
            source: CaseSource::Fixed(|grid| constructions::split_chain(grid, 3)),
        },
        Case {
            name: "longest-loop",
            about: "The longest loop that leaves room for a second component",
            source: CaseSource::Fixed(constructions::longest_loop_beside_a_chain),
        },
        Case {
            name: "any-lengths",
            about: "Two components whose kinds and lengths the seed chooses",
            source: CaseSource::Random(any_lengths),
        },
    ],
};

pub fn main() -> ExitCode {
    GENERATOR.run()
}

fn any_lengths(grid: Grid, rng: &mut Rng) -> Option<Profile> {
    let boxes = grid.boxes() as i32;
    let mut profile = Profile::default();
    for _ in 0..2 {
        profile.add(rng.random_range(1..=boxes * 9 / 20), rng.random());
    }
    Some(profile)
}
