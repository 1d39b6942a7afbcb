//! Scores what users hand in: one program, a class's submissions, inputs, or a set of tests.
//!
//! The pipeline runs and judges programs. This module finds out what there is to judge, and turns
//! the verdicts into scorecards, with IOI scoring: a subtask gives its points only if all its tests
//! pass. Where it is unclear which file is meant, it says so instead of guessing.

mod class;
mod foreign;
mod inputs;
mod prompt;
mod readable;
mod scorecard;
mod scorer;
mod test_names;
mod test_run;
mod validation;

pub use self::class::{ClassOptions, ClassScores, Roster, Several, StudentScore};
pub use self::foreign::{
    Defect, DefectKind, ForeignTest, TestData, TestFiles, TestSet, foreign_tests,
};
pub use self::inputs::{CodePage, InputFile, for_each_input, is_collection, read_input};
pub use self::scorecard::{Scorecard, SubtaskScore};
pub use self::scorer::{Scorer, compile_program};
pub use self::test_names::{find_test, test_number};
pub use self::test_run::TestRun;
pub use self::validation::{CheckedFile, InputCheck, InputStatus, test_of_file, valid_input};
