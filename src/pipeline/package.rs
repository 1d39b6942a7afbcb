//! A folder with a `subtasks.toml`.

use super::files;
use super::manifest::{self, Manifest};
use super::programs::bundle;
use anyhow::{Context, Result};
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

/// A checker's code, callable without a process: output and answer to exit code and message.
pub type LinkedChecker = fn(&[u8], &[u8]) -> (u8, String);

pub struct Package {
    pub root: PathBuf,
    pub manifest: Manifest,
    /// Executables that are known to be built from these sources.
    pub prebuilt: BTreeMap<String, PathBuf>,
    /// Known to be built from the checker's source.
    pub linked_checker: Option<LinkedChecker>,
}

impl Package {
    pub fn open(root: &Path) -> Result<Package> {
        let manifest = Manifest::parse(&files::read(&root.join(manifest::FILE), files::MAX_TEXT)?)?;
        let root = root.canonicalize().with_context(|| format!("cannot open {}", root.display()))?;
        let fixed = manifest.tests.iter().flat_map(|entry| &entry.file);
        for file in manifest.programs().chain(&manifest.validator.kattis).chain(fixed) {
            if !root.join(file.get_ref()).is_file() {
                return Err(manifest.mistake(file, format!("the file {file} does not exist")));
            }
        }
        Ok(Package { root, manifest, prebuilt: BTreeMap::new(), linked_checker: None })
    }

    /// One message for each source in `solutions/` or `generators/` that the plan never uses.
    pub fn unused_sources(&self) -> Result<Vec<String>> {
        let manifest = &self.manifest;
        let called: BTreeSet<String> =
            manifest.tests.iter().filter_map(|entry| entry.words().into_iter().next()).collect();
        let mut messages = Vec::new();
        for (name, source) in manifest.generators.iter().filter(|(name, _)| !called.contains(*name)) {
            messages.push(format!(
                "{}:{}: {source} is unused: no test calls `{name}`",
                manifest::FILE,
                manifest.line(source)
            ));
        }
        let mut used = BTreeSet::new();
        for source in manifest.programs() {
            used.extend(bundle(&self.root.join(source.get_ref()))?.files);
        }
        let shared = |path: &Path| {
            manifest.problem.shared.iter().any(|shared| path.starts_with(self.root.join(shared.get_ref())))
        };
        for folder in
            ["solutions", "generators"].map(|name| self.root.join(name)).iter().filter(|folder| folder.is_dir())
        {
            for path in files::list(folder)? {
                let is_source = manifest.languages.for_file(&path).is_some() || files::is_executable(&path);
                if is_source && !shared(&path) && !used.contains(&path.canonicalize()?) {
                    let path = path.strip_prefix(&self.root)?.display();
                    messages.push(format!("{path} is unused: name it in {}, or remove it", manifest::FILE));
                }
            }
        }
        Ok(messages)
    }
}
