//! Which files a source may use.
//!
//! `dab` copies them for the compiler, and is not confined itself. So each is judged here by its
//! real path, whatever links and `..` led to it.

use super::layout::{Layout, package_root};
use super::tokens::{starts_with, tokens};
use crate::toolchain::dialect::{CPP_EXTENSIONS, Dialect, extension, is_header};
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

/// Pieces of a file's name that mark test data, as in `1.ans` and `game.out.1`.
const TEST_EXTENSIONS: [&str; 8] = ["in", "out", "ans", "a", "ok", "sol", "res", "zip"];
const TEST_WORDS: [&str; 5] = ["answer", "expected", "input", "output", "test"];

pub enum Scope {
    /// For the package's own programs, which are trusted.
    Anywhere,
    /// For a program that another package lists: that package.
    Package(PathBuf),
    /// All below a student's own folder.
    Folder(PathBuf),
    /// For one of many loose files: the headers beside it.
    Headers,
    /// For a single submission: what lies beside it, and is not the package's.
    Beside(Option<Surrounding>),
}

/// The package that a single submission lies in.
pub struct Surrounding {
    pub layout: Layout,
    /// By its programs.
    pub used: BTreeSet<PathBuf>,
}

pub struct Reach {
    /// The real path of the source.
    pub main: PathBuf,
    pub scope: Scope,
    pub secrets: Vec<PathBuf>,
}

/// `Err` completes the sentence "the file is not used, because it ...".
type Ruling = Result<(), &'static str>;

fn unless(is_refused: bool, reason: &'static str) -> Ruling {
    if is_refused { Err(reason) } else { Ok(()) }
}

impl Reach {
    pub fn anywhere(main: PathBuf) -> Reach {
        Reach {
            main,
            scope: Scope::Anywhere,
            secrets: Vec::new(),
        }
    }

    pub fn is_a_packages(&self) -> bool {
        matches!(self.scope, Scope::Anywhere | Scope::Package(_))
    }

    pub fn folder(&self) -> &Path {
        self.main.parent().expect("a file lies in a folder")
    }

    /// Where headers and modules are looked for when they are not beside the file that names them.
    pub fn search_folders(&self) -> Vec<PathBuf> {
        let (root, more) = match (&self.scope, package_root(&self.main)) {
            (Scope::Folder(root), _) => (root.as_path(), vec![root.join("include")]),
            (_, Some(root)) if self.is_a_packages() => {
                let shared = Layout::read(root).map(|layout| layout.shared);
                (root, shared.unwrap_or_default())
            }
            _ => return Vec::new(),
        };
        let above = self.folder().ancestors();
        let above = above.take_while(|folder| folder.starts_with(root));
        above.map(PathBuf::from).chain(more).collect()
    }

    pub fn allows_path(&self, file: &Path) -> Ruling {
        // A secret around the source itself, such as its class's folder, is left to the scope.
        let hides = |secret: &PathBuf| file.starts_with(secret) && !self.main.starts_with(secret);
        let is_secret = self.secrets.iter().any(hides);
        unless(is_secret, "belongs to the package or its tests")?;
        match &self.scope {
            Scope::Anywhere => Ok(()),
            Scope::Package(root) => unless(!file.starts_with(root), "lies outside its package"),
            Scope::Folder(root) => unless(!file.starts_with(root), "lies outside its folder"),
            Scope::Headers => {
                let is_beside = file.parent() == Some(self.folder());
                let is_common = is_beside && is_header(file) && !self.is_rivals_header(file);
                unless(!is_common, "may be someone else's")
            }
            Scope::Beside(package) => self.allows_beside(file, package.as_ref()),
        }
    }

    /// A whole program beside a single submission is another submission.
    pub fn allows_text(&self, file: &Path, text: &str) -> Ruling {
        let dialect = Dialect::of_file(file);
        let is_suspect = dialect.is_c_family() || !file.starts_with(self.folder());
        let is_single = matches!(self.scope, Scope::Beside(_));
        let is_program = is_single && is_suspect && defines_main(text, dialect);
        unless(is_program, "is another program")
    }

    /// As `bob.h` beside `bob.cpp`.
    fn is_rivals_header(&self, header: &Path) -> bool {
        let endings = CPP_EXTENSIONS.iter().chain(&["c", "CPP"]);
        let mut sources = endings.map(|ending| header.with_extension(ending));
        let is_own = header.file_stem() == self.main.file_stem();
        !is_own && sources.any(|source| source.is_file())
    }

    fn allows_beside(&self, file: &Path, package: Option<&Surrounding>) -> Ruling {
        const PACKAGES: &str = "belongs to the package";
        let is_source = Dialect::of_file(file) != Dialect::Other;
        let is_code = is_source || is_header(file) || extension(file) == extension(&self.main);
        let root = package.map(|package| package.layout.root.as_path());
        unless(package_root(file) != root, PACKAGES)?;
        if let Some(Surrounding { layout, used }) = package {
            unless(layout.programs.contains(file), PACKAGES)?;
            match (layout.top_folder(file), layout.top_folder(&self.main)) {
                // A new solution among the others may use the modules that they share.
                (Some(top), Some(own)) if top == own && layout.has_programs_in(top) => {
                    return unless(!is_code, PACKAGES);
                }
                (Some(top), Some(own)) if top == own => {}
                (top, _) => {
                    let is_owned = top.is_some_and(|top| layout.owns(top));
                    unless(is_owned || !is_code || used.contains(file), PACKAGES)?;
                }
            }
        }
        let Ok(below) = file.strip_prefix(self.folder()) else {
            let is_module = is_header(file) || Dialect::of_file(file) == Dialect::Rust;
            let is_just_above = file.parent() == self.folder().parent();
            return unless(!(is_module && is_just_above), "may be someone else's");
        };
        let is_hidden = |part: &std::ffi::OsStr| part.as_encoded_bytes().starts_with(b".");
        unless(below.iter().any(is_hidden), "is hidden")?;
        unless(!is_code && looks_like_test(below), "looks like test data")
    }
}

fn looks_like_test(path: &Path) -> bool {
    let path = path.to_string_lossy().to_lowercase();
    let mut pieces = path.split('.').skip(1);
    TEST_WORDS.iter().any(|word| path.contains(word))
        || pieces.any(|piece| TEST_EXTENSIONS.contains(&piece))
}

pub fn defines_main(text: &str, dialect: Dialect) -> bool {
    let tokens = tokens(text, dialect);
    (0..tokens.len()).any(|at| starts_with(&tokens[at..], &["main", "("]))
}
