//! Tests of scoring a class or one test, of feedback, and of other people's test sets.

mod arrivals;
mod audit;
mod exports;
mod feedback;
mod foreign_tests;
mod one_test;
mod scoring;
pub mod zips;

use crate::support::Run;
use serde_json::Value;

/// This program gets all points in the tiny package.
const RIGHT: &str = "read n; echo $((2 * n))";
/// This program gets only the 30 points of subtask 1.
const SMALL: &str = "read n; echo $((2 * n % 16))";

/// Returns the scores in a class's JSON, as an object with the students' names as keys.
fn scores(run: &Run) -> Value {
    let document = run.json();
    let rows = document["submissions"].as_array().unwrap().iter();
    rows.map(|row| (row["name"].as_str().unwrap(), row["score"].clone()))
        .collect()
}
