//! A recipe holds everything that decides how one source is compiled and run: its files, its
//! language's commands, and the tools that those commands start.

use super::languages::Language;
use super::sources::{BuildTree, Origin, SourceSet};
use super::tools::{self, Family, Located, Tool};
use crate::support::digest::Digest;
use crate::support::stamp::Stamp;
use crate::toolchain::Toolchain;
use anyhow::{Context, Result};
use std::env;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// The placeholders whose values depend on the folder.
const PATH_PLACEHOLDERS: [&str; 3] = ["{source}", "{binary}", "{folder}"];

pub struct Recipe<'a> {
    pub toolchain: Toolchain<'a>,
    pub language: Language,
    pub sources: SourceSet,
    pub tree: BuildTree,
    pub compiler: Option<Arc<Tool>>,
    /// The answer of the `locate` command, unless that command needs the compiled folder.
    pub located: Option<Located>,
    /// The cache key. It covers everything that the compiler's work depends on, except for the
    /// `Dependencies` that the compiler will report.
    pub key: Digest,
}

impl<'a> Recipe<'a> {
    pub fn new(
        toolchain: Toolchain<'a>,
        mut language: Language,
        sources: SourceSet,
    ) -> Result<Recipe<'a>> {
        language.compile.take_if(|words| words.is_empty());
        language.fallback.take_if(|words| words.is_empty());
        let mut recipe = Recipe {
            toolchain,
            tree: BuildTree::new(&sources, language.usual_extension()),
            language,
            sources,
            compiler: None,
            located: None,
            key: Digest([0; 32]),
        };
        recipe.located = recipe.locate(None)?;
        if let Some(words) = &recipe.language.compile {
            recipe.compiler = recipe.tool(words)?;
        }
        recipe.key = recipe.key()?;
        Ok(recipe)
    }

    fn key(&self) -> Result<Digest> {
        let (tree, files) = (&self.tree, self.tree.files.iter());
        let files = files.map(|(path, bytes)| (path.as_os_str(), Digest::of_bytes(bytes)));
        let names = |paths: &Vec<PathBuf>| Vec::from_iter(paths.iter().map(OsString::from));
        let lists = [&tree.linked, &tree.searched].map(names);
        let commands = self.compile_commands().map(|words| self.identity(words));
        let commands: Vec<Digest> = commands.collect::<Result<_>>()?;
        let confinement = (self.is_trusted(), &self.language.readable);
        Ok(Digest::of(&(
            Vec::from_iter(files),
            lists,
            commands,
            confinement,
        )))
    }

    pub fn is_trusted(&self) -> bool {
        matches!(self.sources.policy.origin, Origin::Trusted(_))
    }

    /// Returns the compile commands in the order in which they are tried.
    pub fn compile_commands(&self) -> impl Iterator<Item = &Vec<String>> {
        self.language.compile.iter().chain(&self.language.fallback)
    }

    pub fn family(&self) -> Family {
        let compiler = self.compiler.as_ref();
        compiler.map_or(Family::Other, |tool| tool.family)
    }

    /// Runs the language's `locate` command. A command that names the compiled folder runs only
    /// when `folder` is given. Any other runs when it is not given, and its answer is reused later.
    pub fn locate(&self, folder: Option<&Path>) -> Result<Option<Located>> {
        let Some(words) = &self.language.locate else {
            return Ok(None);
        };
        let needs_folder = words.iter().any(|word| has_path_placeholder(word));
        if needs_folder != folder.is_some() {
            return Ok(self.located.clone());
        }
        let mut command = self.fill(words, &self.tree, folder.unwrap_or("".as_ref()));
        if !first(words)?.contains('{') {
            command[0] = tools::on_path(&words[0])?.into();
        }
        tools::locate(self.toolchain, command, folder).map(Some)
    }

    /// Returns the tool that a command starts, or `None` if it starts one of the program's own
    /// files.
    pub fn tool(&self, words: &[String]) -> Result<Option<Arc<Tool>>> {
        let name = first(words)?;
        let run = self.language.run.as_ref();
        let starts_interpreter = run.is_some_and(|run| run.first() == Some(name));
        let path = match &self.located {
            Some(located) if starts_interpreter => located.program.clone(),
            _ if name.contains('{') => return Ok(None),
            _ => tools::on_path(name)?,
        };
        Tool::at(self.toolchain, &path, self.sources.dialect).map(Some)
    }

    /// Returns the compilers among a command's arguments, as in `ccache g++` or `sh -c "g++ ..."`.
    pub fn inner_tools(&self, words: &[String]) -> Result<Vec<Arc<Tool>>> {
        let arguments = words.iter().skip(1);
        let names = arguments.flat_map(|word| word.split_whitespace());
        let names = names.filter(|name| tools::has_compiler_name(name.as_ref()));
        let paths = names.filter_map(|name| tools::on_path(name).ok());
        let tools = paths.map(|path| Tool::at(self.toolchain, &path, self.sources.dialect));
        tools.collect()
    }

    /// Hashes a command with the values of its placeholders, its tools and the files that it names.
    pub fn identity(&self, words: &[String]) -> Result<Digest> {
        let mut tools = self.inner_tools(words)?;
        tools.extend(self.tool(words)?);
        let tools: Vec<Digest> = tools.iter().map(|tool| tool.identity).collect();
        let named = words.iter().filter(|word| word.starts_with('/'));
        let named: Vec<_> = named.map(|path| Stamp::of(path.as_ref())).collect();
        let filled = self.fill(words, &self.tree, "{folder}".as_ref());
        Ok(Digest::of(&(filled, tools, named)))
    }

    /// Returns the paths that the user has named in a command or as `readable`.
    pub fn named_paths(&self, words: &[String]) -> Vec<PathBuf> {
        let home = env::home_dir().unwrap_or_default();
        let full = |path: &String| match path.strip_prefix("~/") {
            Some(below) => home.join(below),
            None => self.toolchain.root.join(path),
        };
        let readable = self.language.readable.iter().flatten().map(full);
        let named = words.iter().flat_map(|word| tools::paths_in(word));
        named.chain(readable).collect()
    }

    /// Keeps only those paths that a confined program may be allowed to read.
    pub fn safe_to_expose(&self, paths: Vec<PathBuf>) -> Vec<PathBuf> {
        tools::safe_to_expose(
            paths,
            &self.sources.policy.main,
            self.toolchain.runner.secrets(),
        )
    }

    /// Fills in the placeholders of a command, for a tree that lies in `folder`.
    pub fn fill(&self, words: &[String], tree: &BuildTree, folder: &Path) -> Vec<OsString> {
        let memory = self.toolchain.memory_mib;
        let values: [(&str, OsString); 6] = [
            ("source}", folder.join(&tree.source).into()),
            ("binary}", folder.join(&tree.binary).into()),
            ("folder}", folder.into()),
            ("class}", tree.class.clone().into()),
            ("memory_mib}", memory.to_string().into()),
            ("stack_mib}", memory.min(1024).to_string().into()),
        ];
        let fill = |word: &String| {
            let mut pieces = word.split('{');
            let mut filled = OsString::from(pieces.next().unwrap_or_default());
            for piece in pieces {
                match values.iter().find(|(name, _)| piece.starts_with(name)) {
                    Some((name, value)) => filled.extend([&**value, piece[name.len()..].as_ref()]),
                    None => filled.extend(["{", piece].map(OsString::from)),
                }
            }
            filled
        };
        words.iter().map(fill).collect()
    }
}

fn has_path_placeholder(word: &str) -> bool {
    PATH_PLACEHOLDERS
        .iter()
        .any(|placeholder| word.contains(placeholder))
}

fn first(words: &[String]) -> Result<&String> {
    words
        .first()
        .context("a command under [languages] is empty")
}
