//! One of a language's compile commands, ready to be run in a folder.

use super::blame::{self, Refusal};
use super::dependencies::LIST;
use super::dialect::Dialect;
use super::recipe::Recipe;
use super::sources::Tree;
use super::tools::{Access, Family, Task};
use crate::sandbox::{Job, Limits, Place};
use crate::support::blob::Blob;
use anyhow::Result;
use std::env;
use std::ffi::OsString;
use std::path::{Path, PathBuf};

const COMPILE_SECONDS: u64 = 60;

#[derive(Clone)]
pub struct Compiler<'a> {
    pub recipe: &'a Recipe<'a>,
    pub words: Vec<String>,
    /// `None` if the command starts one of the program's own files.
    pub tool: Option<Access>,
    pub family: Family,
    /// Beside what the tool itself needs.
    pub readable: Vec<PathBuf>,
    /// Before the command's own arguments.
    pub flags: Vec<OsString>,
}

impl<'a> Compiler<'a> {
    pub fn new(recipe: &'a Recipe, words: &[String]) -> Result<Compiler<'a>> {
        let tool = recipe.tool(words)?;
        let mut compiler = Compiler {
            recipe,
            words: words.into(),
            family: tool.as_ref().map_or(Family::Other, |tool| tool.family),
            tool: tool.as_ref().map(|tool| Access::unconfined(tool)),
            readable: Vec::new(),
            flags: Vec::new(),
        };
        if recipe.is_trusted() {
            return Ok(compiler);
        }
        let mut readable = recipe.named_paths(words);
        readable.extend(recipe.located.iter().flat_map(|located| located.readable()));
        for inner in recipe.inner_tools(words)? {
            let access = Access::confined(recipe.toolchain, &inner, Task::Compile, &[])?;
            readable.extend(access.readable);
        }
        if let Some(tool) = tool {
            let confined = Access::confined(recipe.toolchain, &tool, Task::Compile, &readable)?;
            readable.extend_from_slice(&confined.readable);
            compiler.tool = Some(confined);
        }
        compiler.readable = recipe.harmless(readable);
        // For a source that names one of its own files by the full path.
        let own = recipe.sources.files.iter().map(|file| file.real.clone());
        compiler.readable.extend(own);
        Ok(compiler)
    }

    /// On a tree that has been written to `folder`. `None` when it succeeds.
    pub fn run(&self, tree: &Tree, folder: &Path) -> Result<Option<Refusal>> {
        let place = match self.recipe.is_trusted() {
            true => Place::Folder(folder.into()),
            false => Place::ConfinedFolder {
                folder: folder.into(),
                readable: self.readable.iter().map(Into::into).collect(),
            },
        };
        let outcome = self.recipe.toolchain.runner.run(&Job {
            command: self.command(tree, folder),
            environment: self.environment(tree, folder),
            input: Blob::default(),
            limits: Limits::for_tool(COMPILE_SECONDS, 64 << 10),
            place,
        })?;
        blame::refusal(&outcome, tree, folder)
    }

    fn command(&self, tree: &Tree, folder: &Path) -> Vec<OsString> {
        // With relative paths, the same source gives the same program in any folder.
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
            Family::Clang => command.extend(["-MD", "-MF", LIST].map(Into::into)),
            Family::Rustc if !emits => command.push(format!("--emit=link,dep-info={LIST}").into()),
            _ => {}
        }
        command
    }

    /// Unlike flags, variables reach a compiler through any command that the user has written.
    fn environment(&self, tree: &Tree, folder: &Path) -> Vec<(String, String)> {
        let mut variables = vec![("ONLINE_JUDGE", "1".to_string())];
        // Faults of the machine are known by their English words.
        variables.push(("LANGUAGE", "C".into()));
        if !self.recipe.is_trusted() {
            // Their caches hold other people's code, and cannot be written from here.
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
                // GCC's `-M`, which also lists the system's headers, for every source in turn.
                variables.push(("SUNPRO_DEPENDENCIES", LIST.into()));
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
