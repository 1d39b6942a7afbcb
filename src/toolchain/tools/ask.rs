//! Runs a tool to learn something about it.

use crate::sandbox::{End, Job, Limits, Place, scratch};
use crate::support::blob::Blob;
use crate::toolchain::Toolchain;
use anyhow::Result;
use std::ffi::OsString;
use std::path::Path;

pub struct Answer {
    pub end: End,
    pub stdout: String,
    pub stderr: String,
}

/// In a folder of its own, since an unknown script may write files when it is asked.
pub fn ask(toolchain: Toolchain, tool: &Path, flags: &[&str]) -> Result<Answer> {
    let folder = tempfile::tempdir_in(scratch()?)?;
    ask_in(toolchain, tool, flags, Place::Folder(folder.path().into()))
}

/// For a compiler whose version the package may pin, as with `rust-toolchain.toml`.
pub fn ask_in_package(toolchain: Toolchain, tool: &Path, flags: &[&str]) -> Result<Answer> {
    let place = Place::Folder(toolchain.root.into());
    ask_in(toolchain, tool, flags, place)
}

pub fn ask_in(toolchain: Toolchain, tool: &Path, flags: &[&str], place: Place) -> Result<Answer> {
    let flags = flags.iter().map(OsString::from);
    let outcome = toolchain.runner.run(&Job {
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
