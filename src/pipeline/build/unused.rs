//! Finds the sources in `solutions/` and `generators/` that the manifest does not use. Such a file
//! is usually a program that somebody meant to add, and believes to be tested.

use crate::package::Package;
use crate::package::manifest::{FILE, Manifest, TestEntry};
use crate::pipeline::compile::used_files;
use crate::support::files;
use crate::toolchain::FileKind;
use anyhow::{Context, Result};
use std::collections::BTreeSet;
use std::path::PathBuf;

/// Returns one message for each source that the package never uses.
pub fn unused_sources(package: &Package) -> Result<Vec<String>> {
    let mut messages = uncalled_generators(&package.manifest);
    for (folder, remedy) in [
        ("solutions", "let `dab build --record` add it"),
        ("generators", "name it under [generators]"),
    ] {
        for path in unnamed_sources(package, folder)? {
            let path = path.strip_prefix(&package.root)?.display();
            messages.push(format!("{path} is unused: {remedy}, or remove it"));
        }
    }
    Ok(messages)
}

/// Lists the programs in `solutions/` that the manifest lacks, by their paths in the package. A
/// source that another one uses is a module, and is left out.
pub fn unlisted_solutions(package: &Package) -> Result<Vec<String>> {
    let sources = unnamed_sources(package, "solutions")?;
    let mut modules = BTreeSet::new();
    for source in &sources {
        let own_path = source.canonicalize()?;
        modules.extend(
            used_files(source)?
                .into_iter()
                .filter(|path| *path != own_path),
        );
    }
    let mut programs = Vec::new();
    for source in &sources {
        if !modules.contains(&source.canonicalize()?) {
            let path = source.strip_prefix(&package.root)?;
            let not_text = || format!("the name of {} is not UTF-8", path.display());
            programs.push(path.to_str().with_context(not_text)?.into());
        }
    }
    Ok(programs)
}

fn uncalled_generators(manifest: &Manifest) -> Vec<String> {
    let generator = |entry: &TestEntry| entry.words().first().cloned();
    let called: BTreeSet<String> = manifest.tests.iter().filter_map(generator).collect();
    let mut messages = Vec::new();
    for (name, source) in &manifest.generators {
        if !called.contains(name) {
            let place = format!("{FILE}:{}", manifest.line(source));
            messages.push(format!(
                "{place}: {source} is unused: no test calls `{name}`"
            ));
        }
    }
    messages
}

/// Lists the sources in a folder that are not shared, and that no program of the manifest uses.
fn unnamed_sources(Package { root, manifest, .. }: &Package, folder: &str) -> Result<Vec<PathBuf>> {
    let folder = root.join(folder);
    if !folder.is_dir() {
        return Ok(Vec::new());
    }
    let is_shared = |path: &PathBuf| {
        let mut shared = manifest.problem.shared.iter();
        shared.any(|folder| path.starts_with(root.join(folder.get_ref())))
    };
    let is_source = |path: &PathBuf| FileKind::of(&manifest.languages, path) != FileKind::Unknown;
    let mut unnamed = files::list(&folder)?;
    unnamed.retain(|path| is_source(path) && !is_shared(path));
    let programs = Vec::from_iter(
        manifest
            .programs()
            .map(|source| root.join(source.get_ref())),
    );
    unnamed.retain(|path| !programs.contains(path));
    // Finding a program's modules means parsing it, so the search ends as soon as it can.
    for program in programs.iter().rev() {
        if !unnamed.is_empty() {
            let used = used_files(program)?;
            unnamed.retain(|path| !path.canonicalize().is_ok_and(|real| used.contains(&real)));
        }
    }
    Ok(unnamed)
}
