//! `dab-gen4`: a board with few enough components to try every order of opening.

use dots_and_boxes::game::constructions;
use dots_and_boxes::generators::{Case, CaseSource, Generator};
use std::process::ExitCode;

pub const GENERATOR: Generator = Generator {
    subtask: 4,
    about: "Prints a board of subtask 4: at most 7 x 7",
    condition: "n=..7 m=..7",
    cases: &[
        Case {
            name: "most-components",
            about: "The most chains and the most components, and so the most subsets",
            source: CaseSource::Fixed(constructions::most_components),
        },
        Case {
            name: "most-loops",
            about: "As many 4-loops as fit",
            source: CaseSource::Fixed(constructions::most_loops),
        },
    ],
};

pub fn main() -> ExitCode {
    GENERATOR.run()
}
