//! Writes a built package in the upload format of a contest judge.
//!
//! `select_tests` first chooses the tests where a judge takes only so many, by a weighted set
//! cover. The format's module then fills an `Upload`, which is a list of files in memory and of
//! steps for the organiser. Each program in it is compiled and run as the judge would run it. Last,
//! `disk` writes the folder and the zip, and replaces only files that an earlier export wrote.

mod built_package;
mod case_count;
mod checker;
mod disk;
mod formats;
mod groups;
mod record;
mod selection;
mod set_cover;
mod solutions;
mod trial;
mod upload;
mod validator;

pub use self::built_package::BuiltPackage;
pub use self::formats::Format;
pub use self::selection::{SelectionReport, StrengthLoss, TestRatings, select_tests};

use self::upload::{NUMBERING_FILE, Upload};
use anyhow::Result;
use serde::Serialize;
use std::path::Path;

/// What an export wrote, and what the organiser must know about it.
#[derive(Serialize)]
pub struct ExportSummary {
    pub folder: String,
    pub zip: String,
    /// The number of cases that the judge lists. One test may be listed as several cases.
    pub cases: usize,
    /// The path of the table that maps the judge's case numbers to our test names.
    /// The contestants' export has no such table.
    pub numbering: Option<String>,
    /// The steps that the organiser must take by hand.
    pub steps: Vec<String>,
    /// The shipped sources that could not be run on this machine, each with the reason.
    pub untried: Vec<String>,
}

/// Writes `out/FORMAT/SHORT_NAME/` and `out/FORMAT.zip`.
pub fn export(format: Format, built: &BuiltPackage, out: &Path) -> Result<ExportSummary> {
    let mut upload = Upload::new(built.short_name());
    format.fill(&mut upload, built)?;
    let has_numbering = !upload.cases.is_empty();
    if has_numbering {
        upload.add_numbering()?;
    }
    disk::write(&upload, out, &format.to_string())?;
    let path = |name: &str| out.join(name).display().to_string();
    Ok(ExportSummary {
        folder: path(&format!("{format}/{}", built.short_name())),
        zip: path(&format!("{format}.zip")),
        cases: upload.cases.len(),
        numbering: has_numbering.then(|| path(&format!("{format}/{NUMBERING_FILE}"))),
        steps: upload.steps,
        untried: upload.untried,
    })
}
