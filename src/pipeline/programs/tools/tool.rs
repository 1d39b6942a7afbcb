//! A compiler or interpreter from the user's PATH, which may be a shim or a wrapper.

use super::installation::{harmless, installation, wrapper_text};
use super::libraries::Libraries;
use crate::pipeline::blob::Blob;
use crate::pipeline::console;
use crate::pipeline::digest::Digest;
use crate::pipeline::files;
use crate::pipeline::programs::dialect::Dialect;
use crate::pipeline::programs::memo::Memo;
use crate::pipeline::programs::stamp::Stamp;
use crate::pipeline::programs::unusable::Unusable;
use crate::pipeline::runner::{End, Job, Limits, Place, scratch};
use crate::pipeline::workspace::Workspace;
use anyhow::{Result, ensure};
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::Arc;

static TOOLS: Memo<(PathBuf, Dialect), Arc<Tool>> = Memo::new();
static CONFINED: Memo<(PathBuf, Dialect, bool), Access> = Memo::new();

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
    dialect: Dialect,
    /// The answer to `--version`, unless its file tells enough.
    version: Option<Answer>,
    /// What a C compiler says of its folders.
    report: String,
}

/// How to start a tool, and what it must be able to read.
#[derive(Clone)]
pub struct Access {
    pub path: PathBuf,
    pub readable: Vec<PathBuf>,
    /// The program behind it, if that is known.
    pub real: Option<PathBuf>,
}

impl Access {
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
}

struct Answer {
    end: End,
    stdout: String,
    stderr: String,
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
    pub fn at(workspace: &Workspace, path: &Path, dialect: Dialect) -> Result<Arc<Tool>> {
        let examine = || Tool::examine(workspace, path, dialect).map(Arc::new);
        TOOLS.get((path.into(), dialect), examine)
    }

    fn examine(workspace: &Workspace, path: &Path, dialect: Dialect) -> Result<Tool> {
        let is_shim = wrapper_text(path).is_some() || path.with_file_name("").ends_with("shims");
        let is_asked = is_shim || is_compilers_name(path);
        let version = is_asked.then(|| ask(workspace, path, &["--version"], None));
        let version = version.transpose()?;
        let said = version.as_ref().map_or("", |answer| &answer.stdout);

        let mut report = String::new();
        if dialect.is_c_family() && is_asked {
            let language = if dialect == Dialect::C {
                "-xc"
            } else {
                "-xc++"
            };
            report = ask(workspace, path, &["-v", "-E", language, "/dev/null"], None)?.stderr;
        }
        let family = match name_of(path) {
            _ if report.contains("clang version") => Family::Clang,
            _ if report.contains("gcc version") => Family::Gcc,
            _ if said.starts_with("rustc ") => Family::Rustc,
            "java" | "javac" => Family::Java,
            name if name.starts_with("python") => Family::Python,
            _ => Family::Other,
        };
        let programs = installation(path)
            .into_iter()
            .filter(|path| files::is_executable(path));
        let stamps: Vec<_> = programs.map(|path| Stamp::of(&path)).collect();
        let known_report = matches!(family, Family::Gcc | Family::Clang).then_some(&report);
        Ok(Tool {
            identity: Digest::of(&(path.as_os_str(), stamps, said, known_report)),
            path: path.into(),
            family,
            dialect,
            version,
            report,
        })
    }

    /// Where a C compiler keeps run-time libraries that the system does not know.
    pub fn library_folders(&self) -> Vec<PathBuf> {
        let mut folders = self.reported_folders("LIBRARY_PATH=");
        // Another C library would not suit the system's loader.
        folders.retain(|folder| !folder.join("libc.so.6").exists());
        folders.retain(|folder| !folder.starts_with("/usr/lib") && !folder.starts_with("/lib"));
        folders
    }

    fn reported(&self, label: &str) -> Option<&str> {
        self.report
            .lines()
            .find_map(|line| line.strip_prefix(label))
    }

    fn reported_folders(&self, label: &str) -> Vec<PathBuf> {
        let folders = self.reported(label).unwrap_or_default().split(':');
        folders.filter_map(real_if_full).collect()
    }

    /// The program behind a shim, where the family has a way to tell.
    fn behind(&self, workspace: &Workspace) -> Result<Option<PathBuf>> {
        let name = name_of(&self.path);
        let real = match self.family {
            Family::Gcc => self.reported("COLLECT_GCC=").map(PathBuf::from),
            Family::Clang => {
                let name = if self.dialect == Dialect::C {
                    "clang"
                } else {
                    "clang++"
                };
                self.reported("InstalledDir: ")
                    .map(|bin| Path::new(bin).join(name))
            }
            Family::Rustc => {
                let root = ask(workspace, &self.path, &["--print=sysroot"], None)?.stdout;
                Some(Path::new(root.trim_end()).join("bin/rustc"))
            }
            Family::Java if self.version.is_some() => {
                let flag = "-J-XshowSettings:properties";
                let flag = if name == "javac" { flag } else { &flag[2..] };
                let settings = ask(workspace, &self.path, &[flag, "-version"], None)?.stderr;
                let home = settings
                    .lines()
                    .find_map(|line| line.split_once("java.home = "));
                home.map(|(_, home)| Path::new(home).join("bin").join(name))
            }
            _ => None,
        };
        let is_other = |real: &PathBuf| real.canonicalize().ok() != self.path.canonicalize().ok();
        Ok(real
            .filter(|real| real.is_absolute() && real.is_file())
            .filter(is_other))
    }

