//! Gets programs ready to run: the package's own, and anyone's.

mod bundle;
pub mod cargo;
mod compile;
mod java;
mod languages;

pub use self::bundle::bundle;
pub use self::compile::Unusable;
pub use self::languages::Languages;

use super::cache::{Cache, Digest};
use super::console;
use super::runner::{Job, Limits, Place, scratch};
use super::workshop::Workshop;
use anyhow::{Context, Result};
use rayon::prelude::*;
use std::collections::{BTreeMap, BTreeSet};
use std::ffi::OsString;
use std::path::{Path, PathBuf};

pub struct Program {
    /// Changes whenever its behaviour may.
    pub digest: Digest,
    command: Vec<OsString>,
    /// What it needs to read beyond the system's folders.
    readable: Vec<PathBuf>,
}

impl Program {
    /// A job for one of the package's trusted tools.
    pub fn as_tool<S: Into<OsString>>(
        &self,
        arguments: impl IntoIterator<Item = S>,
        input: &[u8],
        stdout_bytes: usize,
    ) -> Job {
        let command = self.command.iter().cloned().chain(arguments.into_iter().map(Into::into)).collect();
        Job { command, input: input.into(), limits: Limits::for_tool(10, stdout_bytes), place: Place::Clean }
    }

    pub fn as_solution(&self, input: &[u8], limits: Limits) -> Job {
        let place = Place::Confined(self.readable.iter().map(Into::into).collect());
        Job { command: self.command.clone(), input: input.into(), limits, place }
    }

    /// A program from outside the package. A compile error or a missing compiler is an `Unusable`.
    pub fn submitted(workshop: &Workshop, path: &Path) -> Result<Program> {
        compile::compile(workshop, path, &tempfile::tempdir_in(scratch()?)?.keep(), &Cache::default())
    }
}

/// The package's programs, by source.
pub struct Programs(BTreeMap<String, Program>);

impl Programs {
    /// An optional solution is left out, with a notice, when its compiler is missing.
    pub fn compile<'a>(
        workshop: &Workshop,
        sources: impl IntoIterator<Item = &'a toml::Spanned<String>>,
    ) -> Result<Programs> {
        let package = &workshop.package;
        let sources: BTreeSet<&str> = sources.into_iter().map(|source| source.get_ref().as_str()).collect();
        let sources: Vec<&str> = sources.into_iter().collect();
        let built = cargo::build(&package.root, &sources, &workshop.cache)?;
        let bar = console::progress("compile", sources.len());
        let ready = |&source: &&str| {
            let folder = workshop.shelf.join(&Digest::of(&source).to_string()[..16]);
            let program = match built.get(source).or(package.prebuilt.get(source)) {
                Some(binary) => compile::executable(binary),
                None => compile::compile(workshop, &package.root.join(source), &folder, &workshop.cache),
            };
            bar.inc(1);
            let optional = package
                .manifest
                .solutions
                .iter()
                .any(|solution| solution.optional && solution.source.get_ref() == source);
            if let (true, Some(Unusable::Missing(tool))) =
                (optional, program.as_ref().err().and_then(|error| error.downcast_ref()))
            {
                console::notice(format_args!("{source} is skipped: `{tool}` was not found"));
                return None;
            }
            Some(program.map(|program| (source.to_string(), program)).with_context(|| source.to_string()))
        };
        let programs: Vec<_> = sources.par_iter().filter_map(ready).collect();
        programs.into_iter().collect::<Result<_>>().map(Programs)
    }

    /// `None` for a solution that was skipped.
    pub fn get(&self, source: &toml::Spanned<String>) -> Option<&Program> {
        self.0.get(source.get_ref())
    }

    pub fn needed(&self, source: &toml::Spanned<String>) -> &Program {
        self.get(source).expect("the caller compiled it, and it is not optional")
    }
}
