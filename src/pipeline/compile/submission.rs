//! Compiles programs from outside the package: a single submission, or one of a class.

use super::Compiler;
use super::package_layout::origin_of;
use crate::package::Package;
use crate::support::digest::Digest;
use crate::toolchain::{Compiled, Origin, ProgramError};
use anyhow::{Context, Result};
use std::path::{Path, PathBuf};

/// One of a class's submissions, in a copy of the class that has no links.
#[derive(Clone, Debug)]
pub struct ClassSubmission {
    /// The source to compile, or an executable.
    pub main: PathBuf,
    pub folder: SubmissionFolder,
}

/// Which files beside a student's source are the student's own.
#[derive(Clone, Debug)]
pub enum SubmissionFolder {
    /// The source lies among other students' files. It may use headers, but no other program.
    Shared,
    /// The student owns everything below this folder.
    Own(PathBuf),
}

impl Compiler<'_> {
    /// Compiles a source that is judged alone. A missing compiler is an error and not a verdict,
    /// since it says nothing about the submission.
    pub fn submission(self, path: &Path) -> Result<Compiled> {
        let origin = |source: &Path| origin_of(source, self.package);
        self.toolchain.prepare_submission(path, origin)
    }

    /// Says which submissions are about to be compiled, so that shared work is done only once.
    pub fn announce(self, submissions: &[ClassSubmission]) {
        let sources = submissions.iter().map(|submission| submission.main.clone());
        self.toolchain.announce_submissions(sources);
    }

    /// Compiles one submission of a class. A file that cannot be a program counts as a compile
    /// error, so that it does not stop the class. Any thread may call this, even after
    /// `Workspace::unlock`.
    pub fn class_submission(self, submission: &ClassSubmission) -> Result<Compiled> {
        let origin = match &submission.folder {
            SubmissionFolder::Shared => Origin::SharedFolder,
            SubmissionFolder::Own(folder) => {
                let real = folder.canonicalize();
                Origin::OwnFolder(
                    real.with_context(|| format!("cannot read {}", folder.display()))?,
                )
            }
        };
        match self
            .toolchain
            .prepare_submission(&submission.main, |_| origin)
        {
            Ok(Compiled::Error(message)) => match original_in_package(self.package, submission) {
                Some(original) => self.submission(&original),
                None => Ok(Compiled::Error(message)),
            },
            Err(error) => match error.downcast_ref() {
                Some(ProgramError::BadFile(reason)) => Ok(Compiled::Error(reason.clone())),
                _ => Err(error),
            },
            program => program,
        }
    }
}

/// Finds the package's solution of which a loose submission is an exact copy. This lets a folder of
/// the package's solutions be judged as a class, although their modules lie outside that folder.
/// Someone who has such a copy learns nothing new from the modules.
fn original_in_package(package: &Package, submission: &ClassSubmission) -> Option<PathBuf> {
    let copy = &submission.main;
    let is_same = |path: &PathBuf| {
        let digests = [path, copy].map(|path| Digest::of_file(path).ok());
        path.file_name() == copy.file_name() && digests[0] == digests[1]
    };
    let solutions = package.manifest.solutions.iter();
    let mut paths = solutions.map(|solution| package.root.join(solution.source.get_ref()));
    let is_loose = matches!(submission.folder, SubmissionFolder::Shared);
    is_loose.then(|| paths.find(is_same))?
}

/// Returns the name of the compiler or interpreter whose absence caused this error, if one did.
pub fn missing_tool(error: &anyhow::Error) -> Option<&str> {
    match error.downcast_ref()? {
        ProgramError::MissingTool(tool) => Some(tool),
        _ => None,
    }
}
