//! The `--first-on` number with which the public seed gives a test's first model.

use crate::package::seed::BUILT_IN_SEED;
use crate::pipeline::generate::test_seed;
use dots_and_boxes::generators::TICKETS;

/// The flag to end `command` with. A test's seed is a digest of its words, this flag among them,
/// so numbers are tried until one matches the seed that it leads to.
///
/// It is never for the package's own seed: anyone who runs the search gets the same models.
pub fn first_on_flag(command: &str) -> String {
    let mut words = shlex::split(command).expect("the search quotes its commands");
    words.extend(["--first-on".into(), String::new()]);
    let last = words.len() - 1;
    let matches = |number: &u64| {
        words[last] = number.to_string();
        test_seed(BUILT_IN_SEED, &words, 0) % TICKETS == number % TICKETS
    };
    let number = (0..).find(matches).expect("one in so many matches");
    format!("--first-on {number}")
}
