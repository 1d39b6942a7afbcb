//! Turns tests and users' files into the positions that are rated.

use crate::boards::positions;
use crate::package::test::Test;
use crate::pipeline::jury::Jury;
use crate::scoring::{TestSet, for_each_input, valid_input};
use crate::support::finding::Finding;
use anyhow::{Error, Result, ensure};
use dots_and_boxes::game::Position;
use std::collections::HashSet;
use std::path::Path;

/// Every mutant plays every board, so a set of someone else's may have only this many.
const MOST_BOARDS: usize = 2000;

/// Reads the package's own tests.
pub fn positions_of(tests: &[Test]) -> Result<Vec<Position>> {
    let position =
        |test: &Test| positions::of(&format!("test {}", test.name), &test.input, &test.answer);
    tests.iter().map(position).collect()
}

/// Reads the valid and distinct tests of an audited set.
pub fn audited_positions(set: &TestSet) -> Result<Vec<Position>> {
    let tests = set.distinct();
    ensure!(!tests.is_empty(), "no input is valid");
    ensure!(
        tests.len() <= MOST_BOARDS,
        "there are more than {MOST_BOARDS} boards"
    );
    let tests = tests.iter().map(|foreign| &foreign.test);
    tests
        .map(|test| positions::of(&test.name, &test.input, &test.answer))
        .collect()
}

/// Reads the distinct valid inputs of a zip or a folder. It also returns an error for each invalid
/// input, which does not stop the others.
pub fn read_positions(jury: &Jury, path: &Path) -> Result<(Vec<Position>, Vec<Error>)> {
    let (mut valid, mut invalid, mut seen) = (Vec::new(), Vec::new(), HashSet::new());
    for_each_input(path, jury.manifest.limits.input_bytes(), &mut |file| {
        match valid_input(&jury.validator, &file) {
            Ok((input, _)) if seen.insert(input.digest()) => {
                let answer = jury.reference.answer(&input)?;
                valid.push(positions::of(&file.name, &input, &answer)?);
            }
            Ok(_) => {}
            Err(error) if error.is::<Finding>() => {
                invalid.push(error.context("one input does not count"))
            }
            Err(error) => return Err(error),
        }
        ensure!(
            valid.len() <= MOST_BOARDS,
            "{} holds more than the limit of {MOST_BOARDS} boards",
            path.display()
        );
        Ok(())
    })?;
    Ok((valid, invalid))
}
