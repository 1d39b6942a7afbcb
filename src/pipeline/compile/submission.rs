//! Programs from outside the package, whose compilers are confined.

use super::Compiler;
use crate::package::Package;
use crate::sandbox::scratch;
use crate::support::digest::Digest;
use crate::support::text;
use crate::toolchain::Toolchain;
use crate::toolchain::program::Program;
use crate::toolchain::recipe::Recipe;
use crate::toolchain::sources::{self, Layout, Reach, Surrounding, package_root, real_path};
use crate::toolchain::store::Stored;
use crate::toolchain::unusable::Unusable;
use crate::toolchain::{attempts, executable, launch, precompiled};
use anyhow::{Context, Result};
use std::path::{Path, PathBuf};

/// What becomes of a source from outside the package.
pub enum Compiled {
    Program(Program),
    /// With the compiler's message.
    Error(String),
}

/// One of a class's submissions, in a copy of the class that has no links.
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

impl Compiler<'_> {
    /// A missing compiler is an error, since it says nothing about the submission.
    pub fn submission(self, path: &Path) -> Result<Compiled> {
        compile(self.toolchain, path, |main| {
            scope_of_single(self.package, main)
        })
    }

    /// Says what `member` will be asked for, so that shared work is done once.
    pub fn announce(self, members: &[Member]) {
        precompiled::expect(members.iter().map(|member| member.main.clone()));
    }

    /// As `submission`, but a file that cannot be a program is a compile error. Any thread may
    /// call it, also after `Workspace::unlock`.
    pub fn member(self, member: &Member) -> Result<Compiled> {
        let scope = match &member.scope {
            Scope::AmongRivals => sources::Scope::Headers,
            Scope::OwnFolder(folder) => sources::Scope::Folder(real_path(folder)?),
        };
        match compile(self.toolchain, &member.main, |_| scope) {
            Ok(Compiled::Error(message)) => match original_in_package(self.package, member) {
                Some(original) => self.submission(&original),
                None => Ok(Compiled::Error(message)),
            },
            Err(error) => match error.downcast_ref() {
                Some(Unusable::Unfit(reason)) => Ok(Compiled::Error(reason.clone())),
                _ => Err(error),
            },
            program => program,
        }
    }
}

/// A folder of the package's own solutions can be judged as a class, though their modules lie
/// outside it. Whoever has an exact copy of one learns nothing from its modules.
fn original_in_package(package: &Package, member: &Member) -> Option<PathBuf> {
    let copy = &member.main;
    let is_same = |path: &PathBuf| {
        let digests = [path, copy].map(|path| Digest::of_file(path).ok());
        path.file_name() == copy.file_name() && digests[0] == digests[1]
    };
    let solutions = package.manifest.solutions.iter();
    let mut paths = solutions.map(|solution| package.root.join(solution.source.get_ref()));
    let is_loose = matches!(member.scope, Scope::AmongRivals);
    is_loose.then(|| paths.find(is_same))?
}

/// The compiler or interpreter whose absence caused this error, if that was the cause.
pub fn missing_tool(error: &anyhow::Error) -> Option<&str> {
    match error.downcast_ref()? {
        Unusable::Missing(tool) => Some(tool),
        _ => None,
    }
}

fn scope_of_single(package: &Package, main: &Path) -> sources::Scope {
    let Some(layout) = layout_around(package, main) else {
        return sources::Scope::Beside(None);
    };
    if !layout.programs.contains(main) {
        let used = layout.programs.iter().map(|path| sources::used_files(path));
        let used = used.flat_map(Result::unwrap_or_default).collect();
        sources::Scope::Beside(Some(Surrounding { layout, used }))
    } else if layout.root == package.root {
        sources::Scope::Anywhere
    } else {
        sources::Scope::Package(layout.root)
    }
}

fn layout_around(package: &Package, main: &Path) -> Option<Layout> {
    match package_root(main)? {
        root if root == package.root => Some(Layout::new(root, &package.manifest)),
        root => Layout::read(root),
    }
}

/// `scope_of` gets the real path of a source.
fn compile(
    toolchain: Toolchain,
    path: &Path,
    scope_of: impl FnOnce(&Path) -> sources::Scope,
) -> Result<Compiled> {
    let main = real_path(path)?;
    let language = toolchain.languages.for_file(path);
    let Some(language) = language.filter(|_| !main.is_dir()) else {
        return executable::submitted(toolchain, path).map(Compiled::Program);
    };
    precompiled::expect_no_more(&main);
    let reach = match scope_of(&main) {
        sources::Scope::Anywhere => Reach::anywhere(main),
        scope => {
            let secrets = toolchain.runner.secrets().into();
            Reach {
                main,
                scope,
                secrets,
            }
        }
    };
    let compiled = Recipe::new(toolchain, language, reach).and_then(|recipe| follow(&recipe));
    compiled.with_context(|| format!("cannot compile {}", path.display()))
}

fn follow(recipe: &Recipe) -> Result<Compiled> {
    let folder = tempfile::TempDir::with_prefix_in("source-", scratch()?);
    let folder = folder.context("cannot write to the temporary folder; TMPDIR says where")?;
    if let Some(message) = compile_or_restore(recipe, folder.path())? {
        let refusals = recipe.sources.refusals.iter();
        let notes = refusals.map(|it| format!("\nnote: {it}"));
        let notes = text::printable(&notes.collect::<String>());
        return Ok(Compiled::Error(message + &notes));
    }
    let mut program = launch::program(recipe, folder.path())?;
    program.folder = Some(folder);
    Ok(Compiled::Program(program))
}

/// The compiler's message, if it refuses the source.
fn compile_or_restore(recipe: &Recipe, folder: &Path) -> Result<Option<String>> {
    let (tree, key) = (&recipe.tree, recipe.key);
    let programs = recipe.toolchain.programs_folder;
    let home = programs.with_file_name("submissions");
    if recipe.language.compile.is_none() || home.starts_with(scratch()?) {
        return Ok(attempts::compile(recipe, folder)?.error);
    }
    if let Some(stored) = Stored::load(&home, key) {
        stored.restore(tree, folder)?;
        return Ok(stored.error);
    }
    let compilation = attempts::compile(recipe, folder)?;
    if compilation.is_lasting
        && let Some(stored) = Stored::new(
            compilation.error.clone(),
            compilation.dependencies,
            tree,
            folder,
        )
    {
        stored.save(&home, key);
    }
    Ok(compilation.error)
}
