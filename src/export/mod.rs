//! Packages for real judges. Each format only fills a `Tree`; one writer puts it on the disk.

mod built;
mod checker;
mod disk;
mod formats;
mod groups;
mod listing;
mod record;
mod solutions;
mod subset;
mod tree;
mod trial;
mod validator;

pub use self::built::BuiltPackage;
pub use self::formats::Format;

use self::tree::{NUMBERING, Tree};
use crate::package::manifest::Manifest;
use crate::package::test::Test;
use crate::pipeline::build::Build;
use anyhow::Result;
use serde::Serialize;
use std::path::Path;

/// What an export wrote.
#[derive(Serialize)]
pub struct Upload {
    pub folder: String,
    pub zip: String,
    /// How many the judge lists; a test may be several of them.
    pub cases: usize,
    /// The table from the judge's numbers to the build's; `None` where there is no judge.
    pub numbering: Option<String>,
    /// What is left to do by hand.
    pub steps: Vec<String>,
    /// The shipped sources that could not be run here.
    pub untried: Vec<String>,
}

/// The samples and the strongest other tests that make at most `most` cases on the judge.
/// `mistakes` has, for each known mistake, the indices of the tests that catch it.
pub fn strongest_tests<'a>(
    format: Format,
    manifest: &Manifest,
    build: &'a Build,
    most: usize,
    mistakes: &[Vec<usize>],
) -> Result<Vec<&'a Test>> {
    match format.listing(manifest) {
        Some(listing) => subset::choose(manifest, build, listing, most, mistakes),
        None => Ok(build.tests.iter().collect()),
    }
}

/// Writes `out/FORMAT/SHORT_NAME/` and `out/FORMAT.zip`.
pub fn export(format: Format, built: &BuiltPackage, out: &Path) -> Result<Upload> {
    let mut tree = Tree::new(built.short_name());
    format.fill(&mut tree, built)?;
    let has_numbering = !tree.cases.is_empty();
    if has_numbering {
        tree.add_numbering()?;
    }
    disk::write(&tree, out, &format.to_string())?;
    let path = |name: &str| out.join(name).display().to_string();
    Ok(Upload {
        folder: path(&format!("{format}/{}", built.short_name())),
        zip: path(&format!("{format}.zip")),
        cases: tree.cases.len(),
        numbering: has_numbering.then(|| path(&format!("{format}/{NUMBERING}"))),
        steps: tree.steps,
        untried: tree.untried,
    })
}
