//! Sources that the manifest forgot.

use crate::pipeline::files;
use crate::pipeline::manifest;
use crate::pipeline::package::Package;
use crate::pipeline::programs::bundle;
use anyhow::Result;
use std::collections::BTreeSet;
use std::path::Path;

/// One message for each source in `solutions/` or `generators/` that the plan never uses.
pub fn unused_sources(package: &Package) -> Result<Vec<String>> {
    let manifest = &package.manifest;
    let called: BTreeSet<String> = manifest
        .tests
        .iter()
        .filter_map(|entry| entry.words().into_iter().next())
        .collect();
    let mut messages = Vec::new();
    for (name, source) in manifest
        .generators
        .iter()
        .filter(|(name, _)| !called.contains(*name))
    {
        messages.push(format!(
            "{}:{}: {source} is unused: no test calls `{name}`",
            manifest::FILE,
            manifest.line(source)
        ));
    }
    let mut used = BTreeSet::new();
    for source in manifest.programs() {
        used.extend(bundle(&package.root.join(source.get_ref()))?.files);
    }
    let shared = |path: &Path| {
        manifest
            .problem
            .shared
            .iter()
            .any(|shared| path.starts_with(package.root.join(shared.get_ref())))
    };
    for folder in ["solutions", "generators"]
        .map(|name| package.root.join(name))
        .iter()
        .filter(|folder| folder.is_dir())
    {
        for path in files::list(folder)? {
            let is_source =
                manifest.languages.for_file(&path).is_some() || files::is_executable(&path);
            if is_source && !shared(&path) && !used.contains(&path.canonicalize()?) {
                let path = path.strip_prefix(&package.root)?.display();
                messages.push(format!(
                    "{path} is unused: name it in {}, or remove it",
                    manifest::FILE
                ));
            }
        }
    }
    Ok(messages)
}
