//! Turns a compiled folder into a `Program`: the command that starts it, the variables that it
//! needs, and the files that it must be able to read when it is confined.

use super::dialect::Dialect;
use super::failure;
use super::program::Program;
use super::recipe::Recipe;
use super::tools::{Family, Libraries, Located, ToolAccess, ToolUse};
use crate::sandbox::scratch;
use crate::support::digest::Digest;
use crate::support::files;
use crate::support::stamp::Stamp;
use anyhow::Result;
use std::env;
use std::path::Path;

pub fn program(recipe: &Recipe, folder: &Path) -> Result<Program> {
    // These compilers can read files outside the folder, so the binary itself goes into the digest.
    let reads_outside_files =
        recipe.sources.dialect.is_c_family() || recipe.family() == Family::Rustc;
    let binary =
        reads_outside_files.then(|| Digest::of_file(&folder.join(&recipe.tree.binary)).ok());
    let compiled = Digest::of(&(recipe.key, binary));
    let words = recipe.language.run.clone();
    let words = words.unwrap_or(vec!["{binary}".into()]);
    let mut program = Program::new(compiled, recipe.fill(&words, &recipe.tree, folder));
    let mut readable = recipe.named_paths(&words);
    let (tool, mut stamps) = (recipe.tool(&words)?, Vec::new());
    if let Some(located) = recipe.locate(Some(folder))? {
        // An interpreter has said where it is and what it needs.
        stamps = installed_modules(recipe, &located);
        stamps.push(Stamp::of(&located.program));
        readable.extend(located.readable());
        program.command[0] = located.program.into();
        program.environment = located.environment;
    } else if let Some(tool) = tool {
        // The command starts an interpreter or a runtime from the PATH.
        let confined = match ToolAccess::confined(recipe.toolchain, &tool, ToolUse::Run, &readable)
        {
            // A trusted program may be a generator, which is never confined.
            Err(_) if recipe.is_trusted() => ToolAccess::unconfined(&tool),
            confined => confined?,
        };
        let libraries = Libraries::of(&confined.path, &[]);
        program.environment.extend(libraries.variable());
        program.command[0] = confined.path.into();
        readable.extend(confined.readable);
    } else {
        // The command starts the compiled binary itself.
        let is_temporary = folder.starts_with(scratch()?);
        let remedy = if is_temporary {
            "TMPDIR says where"
        } else {
            "--out says where"
        };
        failure::check_that_programs_start_in(folder, remedy)?;
        let compilers = recipe.compiler.iter();
        let folders = Vec::from_iter(compilers.flat_map(|tool| tool.report.library_folders()));
        let libraries = Libraries::of(program.command[0].as_ref(), &folders);
        stamps.extend(libraries.files.iter().map(|path| Stamp::of(path)));
        program.environment.extend(libraries.variable());
        readable.extend(libraries.files);
    }
    let identity = recipe.identity(&words)?;
    program.digest = Digest::of(&(compiled, identity, stamps, &program.environment));

    if recipe.sources.dialect == Dialect::Python && !recipe.tree.searched.is_empty() {
        let searched = recipe.tree.searched.iter().map(|path| folder.join(path));
        let searched = env::join_paths(searched)?.to_string_lossy().into();
        program.environment.push(("PYTHONPATH".into(), searched));
    }
    program.readable = recipe.safe_to_expose(readable);
    program.readable.push(folder.into());
    Ok(program)
}

/// Returns the stamps of the installed Python modules that the program imports directly.
fn installed_modules(recipe: &Recipe, located: &Located) -> Vec<Option<Stamp>> {
    let mut paths = Vec::new();
    let modules = recipe.sources.installed.iter();
    for module in modules.filter(|name| !name.is_empty()) {
        for place in located.folders.iter().map(|folder| folder.join(module)) {
            paths.extend(files::list(&place).unwrap_or_default());
            paths.push(place.with_extension("py"));
        }
    }
    // Python writes these by itself.
    paths.retain(|path| !path.with_file_name("").ends_with("__pycache__"));
    paths.iter().map(|path| Stamp::of(path)).collect()
}
