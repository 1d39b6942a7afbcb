//! `dab-gen4`: a board with few enough components to try every order of opening.

use dots_and_boxes::generators::{Options, generate, print, subtask};
use std::process::ExitCode;

pub fn main() -> ExitCode {
    let options = Options::from_arguments("Prints a board of subtask 4: at most 7 x 7");
    let conditions = subtask(4, "n=..7 m=..7");
    print(conditions.and_then(|conditions| generate(&options, &conditions)))
}
