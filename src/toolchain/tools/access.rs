//! How to start a tool, and what it must be able to read.

use super::ask::{Answer, ask_in};
use super::installation::{harmless, installation, wrapper_text};
use super::libraries::Libraries;
use super::tool::{Family, Tool, on_path};
use crate::sandbox::{Place, scratch};
use crate::support::console;
use crate::toolchain::Toolchain;
use crate::toolchain::dialect::Dialect;
use crate::toolchain::memo::Memo;
use anyhow::{Result, ensure};
use std::ffi::OsString;
use std::path::PathBuf;

static CONFINED: Memo<(PathBuf, Dialect, Task), Access> = Memo::new();

/// A compiler keeps the user's environment, and a solution does not.
#[derive(Clone, Copy, PartialEq)]
pub enum Task {
    Compile,
    Run,
}

#[derive(Clone)]
pub struct Access {
    pub path: PathBuf,
    pub readable: Vec<PathBuf>,
    /// The program behind it, if that is known.
    real: Option<PathBuf>,
}

impl Access {
    /// The tool as it was found, for a package's own programs.
    pub fn unconfined(tool: &Tool) -> Access {
        Access {
            path: tool.path.clone(),
            readable: installation(&tool.path),
            real: None,
        }
    }

    /// A wrapper may add flags, so it stays in use if it works when it can also read `more`.
    pub fn confined(
        toolchain: Toolchain,
        tool: &Tool,
        task: Task,
        more: &[PathBuf],
    ) -> Result<Access> {
        CONFINED.get((tool.path.clone(), tool.dialect, task), || {
            let real = tool.behind(toolchain)?;
            let is_plain = real.is_none() && wrapper_text(&tool.path).is_none();
            let mut access = Access {
                path: tool.path.clone(),
                readable: needs(tool, real.clone()),
                real,
            };
            let Some(usual) = tool.version.as_ref().filter(|_| !is_plain) else {
                return Ok(access);
            };
            let there = access.version(toolchain, task, more)?;
            let ends_alike = there.end == usual.end;
            let works = ends_alike && there.stdout == usual.stdout;
            ensure!(
                works || access.pass_the_shim() || ends_alike,
                "{} does not work when it is confined: name the folders that it needs as \
                 `readable` under [languages]\n{}",
                tool.path.display(),
                there.stderr.trim_end()
            );
            Ok(access)
        })
    }

    /// Turns to the program behind the shim, and says whether there is one.
    pub fn pass_the_shim(&mut self) -> bool {
        let Some(real) = self.real.take() else {
            return false;
        };
        let (shim, name) = (self.path.display(), real.display());
        console::notice(format_args!("{shim} cannot be confined, so {name} is used"));
        self.path = real;
        true
    }

    fn version(&self, toolchain: Toolchain, task: Task, more: &[PathBuf]) -> Result<Answer> {
        let folder = tempfile::tempdir_in(scratch()?)?;
        let readable = [&self.readable, more].concat();
        let readable = harmless(readable, folder.path(), toolchain.runner.secrets());
        let readable = readable.into_iter().map(OsString::from).collect();
        let place = match task {
            Task::Run => Place::Confined(readable),
            Task::Compile => Place::ConfinedFolder {
                folder: folder.path().into(),
                readable,
            },
        };
        ask_in(toolchain, &self.path, &["--version"], place)
    }
}

fn needs(tool: &Tool, real: Option<PathBuf>) -> Vec<PathBuf> {
    let helpers: &[&str] = match tool.family {
        Family::Rustc => &["cc", "ld"],
        Family::Gcc | Family::Clang => &["as", "ld"],
        _ => &[],
    };
    let helpers = helpers.iter().filter_map(|name| on_path(name).ok());
    let mut readable = tool.report.folders();
    for program in helpers.chain([tool.path.clone()]).chain(real) {
        readable.extend(Libraries::of(&program, &[]).files);
        readable.extend(installation(&program));
    }
    readable
}
