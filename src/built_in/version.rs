//! One version of the package's code, and the comparison of a folder with it.

use super::fingerprint::fingerprint;
use super::{files, programs, project};
use crate::support::digest::Digest;
use crate::support::files::{MAX_TEXT, read};
use std::collections::HashMap;
use std::path::Path;

/// Today's code, or that of an earlier release whose programs behave as today's do.
pub struct Version {
    pub files: Vec<KnownFile>,
    /// The generators use the modules in this folder besides their own.
    pub library_folder: &'static str,
    /// Tells whether the Cargo project in a folder is one that this version came with.
    pub owns_project: fn(&Path) -> bool,
}

pub struct KnownFile {
    pub path: &'static str,
    pub contents: KnownContents,
}

pub enum KnownContents {
    Embedded(&'static [u8]),
    /// Both digests are hexadecimal. That of the bytes spares reading an untouched file's tokens.
    Digests {
        of_bytes: &'static str,
        fingerprint: &'static str,
    },
}

impl Version {
    pub fn current() -> Version {
        let known = |&(path, bytes)| KnownFile {
            path,
            contents: KnownContents::Embedded(bytes),
        };
        Version {
            files: files::PACKAGE.iter().map(known).collect(),
            library_folder: "src",
            owns_project: project::is_current,
        }
    }

    /// Returns those of `sources` whose code in the folder is the code of this version.
    pub fn unedited(&self, root: &Path, sources: &[&'static str]) -> Vec<&'static str> {
        // Programs share modules, and each module is compared only once.
        let mut compared = HashMap::new();
        let mut is_unedited = |file: &KnownFile| {
            let compare = || file.is_unedited_in(root);
            *compared.entry(file.path).or_insert_with(compare)
        };
        let modules = self.modules_needed_in(root);
        let mut unedited = sources.to_vec();
        unedited.retain(|source| {
            let files = self.files_of(source, &modules);
            files.is_some_and(|files| files.into_iter().all(&mut is_unedited))
        });
        unedited
    }

    /// Lists a program's modules and then its own source, or nothing if this version lacks it. A
    /// program is taken to use every module in its top folder.
    pub fn files_of<'a>(
        &'a self,
        source: &str,
        modules: &[&'a KnownFile],
    ) -> Option<Vec<&'a KnownFile>> {
        let main = self.files.iter().find(|file| file.path == source)?;
        let mut files = modules.to_vec();
        files.retain(|module| {
            let folder = top_folder(module.path);
            folder == top_folder(source)
                || programs::is_generator(source) && folder == self.library_folder
        });
        files.push(main);
        Some(files)
    }

    /// A copy of the package may leave out the whole library in `src`. It then means `dab`'s own.
    pub fn modules_needed_in(&self, root: &Path) -> Vec<&KnownFile> {
        let parts = ["src/lib.rs", "src/game", "src/mutants"];
        let has_library = parts.iter().any(|part| root.join(part).exists());
        let modules = self.files.iter().filter(|file| is_module(file.path));
        let needed = modules.filter(|file| has_library || top_folder(file.path) != "src");
        needed.collect()
    }
}

impl KnownFile {
    pub fn is_verbatim_in(&self, root: &Path) -> bool {
        let theirs = read(&root.join(self.path), MAX_TEXT);
        theirs.is_ok_and(|theirs| self.contents.has_bytes(&theirs))
    }

    fn is_unedited_in(&self, root: &Path) -> bool {
        let path = root.join(self.path);
        let is_same = |theirs: Vec<u8>| {
            self.contents.has_bytes(&theirs)
                || self.path.ends_with(".rs") && self.contents.has_fingerprint_of(&theirs)
        };
        read(&path, MAX_TEXT).is_ok_and(is_same) && !(is_module(self.path) && is_ambiguous(&path))
    }
}

impl KnownContents {
    fn has_bytes(&self, theirs: &[u8]) -> bool {
        match *self {
            KnownContents::Embedded(ours) => theirs == ours,
            KnownContents::Digests { of_bytes, .. } => {
                Digest::of_bytes(theirs).to_string() == of_bytes
            }
        }
    }

    fn has_fingerprint_of(&self, theirs: &[u8]) -> bool {
        fingerprint(theirs).is_some_and(|found| match *self {
            KnownContents::Embedded(ours) => fingerprint(ours) == Some(found),
            KnownContents::Digests { fingerprint, .. } => found.to_string() == fingerprint,
        })
    }
}

fn top_folder(path: &str) -> &str {
    path.split('/').next().unwrap_or(path)
}

/// Tells whether a linked program may use this file. That holds for every file of the library,
/// which could include data, and elsewhere for Rust files that are neither programs nor tests.
pub fn is_module(path: &str) -> bool {
    let is_in_library = path.starts_with("src/") || path.starts_with("generators/shared/");
    let is_program =
        path == "validator/kattis.rs" || programs::sources().any(|source| source == path);
    (is_in_library || path.ends_with(".rs")) && !is_program && !path.ends_with("/tests.rs")
}

/// rustc refuses a module that exists both as `NAME.rs` and as `NAME/mod.rs`.
fn is_ambiguous(module: &Path) -> bool {
    match module.parent() {
        Some(folder) if module.ends_with("mod.rs") => folder.with_extension("rs").exists(),
        _ => module.with_extension("").join("mod.rs").exists(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::pipeline::compile::used_files;

    /// Otherwise an edit to that file would go unnoticed, and the linked program would stand in.
    #[test]
    fn every_file_that_a_linked_program_uses_is_compared() {
        let root = Path::new(env!("CARGO_MANIFEST_DIR"))
            .canonicalize()
            .unwrap();
        let version = Version::current();
        let modules = version.modules_needed_in(&root);
        for source in programs::sources() {
            let mut used = used_files(&root.join(source)).unwrap();
            if programs::is_generator(source) {
                used.extend(used_files(&root.join("src/lib.rs")).unwrap());
            }
            let compared = version.files_of(source, &modules).unwrap();
            for file in used {
                let path = file.strip_prefix(&root).unwrap().to_str().unwrap();
                let is_compared = compared.iter().any(|file| file.path == path);
                assert!(
                    is_compared || path.ends_with("/tests.rs"),
                    "{path} of {source}"
                );
            }
        }
    }
}