    /// With `real`, the program behind it.
    fn readable(&self, real: Option<&Path>) -> Vec<PathBuf> {
        // The compiler's folders of headers are the lines that begin with a space.
        let headers = self
            .report
            .lines()
            .filter_map(|line| line.strip_prefix(' '));
        let mut readable: Vec<PathBuf> = headers.filter_map(real_if_full).collect();
        for label in [
            "COMPILER_PATH=",
            "LIBRARY_PATH=",
            "Selected GCC installation: ",
        ] {
            readable.extend(self.reported_folders(label));
        }
        let helpers: &[&str] = match self.family {
            Family::Rustc => &["cc", "ld"],
            Family::Gcc | Family::Clang => &["as", "ld"],
            _ => &[],
        };
        let helpers = helpers.iter().filter_map(|name| on_path(name).ok());
        for program in helpers
            .chain([self.path.clone()])
            .chain(real.map(PathBuf::from))
        {
            readable.extend(Libraries::of(&program, &[]).files);
            readable.extend(installation(&program));
        }
        readable
    }

    /// As it was found, for a package's own programs.
    pub fn unconfined(&self) -> Access {
        Access {
            path: self.path.clone(),
            readable: installation(&self.path),
            real: None,
        }
    }

    /// A wrapper may add flags, so it stays in use if it works there. `more` is readable as well.
    pub fn confined(&self, workspace: &Workspace, runs: bool, more: &[PathBuf]) -> Result<Access> {
        CONFINED.get((self.path.clone(), self.dialect, runs), || {
            let real = self.behind(workspace)?;
            let is_plain = real.is_none() && wrapper_text(&self.path).is_none();
            let mut confined = Access {
                path: self.path.clone(),
                readable: self.readable(real.as_deref()),
                real,
            };
            let Some(usual) = self.version.as_ref().filter(|_| !is_plain) else {
                return Ok(confined);
            };
            let readable = [&confined.readable, more].concat();
            let there = self.version_when_confined(workspace, runs, readable)?;
            let ends_alike = there.end == usual.end;
            let works = ends_alike && there.stdout == usual.stdout;
            ensure!(
                works || confined.pass_the_shim() || ends_alike,
                "{} does not work when it is confined: name the folders that it needs as \
                 `readable` under [languages]\n{}",
                self.path.display(),
                there.stderr.trim_end()
            );
            Ok(confined)
        })
    }

    fn version_when_confined(
        &self,
        workspace: &Workspace,
        runs: bool,
        readable: Vec<PathBuf>,
    ) -> Result<Answer> {
        let folder = tempfile::tempdir_in(scratch()?)?;
        let readable = harmless(readable, folder.path(), workspace.runner.secrets());
        let readable = readable.into_iter().map(OsString::from).collect();
        let place = match runs {
            true => Place::Confined(readable),
            false => Place::ConfinedFolder {
                folder: folder.path().into(),
                readable,
            },
        };
        ask(workspace, &self.path, &["--version"], Some(place))
    }
}

fn real_if_full(path: &str) -> Option<PathBuf> {
    Path::new(path)
        .canonicalize()
        .ok()
        .filter(|_| path.starts_with('/'))
}

fn ask(workspace: &Workspace, tool: &Path, flags: &[&str], place: Option<Place>) -> Result<Answer> {
    // A package may pin its version. But an unknown script may write files when it is asked.
    let spare = tempfile::tempdir_in(scratch()?)?;
    let folder = match is_compilers_name(tool) && wrapper_text(tool).is_none() {
        true => &workspace.package.root,
        false => spare.path(),
    };
    let flags = flags.iter().map(OsString::from);
    let outcome = workspace.runner.run(&Job {
        command: [tool.into()].into_iter().chain(flags).collect(),
        environment: Vec::new(),
        input: Blob::default(),
        limits: Limits::for_tool(20, 64 << 10),
        place: place.unwrap_or(Place::Folder(folder.into())),
    })?;
    Ok(Answer {
        end: outcome.end,
        stdout: String::from_utf8_lossy(&outcome.stdout.read()?).into(),
        stderr: String::from_utf8_lossy(&outcome.stderr).into(),
    })
}
