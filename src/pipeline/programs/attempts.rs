//! Compiles a source with each of its language's commands in turn, until one takes it.

use super::blame::Refusal;
use super::compiler::Compiler;
use super::dependencies::Dependencies;
use super::memo::Memo;
use super::precompiled;
use super::recipe::Recipe;
use super::sources::Tree;
use super::tools::{Access, Family};
use crate::pipeline::files;
use crate::pipeline::runner::{End, scratch};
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
    compilation.is_lasting = compilation.dependencies.are_older_than(started)
        && refusals
            .iter()
            .all(|refusal| is_about_the_source(refusal, &recipe.tree));
    // The command with the fewest complaints is most likely the one that the author had in mind.
    let complaints = |refusal: &Refusal| refusal.message.matches("error").count();
    let is_explained = |refusal: &Refusal| {
        refusal
            .message
            .lines()
            .any(|it| recipe.tree.is_place_of(it))
    };
    let best = refusals
        .into_iter()
        .min_by_key(|it| (!is_explained(it), complaints(it)));
    compilation.error = best.map(|refusal| refusal.message);

    let makes_a_binary = matches!(recipe.family(), Family::Gcc | Family::Clang | Family::Rustc);
    let is_run = recipe.language.run.is_none();
    if makes_a_binary && is_run && !files::is_executable(&folder.join(&recipe.tree.binary)) {
        compilation
            .error
            .get_or_insert("the compiler made no executable of it".into());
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
    if let Some(header) = is_first
        .then(|| precompiled::header_for(&compiler))
        .flatten()
    {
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

fn is_about_the_source(refusal: &Refusal, tree: &Tree) -> bool {
    let Refusal { end, message } = refusal;
    matches!(end, End::Exit(_))
        && message.lines().any(|line| tree.is_place_of(line))
        && !CURABLE.iter().any(|words| message.contains(words))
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
