//! A compiler or interpreter from the user's PATH, which may be a shim or a wrapper.

use super::ask::{Answer, ask, ask_in_package};
use super::c_report::Report;
use super::installation::{installation, wrapper_text};
use crate::support::digest::Digest;
use crate::support::files;
use crate::support::stamp::Stamp;
use crate::toolchain::Toolchain;
use crate::toolchain::dialect::Dialect;
use crate::toolchain::memo::Memo;
use crate::toolchain::unusable::Unusable;
use anyhow::Result;
use std::path::{Path, PathBuf};
use std::sync::Arc;

static TOOLS: Memo<(PathBuf, Dialect), Arc<Tool>> = Memo::new();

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
    /// Changes with its version, also behind a shim.
    pub identity: Digest,
    pub report: Report,
    pub(super) dialect: Dialect,
    /// The answer to `--version`, unless its file tells enough.
    pub(super) version: Option<Answer>,
}

pub fn on_path(name: &str) -> Result<PathBuf> {
    let found = which::which(name).map_err(|_| Unusable::Missing(name.into()))?;
    Ok(std::path::absolute(found)?)
}

/// As `g++-12` or `x86_64-linux-gnu-gcc`.
pub fn is_compilers_name(path: &Path) -> bool {
    let names = ["cc", "c++", "gcc", "g++", "clang", "clang++", "rustc"];
    name_of(path).split('-').any(|part| names.contains(&part))
}

fn name_of(path: &Path) -> &str {
    let name = path.file_name().unwrap_or_default();
    name.to_str().unwrap_or_default()
}

impl Tool {
    /// It is asked once in each command, since nothing else shows what a shim leads to today.
    pub fn at(toolchain: Toolchain, path: &Path, dialect: Dialect) -> Result<Arc<Tool>> {
        let examine = || Tool::examine(toolchain, path, dialect).map(Arc::new);
        TOOLS.get((path.into(), dialect), examine)
    }

    fn examine(toolchain: Toolchain, path: &Path, dialect: Dialect) -> Result<Tool> {
        let is_shim = wrapper_text(path).is_some() || path.with_file_name("").ends_with("shims");
        let version = match (is_shim, is_compilers_name(path)) {
            (true, _) => Some(ask(toolchain, path, &["--version"])?),
            (_, true) => Some(ask_in_package(toolchain, path, &["--version"])?),
            _ => None,
        };
        let said = version.as_ref().map_or("", |answer| &answer.stdout);

        let mut report = Report::default();
        if dialect.is_c_family() && version.is_some() {
            let language = match dialect {
                Dialect::C => "-xc",
                _ => "-xc++",
            };
            report.0 = ask(toolchain, path, &["-v", "-E", language, "/dev/null"])?.stderr;
        }
        let family = match name_of(path) {
            _ if report.is_clangs() => Family::Clang,
            _ if report.is_gccs() => Family::Gcc,
            _ if said.starts_with("rustc ") => Family::Rustc,
            "java" | "javac" => Family::Java,
            name if name.starts_with("python") => Family::Python,
            _ => Family::Other,
        };
        let mut programs = installation(path);
        programs.retain(|path| files::is_executable(path));
        let stamps = Vec::from_iter(programs.iter().map(|path| Stamp::of(path)));
        // Clang's names the folder in which it was asked.
        let lasting_report = (family == Family::Gcc).then_some(&report.0);
        Ok(Tool {
            identity: Digest::of(&(path.as_os_str(), stamps, said, lasting_report)),
            path: path.into(),
            family,
            report,
            dialect,
            version,
        })
    }

    /// The program behind a shim, where the family has a way to tell.
    pub(super) fn behind(&self, toolchain: Toolchain) -> Result<Option<PathBuf>> {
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
                let root = ask_in_package(toolchain, path, &["--print=sysroot"])?.stdout;
                Some(Path::new(root.trim_end()).join("bin/rustc"))
            }
            Family::Java if self.version.is_some() => {
                let flag = "-J-XshowSettings:properties";
                let flag = if name == "javac" { flag } else { &flag[2..] };
                let settings = ask(toolchain, path, &[flag, "-version"])?.stderr;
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
