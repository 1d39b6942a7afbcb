//! One of a language's compile commands, ready to be run in a folder.

use super::dependencies::DEPENDENCY_LIST;
use super::dialect::Dialect;
use super::failure::{self, Rejection};
use super::recipe::Recipe;
use super::sources::BuildTree;
use super::tools::{Family, ToolAccess, ToolUse};
use crate::sandbox::{Job, Limits, Place};
use crate::support::blob::Blob;
use anyhow::Result;
use std::env;
use std::ffi::OsString;
use std::path::{Path, PathBuf};

const COMPILE_SECONDS: u64 = 60;

#[derive(Clone)]
pub struct CompileCommand<'a> {
    pub recipe: &'a Recipe<'a>,
    /// The command as the language gives it, with its placeholders.
    pub words: Vec<String>,
    /// This is `None` if the command starts one of the program's own files.
    pub tool: Option<ToolAccess>,
    pub family: Family,
    /// The paths beyond the system's folders that the command may read when it is confined.
    pub readable: Vec<PathBuf>,
    /// Extra flags, which go before the command's own arguments.
    pub flags: Vec<OsString>,
}

impl<'a> CompileCommand<'a> {
    pub fn new(recipe: &'a Recipe, words: &[String]) -> Result<CompileCommand<'a>> {
        let tool = recipe.tool(words)?;
        let mut command = CompileCommand {
            recipe,
            words: words.into(),
            family: tool.as_ref().map_or(Family::Other, |tool| tool.family),
            tool: tool.as_ref().map(|tool| ToolAccess::unconfined(tool)),
            readable: Vec::new(),
            flags: Vec::new(),
        };
        if recipe.is_trusted() {
            return Ok(command);
        }
        let mut readable = recipe.named_paths(words);
        readable.extend(recipe.located.iter().flat_map(|located| located.readable()));
        for inner in recipe.inner_tools(words)? {
            let access = ToolAccess::confined(recipe.toolchain, &inner, ToolUse::Compile, &[])?;
            readable.extend(access.readable);
        }
        if let Some(tool) = tool {
            let confined =
                ToolAccess::confined(recipe.toolchain, &tool, ToolUse::Compile, &readable)?;
            readable.extend_from_slice(&confined.readable);
            command.tool = Some(confined);
        }
        command.readable = recipe.safe_to_expose(readable);
        // A source may name one of its own files by the full path, and so miss the copy.
        let own = recipe.sources.files.iter().map(|file| file.real.clone());
        command.readable.extend(own);
        Ok(command)
    }

    /// Compiles a tree that has been written to `folder`. Returns `None` if the compiler succeeds.
    pub fn run(&self, tree: &BuildTree, folder: &Path) -> Result<Option<Rejection>> {
        let place = match self.recipe.is_trusted() {
            true => Place::Folder(folder.into()),
            false => Place::ConfinedFolder {
                folder: folder.into(),
                readable: self.readable.iter().map(Into::into).collect(),
            },
        };
        let outcome = self.recipe.toolchain.runner.run(&Job {
            command: self.arguments(tree, folder),
            environment: self.environment(tree, folder),
            input: Blob::default(),
            limits: Limits::for_tool(COMPILE_SECONDS, 64 << 10),
            place,
        })?;
        failure::classify(&outcome, tree, folder)
    }

    fn arguments(&self, tree: &BuildTree, folder: &Path) -> Vec<OsString> {
        // Relative paths make the same source give the same program in any folder. A name that
        // starts with `-` or `@` needs `./` before it, or the compiler would take it for an option.
        let starts_oddly = |path: &PathBuf| path.to_string_lossy().starts_with(['-', '@']);
        let folder = match self.family {
            Family::Other => folder,
            Family::Java => Path::new("."),
            _ if tree.files.iter().any(|(path, _)| starts_oddly(path)) => Path::new("."),
            _ => Path::new(""),
        };
        let mut command = self.recipe.fill(&self.words, tree, folder);
        if let Some(at) = self.words.iter().position(|word| word == "{source}") {
            let linked = tree.linked.iter().map(|path| folder.join(path).into());
            command.splice(at + 1..at + 1, linked);
        }
        if let Some(tool) = &self.tool {
            command[0] = tool.path.clone().into();
        }
        command.splice(1..1, self.flags.clone());
        let emits = self.words.iter().any(|word| word.starts_with("--emit"));
        match self.family {
            Family::Clang => command.extend(["-MD", "-MF", DEPENDENCY_LIST].map(Into::into)),
            Family::Rustc if !emits => {
                command.push(format!("--emit=link,dep-info={DEPENDENCY_LIST}").into())
            }
            _ => {}
        }
        command
    }

    /// Unlike flags, variables reach a compiler through any command that the user has written.
    fn environment(&self, tree: &BuildTree, folder: &Path) -> Vec<(String, String)> {
        let mut variables = vec![("ONLINE_JUDGE", "1".to_string())];
        // Faults of the machine are recognised by their English messages.
        variables.push(("LANGUAGE", "C".into()));
        if !self.recipe.is_trusted() {
            // A compiler's caches hold other people's code, and a confined process cannot write
            // them.
            variables.push(("CCACHE_DISABLE", "1".into()));
            variables.push((
                "XDG_CACHE_HOME",
                folder.join(".cache").display().to_string(),
            ));
        }
        let from_here = |path: &PathBuf| format!("./{}", path.display());
        let mut searched = Vec::from_iter(tree.searched.iter().map(from_here));
        match self.recipe.sources.dialect {
            Dialect::C | Dialect::Cpp => {
                // This makes GCC list every header that each source reads, as `-M` does.
                variables.push(("SUNPRO_DEPENDENCIES", DEPENDENCY_LIST.into()));
                if !searched.is_empty() {
                    searched.extend(env::var("CPATH"));
                    variables.push(("CPATH", searched.join(":")));
                }
            }
            Dialect::Java => {
                searched.extend(env::var("CLASSPATH"));
                variables.push(("CLASSPATH", searched.join(":")));
            }
            _ => {}
        }
        let owned = |(name, value): (&str, String)| (name.to_string(), value);
        let located = self.recipe.located.iter();
        let located = located.flat_map(|located| located.environment.clone());
        variables.into_iter().map(owned).chain(located).collect()
    }
}
