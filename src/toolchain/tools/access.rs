//! Decides which path starts a tool, and what the tool must be able to read when it is confined.

use super::installation::{installation, safe_to_expose, wrapper_text};
use super::libraries::Libraries;
use super::probe::{ProbeOutput, probe_in};
use super::tool::{Family, Tool, on_path};
use crate::sandbox::{Place, scratch_subfolder};
use crate::support::console;
use crate::toolchain::Toolchain;
use crate::toolchain::dialect::Dialect;
use crate::toolchain::memo::Memo;
use anyhow::{Result, ensure};
use std::ffi::OsString;
use std::path::PathBuf;

static CONFINED: Memo<(PathBuf, Dialect, ToolUse), ToolAccess> = Memo::new();

/// What a tool is used for. A compiler keeps the user's environment, but a solution's interpreter
/// does not.
#[derive(Clone, Copy, PartialEq)]
pub enum ToolUse {
    Compile,
    Run,
}

#[derive(Clone)]
pub struct ToolAccess {
    pub path: PathBuf,
    pub readable: Vec<PathBuf>,
    /// The real program, if `path` is a shim and the program behind it is known.
    real: Option<PathBuf>,
}

impl ToolAccess {
    /// Uses the tool as it was found, which suits a package's own programs.
    pub fn unconfined(tool: &Tool) -> ToolAccess {
        ToolAccess {
            path: tool.path.clone(),
            readable: installation(&tool.path),
            real: None,
        }
    }

    /// Tests a shim under confinement, where it may also read `more`. A shim may add flags, so it
    /// is bypassed only if it does not work there.
    pub fn confined(
        toolchain: Toolchain,
        tool: &Tool,
        usage: ToolUse,
        more: &[PathBuf],
    ) -> Result<ToolAccess> {
        CONFINED.get((tool.path.clone(), tool.dialect, usage), || {
            let real = tool.program_behind(toolchain)?;
            let is_plain = real.is_none() && wrapper_text(&tool.path).is_none();
            let mut access = ToolAccess {
                path: tool.path.clone(),
                readable: required_paths(tool, real.clone()),
                real,
            };
            let Some(usual) = tool.version.as_ref().filter(|_| !is_plain) else {
                return Ok(access);
            };
            let confined = access.version(toolchain, usage, more)?;
            let ends_alike = confined.end == usual.end;
            let works = ends_alike && confined.stdout == usual.stdout;
            // If there is no program to switch to, a shim that ends as usual is still good enough.
            ensure!(
                works || access.bypass_shim() || ends_alike,
                "{} does not work when it is confined: name the folders that it needs as \
                 `readable` under [languages]\n{}",
                tool.path.display(),
                confined.stderr.trim_end()
            );
            Ok(access)
        })
    }

    /// Switches to the program behind the shim, and says whether there is one.
    pub fn bypass_shim(&mut self) -> bool {
        let Some(real) = self.real.take() else {
            return false;
        };
        let (shim, name) = (self.path.display(), real.display());
        console::notice(format_args!("{shim} cannot be confined, so {name} is used"));
        self.path = real;
        true
    }

    /// Runs the tool with `--version` under confinement.
    fn version(
        &self,
        toolchain: Toolchain,
        usage: ToolUse,
        more: &[PathBuf],
    ) -> Result<ProbeOutput> {
        let folder = scratch_subfolder()?;
        let readable = [&self.readable, more].concat();
        let readable = safe_to_expose(readable, folder.path(), toolchain.runner.secrets());
        let readable = readable.into_iter().map(OsString::from).collect();
        let place = match usage {
            ToolUse::Run => Place::Confined(readable),
            ToolUse::Compile => Place::ConfinedFolder {
                folder: folder.path().into(),
                readable,
            },
        };
        probe_in(toolchain, &self.path, &["--version"], place)
    }
}

/// Lists the files of the tool, of the program behind it, and of the assembler and linker.
fn required_paths(tool: &Tool, real: Option<PathBuf>) -> Vec<PathBuf> {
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
