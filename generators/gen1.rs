//! `dab-gen1`: one chain or one loop, among finished boxes.

use dots_and_boxes::generators::{Options, generate, print, subtask};
use std::process::ExitCode;

pub fn main() -> ExitCode {
    let options = Options::from_arguments("Prints a board of subtask 1: exactly one component");
    let conditions = subtask(1, "components=1");
    print(conditions.and_then(|conditions| generate(&options, &conditions)))
}
