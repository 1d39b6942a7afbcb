//! Compiles a source with each of its language's commands in turn, until one takes it.

use super::blame::Refusal;
use super::compiler::Compiler;
use super::dependencies::Dependencies;
use super::kind::start_of;
use super::memo::Memo;
use super::precompiled;
use super::recipe::Recipe;
use super::sources::Tree;
use super::tools::{Access, Family};

use crate::sandbox::{End, scratch};
use anyhow::{Result, ensure};
use std::path::Path;
use std::time::SystemTime;

/// Words of an error that installing something, or allowing it, would cure.
const CURABLE: [&str; 6] = [
    "No such file",
    "file not found",
    "cannot find -l",
    "does not exist",
    "Permission denied",
    "internal compiler error",
];

/// By command and trust: the tool that compiles the smallest program.
static PROVEN: Memo<(Vec<String>, bool), Option<Access>> = Memo::new();

#[derive(Default)]
pub struct Compilation {
    /// The compiler's message, if it has refused the source.
    pub error: Option<String>,
    pub dependencies: Dependencies,
    /// Whether the same recipe is sure to give this result while the dependencies stay the same.
    pub is_lasting: bool,
}

/// The recipe's tree is written to `folder` first.
pub fn compile(recipe: &Recipe, folder: &Path) -> Result<Compilation> {
    let started = SystemTime::now();
    recipe.tree.write(folder)?;
    let mut compilation = Compilation::default();
    let mut refusals = Vec::new();
    for words in recipe.compile_commands() {
        let compiler = Compiler::new(recipe, words)?;
        let dependencies = &mut compilation.dependencies;
        let Some(refusal) = attempt(compiler, folder, refusals.is_empty(), dependencies)? else {
            refusals.clear();
            break;
        };
        let is_over_a_limit = !matches!(refusal.end, End::Exit(_) | End::Signal(_));
        refusals.push(refusal);
        if is_over_a_limit {
            break;
        }
    }
    let tree = &recipe.tree;
    let is_certain = refusals.iter().all(|it| is_about_the_source(it, tree));
    compilation.is_lasting = is_certain && compilation.dependencies.are_older_than(started);
    // The command with the fewest complaints is most likely the one that the author had in mind.
    let doubt = |it: &Refusal| (!points_into(it, tree), it.message.matches("error").count());
    let best = refusals.into_iter().min_by_key(doubt);
    compilation.error = best.map(|refusal| refusal.message);

    let is_archive = |start: Vec<u8>| start.starts_with(b"!<arch>");
    let binary = folder.join(&tree.binary);
    if recipe.family() == Family::Rustc && start_of(&binary).is_ok_and(is_archive) {
        compilation.error = Some("it is a library, and no program".into());
    }
    Ok(compilation)
}

fn attempt(
    mut compiler: Compiler,
    folder: &Path,
    is_first: bool,
    dependencies: &mut Dependencies,
) -> Result<Option<Refusal>> {
    let tree = &compiler.recipe.tree;
    let run = |compiler: &Compiler, dependencies: &mut Dependencies| {
        let refusal = compiler.run(tree, folder);
        dependencies.extend(Dependencies::take_from(folder));
        refusal
    };
    if is_first && let Some(header) = precompiled::header_for(&compiler) {
        // Whatever the header may have caused is tried again without it.
        let result = match run(&header.added_to(&compiler), dependencies) {
            Ok(None) => Some(None),
            Ok(Some(refusal)) if is_about_the_source(&refusal, tree) => {
                precompiled::without_traces(refusal).map(Some)
            }
            Ok(Some(refusal)) if refusal.end == End::OverCpu => Some(Some(refusal)),
            _ => None,
        };
        if let Some(result) = result {
            dependencies.extend(header.dependencies);
            return Ok(result);
        }
    }
    let Some(refusal) = run(&compiler, dependencies)? else {
        return Ok(None);
    };
    let tool = proven(&compiler)?;
    let path = |tool: &Option<Access>| tool.as_ref().map(|tool| tool.path.clone());
    if path(&tool) == path(&compiler.tool) {
        return Ok(Some(refusal));
    }
    compiler.tool = tool;
    run(&compiler, dependencies)
}

fn points_into(refusal: &Refusal, tree: &Tree) -> bool {
    refusal.message.lines().any(|line| tree.is_place_of(line))
}

fn is_about_the_source(refusal: &Refusal, tree: &Tree) -> bool {
    let is_curable = CURABLE.iter().any(|words| refusal.message.contains(words));
    matches!(refusal.end, End::Exit(_)) && points_into(refusal, tree) && !is_curable
}

/// A refusal only counts once the same command has been seen to work.
fn proven(compiler: &Compiler) -> Result<Option<Access>> {
    let recipe = compiler.recipe;
    PROVEN.get((compiler.words.clone(), recipe.is_trusted()), || {
        let mut compiler = compiler.clone();
        let tree = Tree::smallest(recipe.sources.dialect, &recipe.tree);
        loop {
            let folder = tempfile::tempdir_in(scratch()?)?;
            tree.write(folder.path())?;
            let Some(Refusal { message, .. }) = compiler.run(&tree, folder.path())? else {
                return Ok(compiler.tool);
            };
            // A user's command may rightly refuse this program, and so may a compiler's fallback.
            let must_work = recipe.language.has_built_in_compiler()
                && recipe.language.compile.as_ref() == Some(&compiler.words);
            if !must_work && !message.contains("Permission denied") {
                return Ok(compiler.tool);
            }
            ensure!(
                compiler.tool.as_mut().is_some_and(Access::pass_the_shim),
                "`{}` cannot compile even the smallest program, so it is broken, or needs folders \
                 that `readable` under [languages] should name:\n{message}",
                compiler.words[0]
            );
        }
    })
}
