//! Writes a web page for each student that shows why their program failed, and an index for the
//! teacher.
//!
//! A student's page must give away no secret test. A program can echo its input, so its output on
//! such a test is secret too. `explanation` therefore runs the program again on inputs that anyone
//! may see: a sample, or a small board that is found by shrinking. `student_page` gets only that
//! explanation and the student's own row, and `folder` writes the pages without harming other files.

mod explanation;
mod folder;
mod html;
mod index_page;
mod student_page;

pub use self::explanation::Explainer;
pub use self::folder::FeedbackFolder;

use crate::scoring::ClassScores;
use anyhow::{Error, Result};
use serde::Serialize;
use std::path::PathBuf;

/// The pages that were written.
#[derive(Serialize)]
pub struct Feedback {
    pub index: PathBuf,
    /// The students' pages, in the order of the class's table.
    pub pages: Vec<PathBuf>,
}

/// Writes all pages. If no example can be sought for a student, their page is written without one,
/// and the cause is added to `errors`.
pub fn write(
    folder: &FeedbackFolder,
    class: &ClassScores,
    explainer: &Explainer,
    errors: &mut Vec<Error>,
) -> Result<Feedback> {
    let (manifest, rows) = (explainer.jury.manifest, &class.submissions);
    let names = folder.page_names(rows.iter().map(|row| row.label()));
    let mut pages = Vec::new();
    for ((row, name), mut explanation) in rows.iter().zip(&names).zip(explainer.all(rows)) {
        errors.extend(explanation.error.take());
        let page = student_page::render(manifest, row, &explanation);
        pages.push(folder.write_page(name, page)?);
    }
    let index = index_page::render(manifest, class, &names);
    let index = folder.write_page(folder::INDEX, index)?;
    folder.remove_stale_pages(&names)?;
    Ok(Feedback { index, pages })
}
