//! Runs a tool to learn something about it.

use crate::pipeline::blob::Blob;
use crate::pipeline::runner::{End, Job, Limits, Place, scratch};
use crate::pipeline::workspace::Workspace;
use anyhow::Result;
use std::ffi::OsString;
use std::path::Path;

pub struct Answer {
    pub end: End,
    pub stdout: String,
    pub stderr: String,
}

/// In a folder of its own, since an unknown script may write files when it is asked.
pub fn ask(workspace: &Workspace, tool: &Path, flags: &[&str]) -> Result<Answer> {
    let folder = tempfile::tempdir_in(scratch()?)?;
    ask_in(workspace, tool, flags, Place::Folder(folder.path().into()))
}

/// For a compiler whose version the package may pin, as with `rust-toolchain.toml`.
pub fn ask_in_package(workspace: &Workspace, tool: &Path, flags: &[&str]) -> Result<Answer> {
    let place = Place::Folder(workspace.package.root.clone().into());
    ask_in(workspace, tool, flags, place)
}

pub fn ask_in(workspace: &Workspace, tool: &Path, flags: &[&str], place: Place) -> Result<Answer> {
    let flags = flags.iter().map(OsString::from);
    let outcome = workspace.runner.run(&Job {
        command: [tool.into()].into_iter().chain(flags).collect(),
        environment: Vec::new(),
        input: Blob::default(),
        limits: Limits::for_tool(20, 64 << 10),
        place,
    })?;
    Ok(Answer {
        end: outcome.end,
        stdout: String::from_utf8_lossy(&outcome.stdout.read()?).into(),
        stderr: String::from_utf8_lossy(&outcome.stderr).into(),
    })
}
