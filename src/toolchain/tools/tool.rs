//! A compiler or interpreter from the user's PATH, which may be a shim or a wrapper.

use super::installation::{installation, wrapper_text};
use super::probe::{ProbeOutput, probe, probe_in_package};
use super::search_paths::VerboseOutput;
use crate::support::digest::Digest;
use crate::support::files;
use crate::support::stamp::Stamp;
use crate::toolchain::Toolchain;
use crate::toolchain::dialect::Dialect;
use crate::toolchain::error::ProgramError;
use crate::toolchain::memo::Memo;
use anyhow::Result;
use std::path::{Path, PathBuf};
use std::sync::Arc;

static TOOLS: Memo<(PathBuf, Dialect), Arc<Tool>> = Memo::new();

/// The kinds of tool that `dab` treats specially.
#[derive(Clone, Copy, PartialEq)]
pub enum Family {
    Gcc,
    Clang,
    Rustc,
    Java,
    Python,
    Other,
}

pub struct Tool {
    pub path: PathBuf,
    pub family: Family,
    /// This changes with the tool's version, even behind a shim.
    pub identity: Digest,
    pub report: VerboseOutput,
    pub(super) dialect: Dialect,
    /// The output of `--version`. Only shims and compilers are asked for it.
    pub(super) version: Option<ProbeOutput>,
}

pub fn on_path(name: &str) -> Result<PathBuf> {
    let found = which::which(name).map_err(|_| ProgramError::MissingTool(name.into()))?;
    Ok(std::path::absolute(found)?)
}

/// Recognises names such as `g++-12` and `x86_64-linux-gnu-gcc`.
pub fn has_compiler_name(path: &Path) -> bool {
    let names = ["cc", "c++", "gcc", "g++", "clang", "clang++", "rustc"];
    name_of(path).split('-').any(|part| names.contains(&part))
}

fn name_of(path: &Path) -> &str {
    let name = path.file_name().unwrap_or_default();
    name.to_str().unwrap_or_default()
}

impl Tool {
    /// Examines the tool once in each command. The result is not cached on disk, because nothing
    /// but running a shim shows what it leads to today.
    pub fn at(toolchain: Toolchain, path: &Path, dialect: Dialect) -> Result<Arc<Tool>> {
        let examine = || Tool::examine(toolchain, path, dialect).map(Arc::new);
        TOOLS.get((path.into(), dialect), examine)
    }

    fn examine(toolchain: Toolchain, path: &Path, dialect: Dialect) -> Result<Tool> {
        let is_shim = wrapper_text(path).is_some() || path.with_file_name("").ends_with("shims");
        let version = match (is_shim, has_compiler_name(path)) {
            (true, _) => Some(probe(toolchain, path, &["--version"])?),
            (_, true) => Some(probe_in_package(toolchain, path, &["--version"])?),
            _ => None,
        };
        let said = version.as_ref().map_or("", |answer| &answer.stdout);

        let mut report = VerboseOutput::default();
        if dialect.is_c_family() && version.is_some() {
            let language = match dialect {
                Dialect::C => "-xc",
                _ => "-xc++",
            };
            report.0 = probe(toolchain, path, &["-v", "-E", language, "/dev/null"])?.stderr;
        }
        let family = match name_of(path) {
            _ if report.is_clang() => Family::Clang,
            _ if report.is_gcc() => Family::Gcc,
            _ if said.starts_with("rustc ") => Family::Rustc,
            "java" | "javac" => Family::Java,
            name if name.starts_with("python") => Family::Python,
            _ => Family::Other,
        };
        let mut programs = installation(path);
        programs.retain(|path| files::is_executable(path));
        let stamps = Vec::from_iter(programs.iter().map(|path| Stamp::of(path)));
        // Clang's report names the temporary folder in which it ran, so it differs every time.
        let stable_report = (family == Family::Gcc).then_some(&report.0);
        Ok(Tool {
            identity: Digest::of(&(path.as_os_str(), stamps, said, stable_report)),
            path: path.into(),
            family,
            report,
            dialect,
            version,
        })
    }

    /// Returns the program behind a shim, if tools of this family can report it.
    pub(super) fn program_behind(&self, toolchain: Toolchain) -> Result<Option<PathBuf>> {
        let (path, name) = (&self.path, name_of(&self.path));
        let real = match self.family {
            Family::Gcc => self.report.value("COLLECT_GCC=").map(PathBuf::from),
            Family::Clang => {
                let name = match self.dialect {
                    Dialect::C => "clang",
                    _ => "clang++",
                };
                let folder = self.report.value("InstalledDir: ");
                folder.map(|folder| Path::new(folder).join(name))
            }
            Family::Rustc => {
                let root = probe_in_package(toolchain, path, &["--print=sysroot"])?.stdout;
                Some(Path::new(root.trim_end()).join("bin/rustc"))
            }
            Family::Java if self.version.is_some() => {
                let flag = "-J-XshowSettings:properties";
                let flag = if name == "javac" { flag } else { &flag[2..] };
                let settings = probe(toolchain, path, &[flag, "-version"])?.stderr;
                let rest = settings.split_once("java.home = ");
                let home = rest.and_then(|(_, rest)| rest.lines().next());
                home.map(|home| Path::new(home).join("bin").join(name))
            }
            _ => None,
        };
        let is_other = |real: &PathBuf| real.canonicalize().ok() != path.canonicalize().ok();
        Ok(real.filter(|real| real.is_absolute() && real.is_file() && is_other(real)))
    }
}
