//! A program that is ready to run, and the sandbox jobs that run it.

use super::data_files::{DataFile, DataFinder};
use crate::sandbox::{Job, Limits, Place, SCRATCH_ERROR, scratch};
use crate::support::blob::Blob;
use crate::support::digest::Digest;
use anyhow::{Context, Result};
use std::collections::BTreeMap;
use std::ffi::OsString;
use std::fs::File;
use std::path::{Component, PathBuf};
use std::sync::Arc;
use tempfile::TempDir;

/// The CPU time that a generator, validator or checker gets for one run.
const TOOL_SECONDS: u64 = 10;

/// A program that is compiled into `dab`. It runs as `dab` itself, with `VARIABLE` set to its name.
#[derive(Clone)]
pub struct BuiltInProgram {
    pub name: &'static str,
    /// The digest of its code.
    pub digest: Digest,
}

impl BuiltInProgram {
    pub const VARIABLE: &str = "DAB_RUN_BUILT_IN";
}

#[derive(Clone)]
pub struct Program {
    /// This changes whenever the program's behaviour may change, so cache keys can rely on it.
    pub digest: Digest,
    pub(super) command: Vec<OsString>,
    pub(super) environment: Vec<(String, String)>,
    /// The paths beyond the system's folders that it must be able to read when it is confined.
    pub(super) readable: Vec<PathBuf>,
    /// The folder of a compiled submission, which is removed when the program is dropped.
    pub(super) temporary_folder: Option<Arc<TempDir>>,
    /// Only a generator, validator or checker has a finder.
    pub(super) data_finder: Option<Arc<DataFinder>>,
    /// The files that each run as a tool finds in its folder, by their relative names.
    data_files: BTreeMap<OsString, Blob>,
}

impl Program {
    pub(super) fn new(digest: Digest, command: Vec<OsString>) -> Program {
        Program {
            digest,
            command,
            environment: Vec::new(),
            readable: Vec::new(),
            temporary_folder: None,
            data_finder: None,
            data_files: BTreeMap::new(),
        }
    }

    pub fn built_in(built_in: &BuiltInProgram) -> Result<Program> {
        let driver = std::env::current_exe()?;
        let mut program = Program::new(built_in.digest, vec![driver.clone().into()]);
        program.environment = vec![(BuiltInProgram::VARIABLE.into(), built_in.name.into())];
        program.readable = vec![driver];
        Ok(program)
    }

    /// Returns this program with the data files that the arguments name. They are a part of its
    /// digest, and its runs as a tool find them in their folder.
    pub fn with_files_named_in(&self, arguments: &[String]) -> Result<Program> {
        let mut program = self.clone();
        if let Some(finder) = &self.data_finder {
            program.add_data_files(&finder.named_by_arguments(arguments))?;
        }
        Ok(program)
    }

    /// Takes a snapshot of each file, so that an edit during the build cannot make a run differ
    /// from the digest. A file whose name leads out of the run's folder is only added to the
    /// digest.
    pub(super) fn add_data_files(&mut self, files: &[DataFile]) -> Result<()> {
        for DataFile { name, path } in files {
            // The program reports a file that it cannot open, if it really needs that file.
            let Ok(file) = File::open(path) else { continue };
            let snapshot = Blob::copy_of(file, isize::MAX as usize, scratch()?);
            let snapshot = snapshot.context(SCRATCH_ERROR)?.unwrap_or_default();
            self.digest = Digest::of(&(self.digest, name.as_os_str(), snapshot.digest()));
            let stays_inside = |part| matches!(part, Component::Normal(_) | Component::CurDir);
            if name.components().all(stays_inside) {
                self.data_files.entry(name.into()).or_insert(snapshot);
            }
        }
        Ok(())
    }

    /// Returns a job that runs this as a generator, validator or checker, which are not confined.
    pub fn as_tool<S: Into<OsString>>(
        &self,
        arguments: impl IntoIterator<Item = S>,
        input: &Blob,
        stdout_bytes: usize,
    ) -> Job {
        let place = Place::Clean(self.data_files.clone().into_iter().collect());
        let mut job = self.job(input, Limits::for_tool(TOOL_SECONDS, stdout_bytes), place);
        job.command.extend(arguments.into_iter().map(Into::into));
        job
    }

    pub fn as_solution(&self, input: &Blob, limits: Limits) -> Job {
        let readable = self.readable.iter().map(Into::into).collect();
        self.job(input, limits, Place::Confined(readable))
    }

    fn job(&self, input: &Blob, limits: Limits, place: Place) -> Job {
        // Python orders a set of strings by a random hash unless this is set. Every program gets
        // it, because a script in any language may start Python.
        let mut environment = vec![("PYTHONHASHSEED".into(), "0".into())];
        environment.extend_from_slice(&self.environment);
        Job {
            command: self.command.clone(),
            environment,
            input: input.clone(),
            limits,
            place,
        }
    }
}
