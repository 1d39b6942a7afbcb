//! Matches the value of `--main` against the paths in a student's folder, ignoring case.

use super::versions::split_copy_number;
use std::collections::BTreeSet;
use std::fmt;

/// A name such as `game`, `game.cpp` or `task2/main.py`.
pub struct MainName {
    given: String,
    parts: Vec<String>,
    /// Whether `game` also names `game (1).cpp`.
    includes_copies: bool,
}

impl MainName {
    /// Returns `None` for a name that is empty.
    pub fn new(given: &str, includes_copies: bool) -> Option<MainName> {
        let parts = given.split(['/', '\\']).map(str::to_lowercase);
        let parts: Vec<String> = parts.filter(|part| !matches!(&**part, "" | ".")).collect();
        (!parts.is_empty()).then(|| MainName {
            given: given.into(),
            parts,
            includes_copies,
        })
    }

    /// Tells whether the path ends with this name, with or without its extension.
    pub fn names_file(&self, path: &str) -> bool {
        let without_extension = path.rsplit_once('.').map_or(path, |(start, _)| start);
        let ends_with_name = |path| self.parts_of(path).ends_with(&self.parts);
        ends_with_name(path) || ends_with_name(without_extension)
    }

    /// Tells whether the path leads through a folder or zip of this name.
    pub fn names_folder_of(&self, path: &str) -> bool {
        let folders = self.folders_of(path);
        let mut runs = folders.windows(self.parts.len());
        runs.any(|run| run == self.parts)
    }

    /// Returns the folders that lie beside this task's folder. They hold a student's other tasks.
    pub fn sibling_folders(&self, paths: &[&str]) -> BTreeSet<String> {
        let all: Vec<Vec<String>> = paths.iter().map(|path| self.folders_of(path)).collect();
        let task = &self.parts[0];
        let parent = all.iter().find_map(|folders| {
            let depth = folders.iter().position(|folder| folder == task)?;
            Some(&folders[..depth])
        });
        let below = all
            .iter()
            .filter_map(|folders| folders.strip_prefix(parent?));
        let siblings = below.filter_map(|folders| folders.first());
        siblings.filter(|&folder| folder != task).cloned().collect()
    }

    /// Returns the folders on the way to a file, in the form in which they are compared.
    pub fn folders_of(&self, path: &str) -> Vec<String> {
        let mut folders = self.parts_of(path);
        folders.pop();
        folders
    }

    fn parts_of(&self, path: &str) -> Vec<String> {
        let comparable = |part: &str| match self.includes_copies {
            true => split_copy_number(part).0,
            false => part.into(),
        };
        let path = path.to_lowercase().replace(".zip/", "/");
        path.split('/').map(comparable).collect()
    }
}

impl fmt::Display for MainName {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.given)
    }
}
