//! The files and variables that a compiler read from outside its folder, taken from the
//! Makefile-style list that it writes. A cached result is valid only while they stay the same.

use crate::support::stamp::Stamp;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::env;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

/// The compiler writes its list to this file in its folder.
pub const DEPENDENCY_LIST: &str = ".dependencies";

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Dependencies {
    files: BTreeMap<OsString, Option<Stamp>>,
    /// The environment variables that Rust's `env!` read.
    variables: BTreeMap<String, Option<OsString>>,
}

impl Dependencies {
    /// Reads the list in the folder and deletes it. Only GCC, Clang and rustc write one.
    pub fn take_from(folder: &Path) -> Dependencies {
        let list = std::fs::read(folder.join(DEPENDENCY_LIST)).unwrap_or_default();
        let _ = std::fs::remove_file(folder.join(DEPENDENCY_LIST));
        let list = String::from_utf8_lossy(&list);
        let mut found = Dependencies::default();
        for path in prerequisites(&list) {
            let path = folder.join(path);
            let real = path.canonicalize().unwrap_or_default();
            if !real.starts_with(folder) {
                found.files.insert(path.clone().into(), Stamp::of(&path));
            }
        }
        let lines = list.lines();
        for line in lines.filter_map(|line| line.strip_prefix("# env-dep:")) {
            let name = line.split('=').next().unwrap_or_default();
            found.variables.insert(name.into(), env::var_os(name));
        }
        found
    }

    pub fn extend(&mut self, more: Dependencies) {
        self.files.extend(more.files);
        self.variables.extend(more.variables);
    }

    /// Returns false if a file cannot be watched, or may have changed while the compiler ran.
    pub fn are_older_than(&self, start: SystemTime) -> bool {
        let is_older =
            |stamp: &Option<Stamp>| stamp.is_some_and(|stamp| !stamp.changed_since(start));
        self.files.values().all(is_older)
    }

    pub fn are_unchanged(&self) -> bool {
        let (mut files, mut variables) = (self.files.iter(), self.variables.iter());
        files.all(|(path, stamp)| Stamp::of(path.as_ref()) == *stamp)
            && variables.all(|(name, value)| env::var_os(name) == *value)
    }
}

/// Returns the files that the rules of a Makefile depend on.
pub fn prerequisites(rules: &str) -> Vec<PathBuf> {
    let rules = rules.replace("\\\n", " ").replace("\\ ", "\0");
    let rules = rules.lines().filter(|line| !line.starts_with('#'));
    let lists = rules.filter_map(|rule| Some(rule.split_once(": ")?.1));
    let unescape = |name: &str| {
        name.replace('\0', " ")
            .replace("\\#", "#")
            .replace("$$", "$")
    };
    let names = lists.flat_map(str::split_ascii_whitespace);
    names.map(|name| unescape(name).into()).collect()
}
