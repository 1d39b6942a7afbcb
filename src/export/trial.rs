//! A temporary folder in which a source is compiled and run as it is shipped, away from the
//! package.

use crate::pipeline::compile::{Compiled, Compiler, missing_tool};
use crate::sandbox::{Outcome, Place, SCRATCH_ERROR, scratch_subfolder};
use crate::support::blob::Blob;
use crate::support::{files, text};
use crate::toolchain::{FileKind, Program};
use anyhow::{Context, Result, bail};
use std::fs::{self, File, Permissions};
use std::io::ErrorKind;
use std::os::unix::fs::PermissionsExt;
use std::process::{Command, Stdio};
use tempfile::TempDir;

pub struct TrialFolder<'a> {
    compiler: Compiler<'a>,
    folder: TempDir,
}

/// The result of running a compiler with a judge's flags.
pub enum CompilerRun {
    Succeeded,
    CompilerMissing,
    /// The string is the start of the compiler's message.
    Failed(String),
}

/// The result of compiling a source with the package's own commands for its language.
pub enum TrialProgram {
    Ready(Program),
    /// This machine cannot compile it, for the given reason.
    Untried(String),
    /// It does not compile, and the string is the compiler's message.
    CompileError(String),
}

impl<'a> TrialFolder<'a> {
    pub fn new(compiler: Compiler<'a>) -> Result<TrialFolder<'a>> {
        let folder = scratch_subfolder()?;
        Ok(TrialFolder { compiler, folder })
    }

    pub fn write(&self, name: &str, bytes: &Blob) -> Result<()> {
        let file = File::create(self.folder.path().join(name));
        let written = file.and_then(|mut file| bytes.copy_to(&mut file));
        written.context(SCRATCH_ERROR)
    }

    pub fn write_executable(&self, name: &str, bytes: &Blob) -> Result<()> {
        self.write(name, bytes)?;
        let path = self.folder.path().join(name);
        Ok(fs::set_permissions(path, Permissions::from_mode(0o755))?)
    }

    pub fn read(&self, name: &str) -> Result<Blob> {
        Ok(files::read(&self.folder.path().join(name), 16 * files::MAX_TEXT)?.into())
    }

    /// Runs a compiler in the folder, with exactly the given arguments.
    pub fn compile(&self, compiler: &str, arguments: &[&str]) -> Result<CompilerRun> {
        let mut command = Command::new(compiler);
        command.args(arguments).current_dir(self.folder.path());
        match command.stdin(Stdio::null()).output() {
            Ok(output) if output.status.success() => Ok(CompilerRun::Succeeded),
            Ok(output) => {
                let start = &output.stderr[..output.stderr.len().min(2000)];
                Ok(CompilerRun::Failed(text::message(start)))
            }
            Err(error) if error.kind() == ErrorKind::NotFound => Ok(CompilerRun::CompilerMissing),
            Err(error) => Err(error).with_context(|| format!("cannot run {compiler}")),
        }
    }

    /// Returns the executable of that name in the folder, or `None` if there is no such file.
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

    /// Writes a source into the folder, and compiles it as a submission.
    pub fn source(&self, name: &str, bytes: &Blob) -> Result<TrialProgram> {
        // A script that names its own interpreter needs no language.
        self.write_executable(name, bytes)?;
        let path = self.folder.path().join(name);
        let languages = self.compiler.toolchain.languages;
        if matches!(FileKind::of(languages, &path), FileKind::Unknown) {
            return Ok(TrialProgram::Untried("its language is not known".into()));
        }
        match self.compiler.submission(&path) {
            Ok(Compiled::Program(program)) => Ok(TrialProgram::Ready(program)),
            Ok(Compiled::Error(message)) => Ok(TrialProgram::CompileError(message)),
            Err(error) => match missing_tool(&error) {
                Some(tool) => Ok(TrialProgram::Untried(format!("`{tool}` was not found"))),
                None => Err(error),
            },
        }
    }

    /// Runs a program in the folder. It gets the user's environment, so that a script finds its
    /// interpreter.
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

/// Shortens the error of a failed trial to its first and last lines. A traceback has its reason
/// last.
pub fn summary_of(error: &anyhow::Error) -> String {
    let message = error.to_string();
    let mut lines = message.lines().map(str::trim);
    let ends = lines.next().into_iter().chain(lines.next_back());
    text::join(ends, " ... ")
}
