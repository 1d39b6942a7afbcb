//! Where the files lie in the folder in which they are compiled.

use super::found::{Role, Sources, without_dots};
use super::java::Classes;
use crate::toolchain::dialect::Dialect;
use anyhow::{Context, Result};
use std::fs;
use std::path::{Path, PathBuf};

/// The files keep their places relative to each other. All paths here are relative.
#[derive(Default)]
pub struct Tree {
    pub files: Vec<(PathBuf, Vec<u8>)>,
    pub source: PathBuf,
    /// Compiled together with the source.
    pub linked: Vec<PathBuf>,
    pub searched: Vec<PathBuf>,
    pub binary: PathBuf,
    /// The one that Java starts.
    pub class: String,
}

impl Tree {
    /// The source gets a plain name: its own may upset a compiler, or hide one of Python's modules.
    pub fn new(sources: &Sources, extension: &str) -> Tree {
        let paths = sources.files.iter().map(|file| &file.path);
        let holds_all = |folder: &&Path| {
            let mut all = paths.clone().chain(&sources.searched);
            all.all(|path| path.starts_with(folder))
        };
        let base = sources.reach.folder().ancestors().find(holds_all);
        let base = base.expect("the root holds everything");
        let relative = |path: &Path| PathBuf::from_iter(path.iter().skip(base.iter().count()));

        let mut tree = Tree::default();
        for file in &sources.files[1..] {
            let path = relative(&file.path);
            if file.role == Role::Linked {
                tree.linked.push(path.clone());
            }
            tree.files.push((path, file.bytes.clone()));
        }
        let mut stem = String::from("main");
        if sources.dialect == Dialect::Java {
            let text = sources.main().text();
            let classes = Classes::of(&text);
            (stem, tree.class) = (classes.file_stem().into(), classes.start());
        }
        let folder = relative(sources.reach.folder());
        tree.source = tree.unused(&folder, stem, &format!(".{extension}"));
        let main = (tree.source.clone(), sources.main().bytes.clone());
        tree.files.push(main);
        tree.binary = tree.unused(Path::new(""), "main".into(), "");
        tree.searched = sources.searched.iter().map(|path| relative(path)).collect();
        tree
    }

    /// Of the smallest program in the same language.
    pub fn smallest(dialect: Dialect, like: &Tree) -> Tree {
        let source = Path::new("main").with_extension(like.source.extension().unwrap_or_default());
        Tree {
            files: vec![(source.clone(), dialect.smallest_program().into())],
            source,
            binary: "main".into(),
            ..Tree::default()
        }
    }

    fn unused(&self, folder: &Path, mut stem: String, ending: &str) -> PathBuf {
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

    /// Whether a line of a compiler's message points into one of the files.
    pub fn is_place_of(&self, line: &str) -> bool {
        let line = line.trim_start_matches([' ', '-', '>']);
        let line = line.strip_prefix("File \"").unwrap_or(line);
        let file = line.split([':', '"']).next().unwrap_or_default();
        self.has(&without_dots(file.as_ref()))
    }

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
