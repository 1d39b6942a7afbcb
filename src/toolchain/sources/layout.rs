//! The package that a file lies in, which need not be the one that `dab` works on.

use crate::package::manifest::{self, Manifest};
use crate::support::files;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

/// Folders that are a package's own, though its manifest may name nothing in them.
const USUAL_FOLDERS: [&str; 8] = [
    "dist",
    "examples",
    "generators",
    "solutions",
    "src",
    "statement",
    "target",
    "tests",
];

pub fn package_root(file: &Path) -> Option<&Path> {
    let is_package = |folder: &&Path| folder.join(manifest::FILE).is_file();
    file.ancestors().skip(1).find(is_package)
}

pub struct Layout {
    pub root: PathBuf,
    /// The real paths of the sources that the manifest names.
    pub programs: BTreeSet<PathBuf>,
    pub shared: Vec<PathBuf>,
    fixed_tests: Vec<PathBuf>,
}

impl Layout {
    pub fn new(root: &Path, manifest: &Manifest) -> Layout {
        let real = |name: &toml::Spanned<String>| root.join(name.get_ref()).canonicalize().ok();
        let programs = manifest.programs().chain(&manifest.validator.kattis);
        let fixed_tests = manifest.tests.iter().flat_map(|entry| &entry.file);
        Layout {
            root: root.into(),
            programs: programs.filter_map(real).collect(),
            shared: manifest.problem.shared.iter().filter_map(real).collect(),
            fixed_tests: fixed_tests.filter_map(real).collect(),
        }
    }

    /// `None` when the manifest is broken.
    pub fn read(root: &Path) -> Option<Layout> {
        let bytes = files::read(&root.join(manifest::FILE), files::MAX_TEXT).ok()?;
        Some(Layout::new(root, &Manifest::parse(&bytes).ok()?))
    }

    /// The folder directly in the root that holds this file.
    pub fn top_folder<'a>(&self, file: &'a Path) -> Option<&'a Path> {
        let mut folders = file.ancestors().skip(1);
        folders.find(|folder| folder.parent() == Some(&self.root))
    }

    pub fn has_programs_in(&self, folder: &Path) -> bool {
        self.programs.iter().any(|path| path.starts_with(folder))
    }

    pub fn owns(&self, top_folder: &Path) -> bool {
        let mut named = self.shared.iter().chain(&self.fixed_tests);
        USUAL_FOLDERS.iter().any(|name| top_folder.ends_with(name))
            || self.has_programs_in(top_folder)
            || named.any(|path| path.starts_with(top_folder))
    }
}
