//! `dab-gen1`: one chain or one loop, among finished boxes.

use dots_and_boxes::game::constructions;
use dots_and_boxes::generators::{Case, CaseSource, Generator};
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
    ],
};

pub fn main() -> ExitCode {
    GENERATOR.run()
}
