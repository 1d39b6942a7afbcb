//! Reads and checks a set of tests that someone else made.
//!
//! `test_files` pairs inputs with answers by their names. `test_set` then checks each pair with the
//! package's validator, reference and checker, and finds repeats by their hashes.

mod defect;
mod judge_package;
mod test;
mod test_files;
mod test_set;

pub use self::defect::{Defect, DefectKind};
pub use self::test::ForeignTest;
pub use self::test_files::TestFiles;
pub use self::test_set::{TestData, TestSet};

use crate::package::test::Test;
use crate::pipeline::jury::Jury;
use crate::pipeline::sanity::require_sound_checker;
use crate::support::console;
use anyhow::{Result, anyhow};
use std::path::Path;

/// Reads the tests at `path` to score programs on, or only the test called `only`. A bad test is
/// an error unless `skip_bad_tests` is set.
pub fn foreign_tests(
    jury: &Jury,
    path: &Path,
    only: Option<&Path>,
    skip_bad_tests: bool,
) -> Result<Vec<Test>> {
    let mut files = TestFiles::of(path)?;
    if let Some(name) = only {
        files.keep_only(&name.to_string_lossy())?;
    }
    let set = TestSet::examine(jury, &files, TestData::Keep)?;
    set.notes(&files).into_iter().for_each(console::notice);
    let tests = set.into_sound_tests(path, skip_bad_tests)?;
    // A lax checker is not the fault of the program to be judged, so the error is no `Finding`.
    let notes = require_sound_checker(jury, &tests).map_err(|error| anyhow!("{error:#}"))?;
    notes.into_iter().for_each(console::notice);
    Ok(tests)
}
