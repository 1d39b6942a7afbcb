//! `dab-gen3`: two components, the fewest with which control matters.

use dots_and_boxes::generators::{Options, generate, print, subtask};
use std::process::ExitCode;

pub fn main() -> ExitCode {
    let options = Options::from_arguments("Prints a board of subtask 3: exactly two components");
    let conditions = subtask(3, "components=2");
    print(conditions.and_then(|conditions| generate(&options, &conditions)))
}
