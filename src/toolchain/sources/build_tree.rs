//! The layout of a source and its files in the folder where they are compiled.

use super::java::Classes;
use super::source_set::{FileUse, SourceSet, without_dots};
use crate::toolchain::dialect::Dialect;
use anyhow::{Context, Result};
use std::fs;
use std::path::{Path, PathBuf};

/// The files keep their places relative to each other. All paths here are relative.
#[derive(Default)]
pub struct BuildTree {
    pub files: Vec<(PathBuf, Vec<u8>)>,
    pub source: PathBuf,
    /// The other sources that are compiled and linked with `source`.
    pub linked: Vec<PathBuf>,
    /// The folders that the compiler must search for headers and modules.
    pub searched: Vec<PathBuf>,
    pub binary: PathBuf,
    /// The class that Java starts.
    pub class: String,
}

impl BuildTree {
    /// The source gets a plain name: its own may upset a compiler, or hide one of Python's modules.
    pub fn new(sources: &SourceSet, extension: &str) -> BuildTree {
        let paths = sources.files.iter().map(|file| &file.path);
        let holds_all = |folder: &&Path| {
            let mut all = paths.clone().chain(&sources.searched);
            all.all(|path| path.starts_with(folder))
        };
        let base = sources.policy.folder().ancestors().find(holds_all);
        let base = base.expect("the root holds everything");
        let relative = |path: &Path| PathBuf::from_iter(path.iter().skip(base.iter().count()));

        let mut tree = BuildTree::default();
        for file in &sources.files[1..] {
            let path = relative(&file.path);
            if file.usage == FileUse::Linked {
                tree.linked.push(path.clone());
            }
            tree.files.push((path, file.bytes.clone()));
        }
        let mut stem = String::from("main");
        if sources.dialect == Dialect::Java {
            let text = sources.main().text();
            let classes = Classes::of(&text);
            (stem, tree.class) = (classes.file_stem().into(), classes.main_class());
        }
        let folder = relative(sources.policy.folder());
        tree.source = tree.free_path(&folder, stem, &format!(".{extension}"));
        let main = (tree.source.clone(), sources.main().bytes.clone());
        tree.files.push(main);
        tree.binary = tree.free_path(Path::new(""), "main".into(), "");
        tree.searched = sources.searched.iter().map(|path| relative(path)).collect();
        tree
    }

    /// Returns a tree with the smallest program in the same language as `like`.
    pub fn smallest(dialect: Dialect, like: &BuildTree) -> BuildTree {
        let source = Path::new("main").with_extension(like.source.extension().unwrap_or_default());
        BuildTree {
            files: vec![(source.clone(), dialect.smallest_program().into())],
            source,
            binary: "main".into(),
            ..BuildTree::default()
        }
    }

    /// Returns a path that no file has, adding underscores to the stem until it is free.
    fn free_path(&self, folder: &Path, mut stem: String, ending: &str) -> PathBuf {
        loop {
            let path = folder.join(format!("{stem}{ending}"));
            if !self.files.iter().any(|(taken, _)| taken.starts_with(&path)) {
                return path;
            }
            stem.push('_');
        }
    }

    pub fn has(&self, path: &Path) -> bool {
        self.files.iter().any(|(own, _)| own == path)
    }

    /// Says whether a line of a compiler's message points into one of the files.
    pub fn is_cited_by(&self, line: &str) -> bool {
        let line = line.trim_start_matches([' ', '-', '>']);
        let line = line.strip_prefix("File \"").unwrap_or(line);
        let file = line.split([':', '"']).next().unwrap_or_default();
        self.has(&without_dots(file.as_ref()))
    }

    /// Says whether any of the files contains this text.
    pub fn mentions(&self, phrase: &str) -> bool {
        let mut files = self.files.iter();
        files.any(|(_, bytes)| String::from_utf8_lossy(bytes).contains(phrase))
    }

    pub fn write(&self, folder: &Path) -> Result<()> {
        for (path, bytes) in &self.files {
            let path = folder.join(path);
            let written = fs::create_dir_all(path.with_file_name(""));
            let written = written.and_then(|()| fs::write(&path, bytes));
            written.with_context(|| format!("cannot write {}", path.display()))?;
        }
        Ok(())
    }
}
