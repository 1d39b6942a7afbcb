//! `dab-gen2`: a board small enough to search edge by edge.

use dots_and_boxes::generators::{Options, generate, print, subtask};
use std::process::ExitCode;

pub fn main() -> ExitCode {
    let options = Options::from_arguments("Prints a board of subtask 2: at most 12 boxes");
    let conditions = subtask(2, "area=..12");
    print(conditions.and_then(|conditions| generate(&options, &conditions)))
}
