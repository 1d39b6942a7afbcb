//! Runs a tool to learn something about it.

use crate::sandbox::{End, Job, Limits, Place, scratch_subfolder};
use crate::support::blob::Blob;
use crate::toolchain::Toolchain;
use anyhow::Result;
use std::ffi::OsString;
use std::path::Path;

pub struct ProbeOutput {
    pub end: End,
    pub stdout: String,
    pub stderr: String,
}

/// Runs the tool in a folder of its own, since an unknown script may write files.
pub fn probe(toolchain: Toolchain, tool: &Path, flags: &[&str]) -> Result<ProbeOutput> {
    let folder = scratch_subfolder()?;
    probe_in(toolchain, tool, flags, Place::Folder(folder.path().into()))
}

/// Runs the tool in the package's folder, where a file such as `rust-toolchain.toml` may choose its
/// version.
pub fn probe_in_package(toolchain: Toolchain, tool: &Path, flags: &[&str]) -> Result<ProbeOutput> {
    let place = Place::Folder(toolchain.root.into());
    probe_in(toolchain, tool, flags, place)
}

pub fn probe_in(
    toolchain: Toolchain,
    tool: &Path,
    flags: &[&str],
    place: Place,
) -> Result<ProbeOutput> {
    let flags = flags.iter().map(OsString::from);
    let outcome = toolchain.runner.run(&Job {
        command: [tool.into()].into_iter().chain(flags).collect(),
        environment: Vec::new(),
        input: Blob::default(),
        limits: Limits::for_tool(20, 64 << 10),
        place,
    })?;
    Ok(ProbeOutput {
        end: outcome.end,
        stdout: String::from_utf8_lossy(&outcome.stdout.read()?).into(),
        stderr: String::from_utf8_lossy(&outcome.stderr).into(),
    })
}
