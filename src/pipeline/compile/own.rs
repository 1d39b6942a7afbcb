//! The package's own programs, which are trusted.

use super::Compiler;
use crate::package::manifest::Manifest;
use crate::support::digest::Digest;
use crate::support::{console, files};
use crate::toolchain::Toolchain;
use crate::toolchain::dependencies::Dependencies;
use crate::toolchain::program::Program;
use crate::toolchain::recipe::Recipe;
use crate::toolchain::sources::{Reach, real_path};
use crate::toolchain::unusable::Unusable;
use crate::toolchain::{attempts, cargo, executable, launch, precompiled};
use anyhow::{Context, Result, bail};
use rayon::prelude::*;
use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

/// The package's programs, by source.
pub struct Programs(BTreeMap<String, Program>);

impl Compiler<'_> {
    /// An optional solution is left out, with a notice, when its compiler is missing.
    pub fn programs<'a>(
        self,
        sources: impl IntoIterator<Item = &'a toml::Spanned<String>>,
    ) -> Result<Programs> {
        let Compiler { package, toolchain } = self;
        let sources = sources.into_iter().map(|source| source.get_ref().as_str());
        let sources = Vec::from_iter(sources.collect::<BTreeSet<_>>());
        let mut to_compile = sources.clone();
        to_compile.retain(|&source| !package.built_in.contains_key(source));
        let by_cargo = cargo::build(toolchain, &to_compile)?;
        // The rest are likely to be up to date, and so to have no use for a precompiled header.
        to_compile.retain(|source| !folder_of(toolchain, source).exists());
        precompiled::expect(to_compile.iter().map(|source| package.root.join(source)));

        let bar = console::progress("compile", sources.len());
        let ready = |&source: &&str| {
            let program = match (package.built_in.get(source), by_cargo.get(source)) {
                (Some(built_in), _) => Program::built_in(built_in),
                (_, Some(binary)) => executable::of_package(toolchain, binary),
                _ => compile(toolchain, source),
            };
            bar.inc(1);
            match program {
                Ok(program) => Some(Ok((source.to_string(), program))),
                Err(error) if is_skipped(&package.manifest, source, &error) => None,
                Err(error) => Some(Err(
                    with_hint(error, &package.root).context(source.to_string())
                )),
            }
        };
        let programs: Vec<_> = sources.par_iter().filter_map(ready).collect();
        programs.into_iter().collect::<Result<_>>().map(Programs)
    }
}

impl Programs {
    /// `None` for a solution that was skipped.
    pub fn get(&self, source: &toml::Spanned<String>) -> Option<&Program> {
        self.0.get(source.get_ref())
    }

    pub fn needed(&self, source: &toml::Spanned<String>) -> &Program {
        let program = self.get(source);
        program.expect("the caller compiled it, and it is not optional")
    }
}

fn folder_of(toolchain: Toolchain, source: &str) -> PathBuf {
    let name = Digest::of(&source).to_string();
    toolchain.programs_folder.join(&name[..16])
}

/// Compiles in the program's folder, unless the cache shows that its contents are still right.
fn compile(toolchain: Toolchain, source: &str) -> Result<Program> {
    let path = toolchain.root.join(source);
    let Some(language) = toolchain.languages.for_file(&path) else {
        return executable::of_package(toolchain, &path);
    };
    let main = real_path(&path)?;
    precompiled::expect_no_more(&main);
    let recipe = Recipe::new(toolchain, language, Reach::anywhere(main))?;
    let folder = folder_of(toolchain, source);
    let key = ("compiled", recipe.key, folder.as_os_str());
    let is_current = |(stored, dependencies): (Digest, Dependencies)| {
        dependencies.are_unchanged() && Some(stored) == contents(&folder)
    };
    if !toolchain.cache.get(&key).is_some_and(is_current) {
        // Whatever is there is stale or damaged; it may also be absent.
        let _ = fs::remove_dir_all(&folder).or_else(|_| fs::remove_file(&folder));
        let compilation = attempts::compile(&recipe, &folder)?;
        if let Some(message) = compilation.error {
            bail!(Unusable::CompileError(message));
        }
        let contents = contents(&folder).context("cannot read what the compiler wrote")?;
        if compilation.is_lasting {
            let record = (contents, compilation.dependencies);
            toolchain.cache.put(&key, &record);
        }
    }
    launch::program(&recipe, &folder)
}

fn contents(folder: &Path) -> Option<Digest> {
    let describe = |path: PathBuf| {
        let (is_executable, digest) = (files::is_executable(&path), Digest::of_file(&path).ok()?);
        Some((path.into_os_string(), is_executable, digest))
    };
    let paths = files::list(folder).ok()?;
    let all: Option<Vec<_>> = paths.into_iter().map(describe).collect();
    Some(Digest::of(&all?))
}

/// Says so, too.
fn is_skipped(manifest: &Manifest, source: &str, error: &anyhow::Error) -> bool {
    let Some(Unusable::Missing(tool)) = error.downcast_ref() else {
        return false;
    };
    let mut solutions = manifest.solutions.iter();
    let is_optional = solutions.any(|it| it.optional && it.source.get_ref() == source);
    if is_optional {
        console::notice(format_args!("{source} is skipped: `{tool}` was not found"));
    }
    is_optional
}

/// Plain rustc knows no crates, and says only that it cannot find one.
fn with_hint(error: anyhow::Error, root: &Path) -> anyhow::Error {
    if !error.to_string().contains("unlinked crate") {
        return error;
    }
    let need = match root.join("Cargo.toml").exists() {
        true => "must be listed under `bin` in Cargo.toml",
        false => "needs a Cargo.toml, such as the one that `dab init` writes",
    };
    error.context(format!("a program that uses crates {need}"))
}
