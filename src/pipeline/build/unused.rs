//! Sources that the manifest forgot.

use crate::package::Package;
use crate::package::manifest::{Entry, FILE, Manifest};
use crate::support::files;
use crate::toolchain::used_files;
use anyhow::Result;
use std::collections::BTreeSet;
use std::path::Path;

/// One message for each source in `solutions/` or `generators/` that the plan never uses.
pub fn unused_sources(package: &Package) -> Result<Vec<String>> {
    Ok([
        uncalled_generators(&package.manifest),
        unnamed_files(package)?,
    ]
    .concat())
}

fn uncalled_generators(manifest: &Manifest) -> Vec<String> {
    let generator = |entry: &Entry| entry.words().first().cloned();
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

fn unnamed_files(Package { root, manifest, .. }: &Package) -> Result<Vec<String>> {
    let mut used = BTreeSet::new();
    for source in manifest.programs() {
        used.extend(used_files(&root.join(source.get_ref()))?);
    }
    let is_shared = |path: &Path| {
        let mut shared = manifest.problem.shared.iter();
        shared.any(|folder| path.starts_with(root.join(folder.get_ref())))
    };
    let mut messages = Vec::new();
    let folders = ["solutions", "generators"].map(|name| root.join(name));
    for folder in folders.iter().filter(|folder| folder.is_dir()) {
        for path in files::list(folder)? {
            let is_source =
                manifest.languages.for_file(&path).is_some() || files::is_executable(&path);
            if is_source && !is_shared(&path) && !used.contains(&path.canonicalize()?) {
                let path = path.strip_prefix(root)?.display();
                messages.push(format!("{path} is unused: name it in {FILE}, or remove it"));
            }
        }
    }
    Ok(messages)
}
