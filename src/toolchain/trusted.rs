//! Prepares the package's own programs. They are trusted, so they may use any file and their
//! compilers are not confined. Each has a folder in the cache, where it is compiled and run.

use super::data_files::DataFinder;
use super::dependencies::Dependencies;
use super::error::{EMPTY_FILE, ProgramError};
use super::program::Program;
use super::recipe::Recipe;
use super::sources::{FilePolicy, SearchFolders, gather, gather_trusted, real_path};
use super::{Toolchain, compilation, executable, launch, precompiled};
use crate::support::digest::Digest;
use crate::support::files;
use anyhow::{Context, Result, bail};
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub struct TrustedSource<'a> {
    /// The path of the source, relative to the package's folder.
    pub name: &'a str,
    /// The executable that Cargo has built from the source, if it has built one.
    pub cargo_binary: Option<&'a Path>,
    pub search_folders: SearchFolders,
    /// Generators, validators and checkers get their data files. Solutions get none.
    pub gets_data_files: bool,
    /// The arguments of all its planned runs, which may name more data files.
    pub arguments: Vec<String>,
}

impl Toolchain<'_> {
    /// Says which of the package's sources are about to be prepared, so that they can share a
    /// precompiled header. Those that were compiled before are likely to be up to date.
    pub fn announce_trusted(self, names: &[&str]) {
        let new = names.iter().filter(|name| !folder_of(self, name).exists());
        precompiled::announce(new.map(|name| self.root.join(name)));
    }

    pub fn prepare_trusted(self, source: &TrustedSource) -> Result<Program> {
        let path = self.root.join(source.name);
        let main = real_path(&path)?;
        let finder = source.gets_data_files.then(|| DataFinder::new(self, &main));
        let (mut program, data_files) = if let Some(binary) = source.cargo_binary {
            let sources = gather_trusted(&path, source.search_folders)?;
            let named = finder.iter().flat_map(|finder| finder.named_in(&sources));
            (executable::trusted(self, binary)?, named.collect())
        } else if let Some(language) = self.languages.language_of(&path) {
            let policy = FilePolicy::trusted(main, source.search_folders);
            let mut sources = gather(policy, language.dialect())?;
            let named = Vec::from_iter(finder.iter().flat_map(|finder| finder.named_in(&sources)));
            // An interpreted program runs from a copy, and looks for files relative to that copy.
            if let Some(finder) = finder.as_ref().filter(|_| language.run.is_some()) {
                let mut others = finder.beside_source();
                let in_arguments = finder.named_by_arguments(&source.arguments).into_iter();
                others.extend(in_arguments.filter(|file| file.name.is_relative()));
                for file in named.iter().chain(&others) {
                    sources.add_data_file(&file.path)?;
                }
            }
            let recipe = Recipe::new(self, language, sources)?;
            (compile_in(&recipe, &folder_of(self, source.name))?, named)
        } else {
            let visible = finder
                .iter()
                .flat_map(|finder| finder.for_executable(&main));
            (executable::trusted(self, &path)?, visible.collect())
        };
        program.add_data_files(&data_files)?;
        program.data_finder = finder.map(Arc::new);
        Ok(program)
    }
}

/// The folder is named after the whole path, so `sum.py` and `sum.c` do not share one.
fn folder_of(toolchain: Toolchain, name: &str) -> PathBuf {
    let digest = Digest::of(&name).to_string();
    toolchain.programs_folder.join(&digest[..16])
}

/// Compiles in the folder, unless the cache shows that its contents are still right.
fn compile_in(recipe: &Recipe, folder: &Path) -> Result<Program> {
    let cache = recipe.toolchain.cache;
    let key = ("compiled", recipe.key, folder.as_os_str());
    let is_current = |(stored, dependencies): (Digest, Dependencies)| {
        dependencies.are_unchanged() && Some(stored) == digest_of_folder(folder)
    };
    if !cache.get(&key).is_some_and(is_current) {
        // Whatever is there is stale or damaged. An error usually means that nothing is there.
        let _ = fs::remove_dir_all(folder).or_else(|_| fs::remove_file(folder));
        let compilation = compilation::compile(recipe, folder)?;
        match compilation.error {
            Some(_) if recipe.sources.main().is_blank() => {
                bail!(ProgramError::BadFile(EMPTY_FILE.into()))
            }
            Some(message) => bail!(ProgramError::CompileError(message)),
            None => {}
        }
        let contents = digest_of_folder(folder).context("cannot read what the compiler wrote")?;
        if compilation.is_cacheable {
            cache.put(&key, &(contents, compilation.dependencies));
        }
    }
    launch::program(recipe, folder)
}

fn digest_of_folder(folder: &Path) -> Option<Digest> {
    let describe = |path: PathBuf| {
        let (is_executable, digest) = (files::is_executable(&path), Digest::of_file(&path).ok()?);
        Some((path.into_os_string(), is_executable, digest))
    };
    let paths = files::list(folder).ok()?;
    let all: Option<Vec<_>> = paths.into_iter().map(describe).collect();
    Some(Digest::of(&all?))
}
