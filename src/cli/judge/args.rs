//! The arguments of `dab judge`.

use crate::scoring::{CodePage, Several};
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Args {
    /// A source or an executable; or a class's submissions, in a folder or a zip
    pub(super) program: PathBuf,
    /// Run one test, such as 037, and show its input, output, answer and stderr
    #[arg(long, value_name = "NAME", conflicts_with_all = ["each_test", "csv"])]
    pub(super) test: Option<PathBuf>,
    /// Run every test, also after a failure, and give each one's verdict
    #[arg(long)]
    pub(super) each_test: bool,
    /// Judge on someone else's tests
    #[arg(long, value_name = "ZIP or DIR")]
    pub(super) tests: Option<PathBuf>,
    /// With --tests, leave out those with an invalid input or a wrong or missing answer
    #[arg(long, requires = "tests")]
    pub(super) skip_bad_tests: bool,
    /// Also write the scores for a spreadsheet
    #[arg(long, value_name = "FILE")]
    pub(super) csv: Option<PathBuf>,
    /// For a class, also write a page for each student that shows why they failed, and an index
    #[arg(long, value_name = "DIR", conflicts_with = "test")]
    pub(super) feedback: Option<PathBuf>,
    /// Where a student has several programs, judge TASK.cpp or the like, or the one in the folder TASK
    #[arg(long, value_name = "TASK")]
    pub(super) main: Option<String>,
    /// Where a student still has several programs, say which one counts
    #[arg(long, value_name = "WHICH")]
    pub(super) several: Option<Several>,
    /// The code page of a class's file names that are not UTF-8, such as gbk or cp857
    #[arg(long, value_name = "CODE PAGE")]
    pub(super) names: Option<CodePage>,
}
