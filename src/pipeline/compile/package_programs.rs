//! Compiles the programs that the manifest names, in parallel.

use super::Compiler;
use super::package_layout::search_folders;
use crate::package::manifest::Manifest;
use crate::support::console;
use crate::toolchain::{Program, ProgramError, TrustedSource};
use anyhow::Result;
use rayon::prelude::*;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

/// The package's programs, by the names of their sources.
pub struct Programs(BTreeMap<String, Program>);

impl Programs {
    /// Returns `None` for an optional solution that was skipped.
    pub fn get(&self, source: &toml::Spanned<String>) -> Option<&Program> {
        self.0.get(source.get_ref())
    }

    /// Returns a program that cannot have been skipped.
    pub fn required(&self, source: &toml::Spanned<String>) -> &Program {
        let program = self.get(source);
        program.expect("the caller compiled it, and it is not optional")
    }
}

impl Compiler<'_> {
    /// An optional solution is left out, with a notice, when its compiler is missing.
    pub fn programs<'a>(
        self,
        sources: impl IntoIterator<Item = &'a toml::Spanned<String>>,
    ) -> Result<Programs> {
        let Compiler { package, toolchain } = self;
        let names = sources.into_iter().map(|source| source.get_ref().as_str());
        let names = Vec::from_iter(names.collect::<BTreeSet<_>>());
        let mut to_compile = names.clone();
        to_compile.retain(|&name| !package.built_in.contains_key(name));
        let cargo_binaries = toolchain.build_with_cargo(&to_compile)?;
        toolchain.announce_trusted(&to_compile);

        let bar = console::progress("compile", names.len());
        let prepare = |&name: &&str| {
            let program = self.program(name, cargo_binaries.get(name).map(PathBuf::as_path));
            bar.inc(1);
            match program {
                Ok(program) => Some(Ok((name.to_string(), program))),
                Err(error) => match error.downcast_ref() {
                    Some(ProgramError::MissingTool(tool))
                        if is_optional(&package.manifest, name) =>
                    {
                        console::notice(format_args!("{name} is skipped: `{tool}` was not found"));
                        None
                    }
                    _ => Some(Err(
                        with_cargo_hint(error, &package.root).context(name.to_string())
                    )),
                },
            }
        };
        // All are collected first, so that the error is always that of the first name.
        let programs: Vec<_> = names.par_iter().filter_map(prepare).collect();
        programs.into_iter().collect::<Result<_>>().map(Programs)
    }

    fn program(self, name: &str, cargo_binary: Option<&Path>) -> Result<Program> {
        if let Some(built_in) = self.package.built_in.get(name) {
            return Program::built_in(built_in);
        }
        let mut solutions = self.package.manifest.solutions.iter();
        let is_solution = solutions.any(|solution| solution.source.get_ref() == name);
        self.toolchain.prepare_trusted(&TrustedSource {
            name,
            cargo_binary,
            search_folders,
            gets_data_files: !is_solution,
            arguments: planned_arguments(&self.package.manifest, name),
        })
    }
}

/// Returns the arguments of every test that calls the generator with this source.
fn planned_arguments(manifest: &Manifest, name: &str) -> Vec<String> {
    let mut all = Vec::new();
    for entry in &manifest.tests {
        if let [generator, arguments @ ..] = entry.words()
            && manifest
                .generators
                .get(generator)
                .is_some_and(|source| source.get_ref() == name)
        {
            all.extend_from_slice(arguments);
        }
    }
    all
}

fn is_optional(manifest: &Manifest, name: &str) -> bool {
    let mut solutions = manifest.solutions.iter();
    solutions.any(|solution| solution.optional && solution.source.get_ref() == name)
}

/// Explains how to use crates. Plain rustc knows none, and says only that it cannot find one.
fn with_cargo_hint(error: anyhow::Error, root: &Path) -> anyhow::Error {
    if !error.to_string().contains("unlinked crate") {
        return error;
    }
    let need = match root.join("Cargo.toml").exists() {
        true => "must be listed under `bin` in Cargo.toml",
        false => "needs a Cargo.toml, such as the one that `dab init` writes",
    };
    error.context(format!("a program that uses crates {need}"))
}
