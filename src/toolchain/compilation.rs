//! Compiles a source with each of its language's commands in turn, until one accepts it.

use super::compile_command::CompileCommand;
use super::dependencies::Dependencies;
use super::failure::Rejection;
use super::file_kind::first_bytes;
use super::memo::Memo;
use super::precompiled::{self, PrecompiledHeader};
use super::recipe::Recipe;
use super::sources::BuildTree;
use super::tools::{Family, ToolAccess};
use crate::sandbox::{End, scratch_subfolder};
use anyhow::{Result, ensure};
use std::path::Path;
use std::time::SystemTime;

/// An error with any of these words may go away when something is installed or allowed, so it is
/// not cached.
const TRANSIENT_ERRORS: [&str; 6] = [
    "No such file",
    "file not found",
    "cannot find -l",
    "does not exist",
    "Permission denied",
    "internal compiler error",
];

/// The results of `working_tool`, by the command and by whether the source is trusted.
static WORKING_TOOLS: Memo<(Vec<String>, bool), Option<ToolAccess>> = Memo::new();

#[derive(Default)]
pub struct Compilation {
    /// The compiler's message, if it has refused the source.
    pub error: Option<String>,
    pub dependencies: Dependencies,
    /// Whether the same recipe is sure to give this result while the dependencies stay the same.
    pub is_cacheable: bool,
}

/// Writes the recipe's files to `folder`, and compiles them there.
pub fn compile(recipe: &Recipe, folder: &Path) -> Result<Compilation> {
    let started = SystemTime::now();
    recipe.tree.write(folder)?;
    let mut compilation = Compilation::default();
    let mut rejections = Vec::new();
    for words in recipe.compile_commands() {
        let command = CompileCommand::new(recipe, words)?;
        let dependencies = &mut compilation.dependencies;
        let Some(rejection) = run_command(command, folder, rejections.is_empty(), dependencies)?
        else {
            rejections.clear();
            break;
        };
        let is_over_a_limit = !matches!(rejection.end, End::Exit(_) | End::Signal(_));
        rejections.push(rejection);
        if is_over_a_limit {
            break;
        }
    }
    let tree = &recipe.tree;
    let is_certain = rejections
        .iter()
        .all(|rejection| is_about_the_source(rejection, tree));
    compilation.is_cacheable = is_certain && compilation.dependencies.are_older_than(started);
    // The command with the fewest complaints is most likely the one that the author had in mind.
    let rank = |rejection: &Rejection| {
        let complaints = rejection.message.matches("error").count();
        (!points_into(rejection, tree), complaints)
    };
    let best = rejections.into_iter().min_by_key(rank);
    compilation.error = best.map(|rejection| rejection.message);

    // A source with `#![crate_type = "lib"]` compiles, but gives an archive that cannot be started.
    let is_archive = |start: Vec<u8>| start.starts_with(b"!<arch>");
    let binary = folder.join(&tree.binary);
    if recipe.family() == Family::Rustc && first_bytes(&binary).is_ok_and(is_archive) {
        compilation.error = Some("it is a library, not a program".into());
    }
    Ok(compilation)
}

/// Runs one compile command. Only the first command of a language uses a precompiled header.
fn run_command(
    mut command: CompileCommand,
    folder: &Path,
    is_first: bool,
    dependencies: &mut Dependencies,
) -> Result<Option<Rejection>> {
    let tree = &command.recipe.tree;
    let run = |command: &CompileCommand, dependencies: &mut Dependencies| {
        let rejection = command.run(tree, folder);
        dependencies.extend(Dependencies::take_from(folder));
        rejection
    };
    if is_first && let Some(header) = PrecompiledHeader::for_command(&command) {
        // After any failure that the header may have caused, the source is compiled without it.
        // The outer `None` below stands for that case.
        let result = match run(&header.added_to(&command), dependencies) {
            Ok(None) => Some(None),
            Ok(Some(rejection)) if is_about_the_source(&rejection, tree) => {
                precompiled::without_traces(rejection).map(Some)
            }
            Ok(Some(rejection)) if rejection.end == End::OverCpu => Some(Some(rejection)),
            _ => None,
        };
        if let Some(result) = result {
            dependencies.extend(header.dependencies);
            return Ok(result);
        }
    }
    let Some(rejection) = run(&command, dependencies)? else {
        return Ok(None);
    };
    let tool = working_tool(&command)?;
    let path = |tool: &Option<ToolAccess>| tool.as_ref().map(|tool| tool.path.clone());
    if path(&tool) == path(&command.tool) {
        return Ok(Some(rejection));
    }
    command.tool = tool;
    run(&command, dependencies)
}

/// Says whether the message refers to a line in one of the tree's files.
fn points_into(rejection: &Rejection, tree: &BuildTree) -> bool {
    rejection.message.lines().any(|line| tree.is_cited_by(line))
}

fn is_about_the_source(rejection: &Rejection, tree: &BuildTree) -> bool {
    let is_transient = TRANSIENT_ERRORS
        .iter()
        .any(|words| rejection.message.contains(words));
    matches!(rejection.end, End::Exit(_)) && points_into(rejection, tree) && !is_transient
}

/// Checks that the command can compile the smallest program, since a rejection by a broken compiler
/// must not become a verdict. Returns the tool that worked, which may be the one behind a shim.
fn working_tool(command: &CompileCommand) -> Result<Option<ToolAccess>> {
    let recipe = command.recipe;
    WORKING_TOOLS.get((command.words.clone(), recipe.is_trusted()), || {
        let mut command = command.clone();
        let tree = BuildTree::smallest(recipe.sources.dialect, &recipe.tree);
        loop {
            let folder = scratch_subfolder()?;
            tree.write(folder.path())?;
            let Some(Rejection { message, .. }) = command.run(&tree, folder.path())? else {
                return Ok(command.tool);
            };
            // A user's command may rightly refuse this program, and so may a compiler's fallback.
            let must_work = recipe.language.has_built_in_compiler()
                && recipe.language.compile.as_ref() == Some(&command.words);
            if !must_work && !message.contains("Permission denied") {
                return Ok(command.tool);
            }
            ensure!(
                command.tool.as_mut().is_some_and(ToolAccess::bypass_shim),
                "`{}` cannot compile even the smallest program, so it is broken, or needs folders \
                 that `readable` under [languages] should name:\n{message}",
                command.words[0]
            );
        }
    })
}
