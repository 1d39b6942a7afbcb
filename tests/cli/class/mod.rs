//! Scoring a class or one test, and other people's test sets.

mod audit;
mod exports;
mod foreign_tests;
mod one_test;
mod scoring;
pub mod zips;

/// For the tiny package: a program with all points, and one with those of subtask 1.
const RIGHT: &str = "read n; echo $((2 * n))";
const SMALL: &str = "read n; echo $((2 * n % 16))";
