//! `dab-gen5`: any board within the limits.

use dots_and_boxes::generators::{Options, generate, print, subtask};
use std::process::ExitCode;

pub fn main() -> ExitCode {
    let options = Options::from_arguments("Prints a board of subtask 5: any size and shape");
    let conditions = subtask(5, "");
    print(conditions.and_then(|conditions| generate(&options, &conditions)))
}
