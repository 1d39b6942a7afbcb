//! Gets programs ready to run: the package's own, and anyone's.

mod bundle;
mod cargo;
mod compile;
mod java;
mod kind;
mod program;

pub use self::bundle::{bundle, used_files};
pub use self::kind::FileKind;
pub use self::program::Program;

use self::compile::Unusable;
use super::cache::Cache;
use super::console;
use super::digest::Digest;
use super::runner::scratch;
use super::workspace::Workspace;
use anyhow::{Context, Result};
use rayon::prelude::*;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

/// What becomes of a source from outside the package.
pub enum Compiled {
    Program(Program),
    /// With the compiler's message.
    Error(String),
}

/// One of a class's submissions.
#[derive(Clone, Debug)]
pub struct Member {
    /// The source to compile, or an executable.
    pub main: PathBuf,
    pub scope: Scope,
}

/// Which files beside a member's source are its own.
#[derive(Clone, Debug)]
pub enum Scope {
    /// It lies loose among other people's: it gets headers, but no other program.
    AmongRivals,
    /// Everything below this folder.
    OwnFolder(PathBuf),
}

/// Says what `compile_member` will be asked for, so that shared work is done once.
pub fn announce(_workspace: &Workspace, _members: &[Member]) {}

/// As `compile_submission`. Any thread may call it, also after `Workspace::unlock`.
pub fn compile_member(workspace: &Workspace, member: &Member) -> Result<Compiled> {
    compile_submission(workspace, &member.main)
}

/// The compiler or interpreter whose absence caused this error, if that was the cause.
pub fn missing_tool(error: &anyhow::Error) -> Option<&str> {
    match error.downcast_ref()? {
        Unusable::Missing(tool) => Some(tool),
        _ => None,
    }
}

/// A missing compiler is an error, since it says nothing about the submission.
pub fn compile_submission(workspace: &Workspace, path: &Path) -> Result<Compiled> {
    let folder = tempfile::tempdir_in(scratch()?)?.keep();
    let program = compile::compile(workspace, path, &folder, &Cache::default());
    match program.map_err(anyhow::Error::downcast) {
        Ok(program) => Ok(Compiled::Program(program)),
        Err(Ok(Unusable::CompileError(message))) => Ok(Compiled::Error(message)),
        Err(Ok(missing)) => {
            Err(missing).with_context(|| format!("cannot compile {}", path.display()))
        }
        Err(Err(error)) => Err(error),
    }
}

/// The package's programs, by source.
pub struct Programs(BTreeMap<String, Program>);

impl Programs {
    /// An optional solution is left out, with a notice, when its compiler is missing.
    pub fn compile<'a>(
        workspace: &Workspace,
        sources: impl IntoIterator<Item = &'a toml::Spanned<String>>,
    ) -> Result<Programs> {
        let package = &workspace.package;
        let sources: BTreeSet<&str> = sources
            .into_iter()
            .map(|source| source.get_ref().as_str())
            .collect();
        let sources: Vec<&str> = sources.into_iter().collect();
        let mut to_compile = sources.clone();
        to_compile.retain(|&source| !package.built_in.contains_key(source));
        let built = cargo::build(&package.root, &to_compile, &workspace.cache)?;
        let bar = console::progress("compile", sources.len());
        let ready = |&source: &&str| {
            let folder = workspace
                .programs_folder
                .join(&Digest::of(&source).to_string()[..16]);
            let program = match (package.built_in.get(source), built.get(source)) {
                (Some(built_in), _) => Program::built_in(built_in),
                (_, Some(binary)) => compile::executable(binary),
                _ => compile::compile(
                    workspace,
                    &package.root.join(source),
                    &folder,
                    &workspace.cache,
                ),
            };
            bar.inc(1);
            let program = program.map_err(|error| with_hint_about_crates(error, &package.root));
            let optional = package
                .manifest
                .solutions
                .iter()
                .any(|solution| solution.optional && solution.source.get_ref() == source);
            if let (true, Some(Unusable::Missing(tool))) = (
                optional,
                program
                    .as_ref()
                    .err()
                    .and_then(|error| error.downcast_ref()),
            ) {
                console::notice(format_args!("{source} is skipped: `{tool}` was not found"));
                return None;
            }
            Some(
                program
                    .map(|program| (source.to_string(), program))
                    .with_context(|| source.to_string()),
            )
        };
        let programs: Vec<_> = sources.par_iter().filter_map(ready).collect();
        programs.into_iter().collect::<Result<_>>().map(Programs)
    }

    /// `None` for a solution that was skipped.
    pub fn get(&self, source: &toml::Spanned<String>) -> Option<&Program> {
        self.0.get(source.get_ref())
    }

    pub fn needed(&self, source: &toml::Spanned<String>) -> &Program {
        self.get(source)
            .expect("the caller compiled it, and it is not optional")
    }
}

/// Plain rustc knows no crates, and says only that it cannot find one.
fn with_hint_about_crates(error: anyhow::Error, root: &Path) -> anyhow::Error {
    if !error.to_string().contains("unlinked crate") {
        return error;
    }
    error.context(match root.join("Cargo.toml").exists() {
        true => "a program that uses crates must be listed under `bin` in Cargo.toml",
        false => {
            "a program that uses crates needs a Cargo.toml, such as the one that `dab init` writes"
        }
    })
}
