//! Asks an interpreter where it really is, with its language's `locate` command.

use super::installation::installation;
use super::libraries::Libraries;
use crate::sandbox::{End, Job, Limits, Place};
use crate::support::blob::Blob;
use crate::toolchain::Toolchain;
use crate::toolchain::memo::Memo;
use anyhow::{Result, bail};
use std::ffi::OsString;
use std::path::{Path, PathBuf};

static LOCATED: Memo<Vec<OsString>, Located> = Memo::new();

#[derive(Clone)]
pub struct Located {
    pub program: PathBuf,
    /// The folders that the command printed.
    pub folders: Vec<PathBuf>,
    pub environment: Vec<(String, String)>,
}

impl Located {
    pub fn readable(&self) -> Vec<PathBuf> {
        let libraries = Libraries::of(&self.program, &[]).files;
        [self.folders.clone(), installation(&self.program), libraries].concat()
    }
}

/// The command runs in the package's folder unless another is given, since a package may pin the
/// interpreter's version.
pub fn locate(
    toolchain: Toolchain,
    command: Vec<OsString>,
    folder: Option<&Path>,
) -> Result<Located> {
    let folder = folder.unwrap_or(toolchain.root);
    LOCATED.get(command.clone(), || {
        let name = command[0].display().to_string();
        let outcome = toolchain.runner.run(&Job {
            command,
            // Programs run without the user's PYTHONPATH, so its folders must not be reported.
            environment: vec![("PYTHONPATH".into(), String::new())],
            input: Blob::default(),
            limits: Limits::for_tool(60, 64 << 10),
            place: Place::Folder(folder.into()),
        })?;
        let printed = String::from_utf8_lossy(&outcome.stdout.read()?).into_owned();
        let mut lines = printed.lines().filter(|line| !line.is_empty());
        let (End::Exit(0), Some(program)) = (outcome.end, lines.next()) else {
            bail!(
                "the `locate` command `{name}` named no program: {}",
                outcome.failure()
            );
        };
        let mut located = Located {
            program: program.into(),
            folders: Vec::new(),
            environment: Vec::from_iter(Libraries::of(program.as_ref(), &[]).variable()),
        };
        for line in lines {
            match line.split_once('=').filter(|_| !line.starts_with('/')) {
                Some((name, value)) => located.environment.push((name.into(), value.into())),
                None => located.folders.push(line.into()),
            }
        }
        Ok(located)
    })
}
