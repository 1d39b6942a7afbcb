//! Which of a package's programs are provably the ones that `dab` has inside.

use super::files::{self, CARGO_LOCK, CARGO_TOML, File};
use super::fingerprint::fingerprint;
use super::programs;
use crate::pipeline::digest::Digest;
use crate::pipeline::package::{BuiltInProgram, Package};
use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

/// Fingerprints and paths of the generators and the validator of release 0.1.0. Those only called
/// into the driver, so a copy cannot compile them without it; today's give the same bytes.
const FIRST_RELEASE: &str = include_str!("first_release.txt");

/// By source.
pub fn stand_ins(package: &Package) -> BTreeMap<String, BuiltInProgram> {
    if !compiles_as_dab_was(&package.root) {
        return BTreeMap::new();
    }
    let mut sources = unedited(&package.root);
    // Plain rustc compiles all but the generators, and the package may tell it other flags.
    sources.retain(|source| {
        is_generator(source.as_ref()) || !package.manifest.languages.change(source.as_ref())
    });
    let library = Digest::of(&(contents(is_library).collect::<Vec<_>>(), CARGO_LOCK));
    let stand_in = |name: &'static str| {
        let source = Path::new(name);
        let own: Vec<_> =
            contents(|path| path == source || is_module_beside(source, path)).collect();
        let digest = Digest::of(&(name, own, is_generator(source).then_some(library)));
        (name.to_string(), BuiltInProgram { name, digest })
    };
    sources.into_iter().map(stand_in).collect()
}

/// The sources of the programs whose code in this folder is the built-in code.
pub fn unedited(root: &Path) -> Vec<&'static str> {
    let rust_files = files::all().iter().filter(|(path, _)| is_rust(path));
    let edited: Vec<&Path> = rust_files
        .filter(|file| is_edited(root, file))
        .map(|(path, _)| &**path)
        .collect();
    let sources = programs::ALL.iter().map(|program| program.source());
    let is_unedited = |source: &Path| {
        !edited.iter().any(|path| is_part_of(source, path)) || is_first_release(root, source)
    };
    sources
        .filter(|source| is_unedited(source.as_ref()))
        .collect()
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
    for (known, path) in FIRST_RELEASE
        .lines()
        .filter_map(|line| line.split_once(' '))
    {
        let path = Path::new(path);
        listed |= path == source;
        // The generators took the board from the validator.
        if is_part_of(source, path) || is_module_beside("validator/".as_ref(), path) {
            let found = fs::read(root.join(path))
                .ok()
                .and_then(|bytes| fingerprint(&bytes));
            if found.is_none_or(|found| found.to_string() != known) {
                return false;
            }
        }
    }
    listed
}

/// Another Cargo project may choose other crates or flags, and then it decides.
fn compiles_as_dab_was(root: &Path) -> bool {
    let is = |name: &str, ours: &str| match crate::pipeline::files::read_text(&root.join(name)) {
        Ok(theirs) => theirs == ours || theirs.parse::<toml::Table>().ok() == ours.parse().ok(),
        Err(_) => !root.join(name).exists(),
    };
    !root.join("Cargo.toml").exists()
        || is("Cargo.toml", CARGO_TOML) && is("Cargo.lock", CARGO_LOCK)
}

fn contents(wanted: impl Fn(&Path) -> bool) -> impl Iterator<Item = Digest> {
    let chosen = files::all().iter().filter(move |(path, _)| wanted(path));
    chosen.map(|(_, bytes)| Digest::of_bytes(bytes))
}

fn is_rust(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension == "rs")
}

fn is_generator(source: &Path) -> bool {
    source.starts_with("generators")
}

fn is_library(path: &Path) -> bool {
    path.starts_with("src") || path.starts_with("generators/shared")
}

/// A Rust file in the program's top folder that is no program itself.
fn is_module_beside(source: &Path, path: &Path) -> bool {
    let is_program =
        path.ends_with("kattis.rs") || programs::ALL.iter().any(|program| path == program.source());
    is_rust(path) && !is_program && path.iter().next() == source.iter().next()
}
