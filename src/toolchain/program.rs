//! A program that is ready to run.

use crate::sandbox::{Job, Limits, Place};
use crate::support::blob::Blob;
use crate::support::digest::Digest;
use anyhow::Result;
use std::ffi::OsString;
use std::path::PathBuf;
use tempfile::TempDir;

/// A program that `dab` has inside. It runs as `dab` with this variable set to the name.
#[derive(Clone)]
pub struct BuiltInProgram {
    pub name: &'static str,
    /// Of its code.
    pub digest: Digest,
}

impl BuiltInProgram {
    pub const VARIABLE: &str = "DAB_RUN_BUILT_IN";
}

pub struct Program {
    /// Changes whenever its behaviour may.
    pub digest: Digest,
    pub(super) command: Vec<OsString>,
    pub(super) environment: Vec<(String, String)>,
    /// What it needs to read beyond the system's folders.
    pub(super) readable: Vec<PathBuf>,
    /// Holds a compiled submission for as long as it is needed.
    pub folder: Option<TempDir>,
}

impl Program {
    pub fn built_in(program: &BuiltInProgram) -> Result<Program> {
        let driver = std::env::current_exe()?;
        Ok(Program {
            digest: program.digest,
            command: vec![driver.clone().into()],
            environment: vec![(BuiltInProgram::VARIABLE.into(), program.name.into())],
            readable: vec![driver],
            folder: None,
        })
    }

    /// A job for one of the package's trusted tools.
    pub fn as_tool<S: Into<OsString>>(
        &self,
        arguments: impl IntoIterator<Item = S>,
        input: &Blob,
        stdout_bytes: usize,
    ) -> Job {
        let mut job = self.job(
            input,
            Limits::for_tool(10, stdout_bytes),
            Place::Clean(Vec::new()),
        );
        job.command.extend(arguments.into_iter().map(Into::into));
        job
    }

    pub fn as_solution(&self, input: &Blob, limits: Limits) -> Job {
        let readable = self.readable.iter().map(Into::into).collect();
        self.job(input, limits, Place::Confined(readable))
    }

    fn job(&self, input: &Blob, limits: Limits, place: Place) -> Job {
        Job {
            command: self.command.clone(),
            environment: self.environment.clone(),
            input: input.clone(),
            limits,
            place,
        }
    }
}
