//! From a compiled folder to a program: its command, and what that needs in order to run.

use super::blame;
use super::dialect::Dialect;
use super::program::Program;
use super::recipe::Recipe;
use super::tools::{Access, Family, Libraries, Located, Task};
use crate::sandbox::scratch;
use crate::support::digest::Digest;
use crate::support::files;
use crate::support::stamp::Stamp;
use anyhow::Result;
use std::env;
use std::path::Path;

pub fn program(recipe: &Recipe, folder: &Path) -> Result<Program> {
    // The binary stands for all that its compiler read from outside the folder.
    let reports_them = recipe.sources.dialect.is_c_family() || recipe.family() == Family::Rustc;
    let binary = reports_them.then(|| Digest::of_file(&folder.join(&recipe.tree.binary)).ok());
    let compiled = Digest::of(&(recipe.key, binary));
    let words = recipe.language.run.clone();
    let words = words.unwrap_or(vec!["{binary}".into()]);
    let mut program = Program {
        digest: compiled,
        command: recipe.fill(&words, &recipe.tree, folder),
        environment: Vec::new(),
        readable: Vec::new(),
        folder: None,
    };
    let mut readable = recipe.named_paths(&words);
    let (tool, mut stamps) = (recipe.tool(&words)?, Vec::new());
    if let Some(located) = recipe.locate(Some(folder))? {
        stamps = installed_modules(recipe, &located);
        stamps.push(Stamp::of(&located.program));
        readable.extend(located.readable());
        program.command[0] = located.program.into();
        program.environment = located.environment;
    } else if let Some(tool) = tool {
        let confined = match Access::confined(recipe.toolchain, &tool, Task::Run, &readable) {
            // It may be a generator, which is not confined.
            Err(_) if recipe.is_trusted() => Access::unconfined(&tool),
            confined => confined?,
        };
        let libraries = Libraries::of(&confined.path, &[]);
        program.environment.extend(libraries.variable());
        program.command[0] = confined.path.into();
        readable.extend(confined.readable);
    } else {
        let is_temporary = folder.starts_with(scratch()?);
        let remedy = if is_temporary {
            "TMPDIR says where"
        } else {
            "--out says where"
        };
        blame::check_that_programs_start_in(folder, remedy)?;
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
    program.readable = recipe.harmless(readable);
    program.readable.push(folder.into());
    Ok(program)
}

/// Of the files of the modules that it imports from the interpreter's folders.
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
