//! Prepares a program from outside the package. It is compiled in a temporary folder, or restored
//! there from the store of compiled submissions.

use super::error::EMPTY_FILE;
use super::program::Program;
use super::recipe::Recipe;
use super::sources::{FilePolicy, Origin, gather, real_path};
use super::store::StoredProgram;
use super::{Toolchain, compilation, executable, launch, precompiled};
use crate::sandbox::{SCRATCH_ERROR, scratch};
use crate::support::text;
use anyhow::{Context, Result};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use tempfile::TempDir;

pub enum Compiled {
    Program(Program),
    /// The source does not compile, and this is the message for its author.
    Error(String),
}

impl Toolchain<'_> {
    /// Says which sources are about to be compiled, so that they can share a precompiled header.
    pub fn announce_submissions(self, paths: impl Iterator<Item = PathBuf>) {
        precompiled::announce(paths);
    }

    /// `origin_of` is called with the real path of a source. An executable needs no origin.
    pub fn prepare_submission(
        self,
        path: &Path,
        origin_of: impl FnOnce(&Path) -> Origin,
    ) -> Result<Compiled> {
        let main = real_path(path)?;
        let Some(language) = self.languages.language_of(path).filter(|_| !main.is_dir()) else {
            return executable::submitted(self, path).map(Compiled::Program);
        };
        let origin = origin_of(&main);
        let policy = FilePolicy::new(main, origin, self.runner.secrets());
        gather(policy, language.dialect())
            .and_then(|sources| Recipe::new(self, language, sources))
            .and_then(|recipe| follow(&recipe))
            .with_context(|| format!("cannot compile {}", path.display()))
    }
}

fn follow(recipe: &Recipe) -> Result<Compiled> {
    if recipe.sources.main().is_blank() {
        return Ok(Compiled::Error(EMPTY_FILE.into()));
    }
    let folder = TempDir::with_prefix_in("source-", scratch()?).context(SCRATCH_ERROR)?;
    if let Some(message) = compile_or_restore(recipe, folder.path())? {
        let refusals = recipe.sources.refusals.iter();
        let notes = refusals.map(|refusal| format!("\nnote: {refusal}"));
        let notes = text::printable(&notes.collect::<String>());
        return Ok(Compiled::Error(message + &notes));
    }
    let mut program = launch::program(recipe, folder.path())?;
    program.temporary_folder = Some(Arc::new(folder));
    Ok(Compiled::Program(program))
}

/// Fills the folder, and returns the compiler's message if it refuses the source.
fn compile_or_restore(recipe: &Recipe, folder: &Path) -> Result<Option<String>> {
    let (tree, key) = (&recipe.tree, recipe.key);
    let programs = recipe.toolchain.programs_folder;
    let store = programs.with_file_name("submissions");
    let store_is_temporary = store.starts_with(scratch()?);
    if recipe.language.compile.is_none() || store_is_temporary {
        return Ok(compilation::compile(recipe, folder)?.error);
    }
    if let Some(stored) = StoredProgram::load(&store, key) {
        stored.restore(tree, folder)?;
        return Ok(stored.error);
    }
    let compilation = compilation::compile(recipe, folder)?;
    if let Some(stored) = StoredProgram::of(&compilation, tree, folder) {
        stored.save(&store, key);
    }
    Ok(compilation.error)
}
