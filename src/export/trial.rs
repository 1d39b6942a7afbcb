//! A folder in which a source is compiled and run as it is shipped, away from the package.

use crate::pipeline::compile::{Compiled, Compiler, missing_tool};
use crate::sandbox::{Outcome, Place, scratch};
use crate::support::blob::Blob;
use crate::support::{files, text};
use crate::toolchain::{FileKind, Program};
use anyhow::{Context, Result, bail};
use std::fs::{self, File, Permissions};
use std::io::ErrorKind;
use std::os::unix::fs::PermissionsExt;
use std::process::{Command, Stdio};
use tempfile::TempDir;

pub struct Trial<'a> {
    compiler: Compiler<'a>,
    folder: TempDir,
}

pub enum Compilation {
    Succeeded,
    Missing,
    Complained(String),
}

/// What becomes of a source under the package's table of languages.
pub enum Attempt {
    Ready(Program),
    /// With the reason.
    Impossible(String),
    Refused(String),
}

impl<'a> Trial<'a> {
    pub fn new(compiler: Compiler<'a>) -> Result<Trial<'a>> {
        let folder = tempfile::tempdir_in(scratch()?)?;
        Ok(Trial { compiler, folder })
    }

    pub fn write(&self, name: &str, bytes: &Blob) -> Result<()> {
        let file = File::create(self.folder.path().join(name));
        let written = file.and_then(|mut file| bytes.copy_to(&mut file));
        written.context("cannot write to the temporary folder")
    }

    pub fn write_executable(&self, name: &str, bytes: &Blob) -> Result<()> {
        self.write(name, bytes)?;
        let path = self.folder.path().join(name);
        Ok(fs::set_permissions(path, Permissions::from_mode(0o755))?)
    }

    pub fn read(&self, name: &str) -> Result<Blob> {
        Ok(files::read(&self.folder.path().join(name), 16 * files::MAX_TEXT)?.into())
    }

    /// With a judge's flags, and not the package's.
    pub fn compile(&self, compiler: &str, arguments: &[&str]) -> Result<Compilation> {
        let mut command = Command::new(compiler);
        command.args(arguments).current_dir(self.folder.path());
        match command.stdin(Stdio::null()).output() {
            Ok(output) if output.status.success() => Ok(Compilation::Succeeded),
            Ok(output) => {
                let start = &output.stderr[..output.stderr.len().min(2000)];
                Ok(Compilation::Complained(text::message(start)))
            }
            Err(error) if error.kind() == ErrorKind::NotFound => Ok(Compilation::Missing),
            Err(error) => Err(error).with_context(|| format!("cannot run {compiler}")),
        }
    }

    /// `None` when there is no such file.
    pub fn executable(&self, name: &str) -> Result<Option<Program>> {
        let path = self.folder.path().join(name);
        if !path.exists() {
            return Ok(None);
        }
        match self.compiler.submission(&path)? {
            Compiled::Program(program) => Ok(Some(program)),
            Compiled::Error(message) => bail!("cannot run the {name}: {message}"),
        }
    }

    pub fn source(&self, name: &str, bytes: &Blob) -> Result<Attempt> {
        // A script that names its own interpreter needs no language.
        self.write_executable(name, bytes)?;
        let path = self.folder.path().join(name);
        let languages = self.compiler.toolchain.languages;
        if matches!(FileKind::of(languages, &path), FileKind::Unknown) {
            return Ok(Attempt::Impossible("its language is not known".into()));
        }
        match self.compiler.submission(&path) {
            Ok(Compiled::Program(program)) => Ok(Attempt::Ready(program)),
            Ok(Compiled::Error(message)) => Ok(Attempt::Refused(message)),
            Err(error) => match missing_tool(&error) {
                Some(tool) => Ok(Attempt::Impossible(format!("`{tool}` was not found"))),
                None => Err(error),
            },
        }
    }

    /// In the folder, and with the user's environment, where a script finds its interpreter.
    pub fn run(
        &self,
        program: &Program,
        arguments: &[&str],
        stdin: Option<&Blob>,
    ) -> Result<Outcome> {
        let stdin = stdin.cloned().unwrap_or_default();
        let mut job = program.as_tool(arguments.iter().copied(), &stdin, 64 << 10);
        job.place = Place::Folder(self.folder.path().into());
        self.compiler.toolchain.runner.run(&job)
    }
}
