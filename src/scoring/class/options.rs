//! The teacher's choices about how to read a class.

use crate::scoring::inputs::CodePage;
use std::path::PathBuf;

pub struct ClassOptions {
    /// The name of the file or folder that holds the program for this task.
    pub main: Option<String>,
    pub several: Option<Several>,
    /// The code page of file names that are not UTF-8.
    pub names: Option<CodePage>,
    /// Files and folders that may lie inside the class, but are nobody's submission.
    pub ignored: Vec<PathBuf>,
}

/// Says which program counts when a student has handed in several.
#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Several {
    /// The one that was changed last
    Latest,
    /// The one with the highest score
    Best,
}
