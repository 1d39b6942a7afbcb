//! Scores the submissions of a class, which arrive as a folder or a zip.
//!
//! `unpack` copies the files to a safe place, `roster` divides them among the students, `folder`
//! picks the program in each student's folder, and `scores` judges the programs. A student whose
//! program is in doubt is listed as not judged, with the reason.

mod folder;
mod leftovers;
mod main_name;
mod moodle;
mod only_folder;
mod options;
mod roster;
mod scores;
mod source;
mod unpack;
mod versions;

pub use self::options::{ClassOptions, Several};
pub use self::roster::Roster;
pub use self::scores::{ClassScores, StudentScore};
