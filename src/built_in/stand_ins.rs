//! Which of a package's programs are provably the ones that `dab` has inside.

use super::files::{self, CARGO_LOCK, File};
use super::fingerprint::fingerprint;
use super::programs::{self, is_generator};
use super::project;
use crate::support::digest::Digest;
use crate::toolchain::{BuiltInProgram, Languages};
use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

/// Fingerprints and paths of the generators and the validator of release 0.1.0. Those only called
/// into the driver, so a copy cannot compile them without it; today's give the same bytes.
const FIRST_RELEASE: &str = include_str!("first_release.txt");

/// What a folder has of the built-in package. It can be examined while its manifest is read.
pub struct StandIns(BTreeMap<String, BuiltInProgram>);

impl StandIns {
    pub fn in_folder(root: &Path) -> StandIns {
        StandIns(with_our_code(root))
    }

    /// By source.
    pub fn under(mut self, languages: &Languages) -> BTreeMap<String, BuiltInProgram> {
        // Plain rustc compiles all but the generators, and the package may tell it other flags.
        self.0.retain(|source, _| {
            is_generator(source.as_ref()) || !languages.change(source.as_ref())
        });
        self.0
    }
}

fn with_our_code(root: &Path) -> BTreeMap<String, BuiltInProgram> {
    let mut sources = unedited(root);
    if let Some(cargo_toml) = project::other_than_ours(root) {
        // It may choose other crates or flags, and then it decides about all that it compiles.
        sources.retain(|source| !is_generator(source.as_ref()) && !cargo_toml.contains(source));
    }
    let library = Digest::of(&(contents(is_library), CARGO_LOCK));
    let mut modules = BTreeMap::new();
    let stand_in = |name: &'static str| {
        let source = Path::new(name);
        let beside = || contents(|path| is_module_beside(source, path));
        let modules = *modules.entry(source.iter().next()).or_insert_with(beside);
        let own = contents(|path| path.as_os_str() == name);
        let digest = Digest::of(&(name, own, modules, is_generator(source).then_some(library)));
        (name.to_string(), BuiltInProgram { name, digest })
    };
    sources.into_iter().map(stand_in).collect()
}

/// The sources of the programs whose code in this folder is the built-in code.
pub fn unedited(root: &Path) -> Vec<&'static str> {
    let rust_files = files::all().iter().filter(|(path, _)| is_rust(path));
    let edited: Vec<&File> = rust_files.filter(|file| is_edited(root, file)).collect();
    let sources = programs::ALL.iter().map(|program| program.source());
    let is_unedited = |source: &&str| {
        let source = Path::new(source);
        !edited.iter().any(|(path, _)| is_part_of(source, path)) || is_first_release(root, source)
    };
    sources.filter(is_unedited).collect()
}

fn is_edited(root: &Path, (path, ours): &File) -> bool {
    match fs::read(root.join(path)) {
        Ok(theirs) => theirs != *ours && fingerprint(&theirs) != fingerprint(ours),
        // A copy that leaves out `src` has no game of its own, and so means that of `dab`.
        Err(_) => !path.starts_with("src") || root.join("src/game").exists(),
    }
}

/// Whether this file is part of the program.
pub fn is_part_of(source: &Path, path: &Path) -> bool {
    path == source || is_module_beside(source, path) || is_generator(source) && is_library(path)
}

fn is_first_release(root: &Path, source: &Path) -> bool {
    let mut listed = false;
    let lines = FIRST_RELEASE.lines();
    for (known, path) in lines.filter_map(|line| line.split_once(' ')) {
        let path = Path::new(path);
        listed |= path == source;
        // The generators took the board from the validator.
        if is_part_of(source, path) || is_module_beside("validator/".as_ref(), path) {
            let bytes = fs::read(root.join(path)).ok();
            let found = bytes.and_then(|bytes| fingerprint(&bytes));
            if found.is_none_or(|found| found.to_string() != known) {
                return false;
            }
        }
    }
    listed
}

fn contents(wanted: impl Fn(&Path) -> bool) -> Digest {
    let chosen = files::all().iter().filter(move |(path, _)| wanted(path));
    let digests = chosen.map(|(_, bytes)| Digest::of_bytes(bytes));
    Digest::of(&digests.collect::<Vec<_>>())
}

fn is_rust(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension == "rs")
}

fn is_library(path: &Path) -> bool {
    path.starts_with("src") || path.starts_with("generators/shared")
}

/// A Rust file in the program's top folder that is no program itself.
fn is_module_beside(source: &Path, path: &Path) -> bool {
    let is_listed = || programs::ALL.iter().any(|program| path == program.source());
    let is_beside = path.iter().next() == source.iter().next();
    is_beside && is_rust(path) && !path.ends_with("kattis.rs") && !is_listed()
}
