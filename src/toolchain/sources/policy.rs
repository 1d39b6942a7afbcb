//! Decides which files a source may use.
//!
//! `dab` copies these files for the compiler, and is not confined itself. So each file is judged by
//! its real path, whatever links and `..` led to it.

use super::tokens::defines_main;
use crate::toolchain::dialect::{CPP_EXTENSIONS, Dialect, extension, is_header};
use std::path::{Path, PathBuf};

/// These extensions mark test data, as in `1.ans` and `game.out.1`.
const TEST_EXTENSIONS: [&str; 8] = ["in", "out", "ans", "a", "ok", "sol", "res", "zip"];
const TEST_WORDS: [&str; 5] = ["answer", "expected", "input", "output", "test"];

/// Gives the folders in which a package's source looks for headers and modules. It is a function
/// because most sources never need the answer.
pub type SearchFolders = fn(source: &Path) -> Vec<PathBuf>;

/// Where a source comes from, which decides the files that it may use.
pub enum Origin {
    /// It is one of the package's own programs, and may use any file.
    Trusted(SearchFolders),
    /// It is a program of the other package in this folder, and may use that package's files.
    OtherPackage(PathBuf, SearchFolders),
    /// It lies in this folder of one student, and may use everything in it.
    OwnFolder(PathBuf),
    /// It lies among other students' files, and may use only the headers beside it.
    SharedFolder,
    /// It is judged alone, and may use what lies around it. The function says whether a file
    /// belongs to a package.
    Alone(Box<dyn Fn(&Path) -> Ownership>),
}

/// Whether a file near a lone submission belongs to a package.
#[derive(Clone, Copy, PartialEq)]
pub enum Ownership {
    Unrelated,
    /// The file is a package's, and no submission may use it.
    Package,
    /// The file lies in a package, which allows a submission to use it only if it is code.
    PackageUnlessCode,
    /// The file lies in the same folder of a package's programs as the submission. It may be used
    /// from anywhere in that folder, but only if it is code.
    SharedModule,
}

pub struct FilePolicy {
    /// The real path of the source.
    pub main: PathBuf,
    pub origin: Origin,
    secrets: Vec<PathBuf>,
}

/// An error completes the sentence "the file is out of reach: it ...".
type Permission = Result<(), &'static str>;

fn refuse_if(condition: bool, reason: &'static str) -> Permission {
    if condition { Err(reason) } else { Ok(()) }
}

impl FilePolicy {
    /// All paths must be real ones. The secrets do not apply to a trusted source.
    pub fn new(main: PathBuf, origin: Origin, secrets: &[PathBuf]) -> FilePolicy {
        let secrets = match origin {
            Origin::Trusted(_) => Vec::new(),
            _ => secrets.into(),
        };
        FilePolicy {
            main,
            origin,
            secrets,
        }
    }

    pub fn trusted(main: PathBuf, search_folders: SearchFolders) -> FilePolicy {
        FilePolicy::new(main, Origin::Trusted(search_folders), &[])
    }

    pub fn is_package_program(&self) -> bool {
        matches!(self.origin, Origin::Trusted(_) | Origin::OtherPackage(..))
    }

    /// Returns the folder that holds the source.
    pub fn folder(&self) -> &Path {
        self.main.parent().expect("a file lies in a folder")
    }

    /// Returns the folders to search for a header or module that is not beside the file naming it.
    pub fn search_folders(&self) -> Vec<PathBuf> {
        match &self.origin {
            Origin::Trusted(search) | Origin::OtherPackage(_, search) => search(&self.main),
            Origin::OwnFolder(root) => {
                let above = self.folder().ancestors().map(PathBuf::from);
                let above = above.take_while(|folder| folder.starts_with(root));
                above.chain([root.join("include")]).collect()
            }
            Origin::SharedFolder | Origin::Alone(_) => Vec::new(),
        }
    }

    pub fn check_path(&self, file: &Path) -> Permission {
        // A secret that holds the source itself, such as its class's folder, is left to the origin.
        let hides = |secret: &PathBuf| file.starts_with(secret) && !self.main.starts_with(secret);
        let is_secret = self.secrets.iter().any(hides);
        refuse_if(is_secret, "belongs to the package or its tests")?;
        match &self.origin {
            Origin::Trusted(_) => Ok(()),
            Origin::OtherPackage(root, _) => {
                refuse_if(!file.starts_with(root), "lies outside its package")
            }
            Origin::OwnFolder(root) => {
                refuse_if(!file.starts_with(root), "lies outside its folder")
            }
            Origin::SharedFolder => {
                let is_beside = file.parent() == Some(self.folder());
                let is_common = is_beside && is_header(file) && !self.is_classmates_header(file);
                refuse_if(!is_common, "may be someone else's")
            }
            Origin::Alone(ownership) => self.check_near_lone_source(file, ownership(file)),
        }
    }

    /// Refuses a whole program near a lone submission, because that is another submission.
    pub fn check_text(&self, file: &Path, text: &str) -> Permission {
        let dialect = Dialect::of_file(file);
        let is_suspect = dialect.is_c_family() || !file.starts_with(self.folder());
        let is_alone = matches!(self.origin, Origin::Alone(_));
        let is_program = is_alone && is_suspect && defines_main(text, dialect);
        refuse_if(is_program, "is another program")
    }

    /// Says whether the header belongs to another source, as `bob.h` does to `bob.cpp`.
    fn is_classmates_header(&self, header: &Path) -> bool {
        let endings = CPP_EXTENSIONS.iter().chain(&["c", "CPP"]);
        let mut sources = endings.map(|ending| header.with_extension(ending));
        let is_own = header.file_stem() == self.main.file_stem();
        !is_own && sources.any(|source| source.is_file())
    }

    fn check_near_lone_source(&self, file: &Path, ownership: Ownership) -> Permission {
        const OWNED: &str = "belongs to the package";
        let is_source = Dialect::of_file(file) != Dialect::Other;
        let is_code = is_source || is_header(file) || extension(file) == extension(&self.main);
        match ownership {
            Ownership::Package => return Err(OWNED),
            Ownership::SharedModule => return refuse_if(!is_code, OWNED),
            Ownership::PackageUnlessCode => refuse_if(!is_code, OWNED)?,
            Ownership::Unrelated => {}
        }
        let Ok(below) = file.strip_prefix(self.folder()) else {
            let is_module = is_header(file) || Dialect::of_file(file) == Dialect::Rust;
            let is_just_above = file.parent() == self.folder().parent();
            return refuse_if(!(is_module && is_just_above), "may be someone else's");
        };
        let is_hidden = |part: &std::ffi::OsStr| part.as_encoded_bytes().starts_with(b".");
        refuse_if(below.iter().any(is_hidden), "is hidden")?;
        refuse_if(!is_code && looks_like_test(below), "looks like test data")
    }
}

fn looks_like_test(path: &Path) -> bool {
    let path = path.to_string_lossy().to_lowercase();
    let mut pieces = path.split('.').skip(1);
    TEST_WORDS.iter().any(|word| path.contains(word))
        || pieces.any(|piece| TEST_EXTENSIONS.contains(&piece))
}
