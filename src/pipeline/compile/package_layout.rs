//! Works out which files around a source belong to a package. That package need not be the one that
//! `dab` is working on.

use crate::package::Package;
use crate::package::manifest::{self, Manifest};
use crate::support::files;
use crate::toolchain::{Bundle, Origin, Ownership, bundle_source, files_used_by};
use anyhow::Result;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

/// These folders belong to a package even if its manifest names nothing in them.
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

/// Returns the real paths of a package's source and of the code that it uses.
pub fn used_files(source: &Path) -> Result<Vec<PathBuf>> {
    files_used_by(source, search_folders)
}

/// Turns a package's source into the one file that a judge gets.
pub fn bundle(source: &Path) -> Result<Bundle> {
    bundle_source(source, search_folders)
}

/// A package's source looks for headers and modules in each folder up to the package's own, and
/// then in the manifest's `shared` folders.
pub fn search_folders(source: &Path) -> Vec<PathBuf> {
    let Some(root) = package_root(source) else {
        return Vec::new();
    };
    let above = source.ancestors().skip(1).map(PathBuf::from);
    let above = above.take_while(|folder| folder.starts_with(root));
    let shared = PackageLayout::read(root).map(|layout| layout.shared);
    above.chain(shared.unwrap_or_default()).collect()
}

/// Returns the origin of a source that is judged alone. `source` must be a real path.
pub fn origin_of(source: &Path, current: &Package) -> Origin {
    let layout = package_root(source).and_then(|root| match root == current.root {
        true => Some(PackageLayout::new(root, &current.manifest)),
        false => PackageLayout::read(root),
    });
    let Some(layout) = layout else {
        return Origin::Alone(Box::new(|file| match package_root(file) {
            Some(_) => Ownership::Package,
            None => Ownership::Unrelated,
        }));
    };
    if !layout.programs.contains(source) {
        let used = layout.programs.iter().map(|program| used_files(program));
        let used = used.flat_map(Result::unwrap_or_default).collect();
        let source = source.to_owned();
        Origin::Alone(Box::new(move |file| layout.ownership(file, &source, &used)))
    } else if layout.root == current.root {
        Origin::Trusted(search_folders)
    } else {
        Origin::OtherPackage(layout.root, search_folders)
    }
}

/// Returns the nearest folder above the file that has a manifest.
fn package_root(file: &Path) -> Option<&Path> {
    let is_package = |folder: &&Path| folder.join(manifest::FILE).is_file();
    file.ancestors().skip(1).find(is_package)
}

/// The real paths of everything that a manifest names.
struct PackageLayout {
    root: PathBuf,
    programs: BTreeSet<PathBuf>,
    shared: Vec<PathBuf>,
    fixed_tests: Vec<PathBuf>,
}

impl PackageLayout {
    fn new(root: &Path, manifest: &Manifest) -> PackageLayout {
        let real = |name: &toml::Spanned<String>| root.join(name.get_ref()).canonicalize().ok();
        let programs = manifest.programs().chain(&manifest.validator.kattis);
        let fixed_tests = manifest.tests.iter().flat_map(|entry| &entry.file);
        PackageLayout {
            root: root.into(),
            programs: programs.filter_map(real).collect(),
            shared: manifest.problem.shared.iter().filter_map(real).collect(),
            fixed_tests: fixed_tests.filter_map(real).collect(),
        }
    }

    /// Returns `None` if the manifest is broken.
    fn read(root: &Path) -> Option<PackageLayout> {
        let bytes = files::read(&root.join(manifest::FILE), files::MAX_TEXT).ok()?;
        Some(PackageLayout::new(root, &Manifest::parse(&bytes).ok()?))
    }

    /// Classifies a file for a `submission` that lies inside this package. `used` holds the files
    /// that the package's own programs use.
    fn ownership(&self, file: &Path, submission: &Path, used: &BTreeSet<PathBuf>) -> Ownership {
        if package_root(file) != Some(&self.root) || self.programs.contains(file) {
            return Ownership::Package;
        }
        match self.top_folder(file) {
            Some(top) if submission.starts_with(top) => match self.has_programs_in(top) {
                true => Ownership::SharedModule,
                false => Ownership::Unrelated,
            },
            Some(top) if self.owns(top) => Ownership::Package,
            _ if used.contains(file) => Ownership::Package,
            _ => Ownership::PackageUnlessCode,
        }
    }

    /// Returns the folder directly in the root that holds this file.
    fn top_folder<'a>(&self, file: &'a Path) -> Option<&'a Path> {
        let mut folders = file.ancestors().skip(1);
        folders.find(|folder| folder.parent() == Some(&self.root))
    }

    fn has_programs_in(&self, folder: &Path) -> bool {
        self.programs.iter().any(|path| path.starts_with(folder))
    }

    fn owns(&self, top_folder: &Path) -> bool {
        let mut named = self.shared.iter().chain(&self.fixed_tests);
        USUAL_FOLDERS.iter().any(|name| top_folder.ends_with(name))
            || self.has_programs_in(top_folder)
            || named.any(|path| path.starts_with(top_folder))
    }
}
