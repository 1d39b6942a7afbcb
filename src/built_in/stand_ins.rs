//! Decides which of a package's programs need no compiling, because `dab` has them linked in.
//!
//! In doubt the answer is no. A needless compilation costs seconds, but a wrong stand-in would
//! let a package pass that does not compile.

use super::version::{KnownFile, Version};
use super::{programs, project, releases};
use crate::support::digest::Digest;
use crate::toolchain::{BuiltInProgram, Languages};
use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

/// The programs that can stand in for a folder's sources. They are found without the manifest, so
/// that it can be read at the same time.
pub struct StandIns(BTreeMap<String, BuiltInProgram>);

impl StandIns {
    pub fn in_folder(root: &Path) -> StandIns {
        let mut sources = find_in_any_version(|version, sources| {
            let mut unedited = version.unedited(root, sources);
            if !unedited.is_empty()
                && let Some(cargo_toml) = project::foreign_manifest(root, version.owns_project)
            {
                // That project may choose other crates or flags for whatever it compiles.
                unedited.retain(|source| {
                    !programs::is_generator(source) && !cargo_toml.contains(source)
                });
            }
            unedited
        });
        sources.retain(|source| !leaves_its_modules(root, source));
        let by_source = |source: &'static str| (source.to_string(), stand_in(source));
        StandIns(sources.into_iter().map(by_source).collect())
    }

    /// Returns the stand-ins by source, without those for which the package has its own compile
    /// command. Such a command does not apply to the generators, which Cargo compiles.
    pub fn under(mut self, languages: &Languages) -> BTreeMap<String, BuiltInProgram> {
        self.0.retain(|source, _| {
            programs::is_generator(source) || !languages.differ_for(source.as_ref())
        });
        self.0
    }
}

/// Lists the linked programs whose code in this folder is unedited, however it would be compiled.
pub fn unedited(root: &Path) -> Vec<&'static str> {
    find_in_any_version(|version, sources| version.unedited(root, sources))
}

/// Tells whether a program and its modules are today's built-in files, byte for byte. Only those
/// are known to compile after they are joined into one file, as the project's tests do that.
pub fn is_verbatim(root: &Path, source: &str) -> bool {
    let current = Version::current();
    let modules = current.modules_needed_in(root);
    let is_same = |file: &KnownFile| file.is_verbatim_in(root);
    let files = current.files_of(source, &modules);
    files.is_some_and(|files| files.into_iter().all(is_same))
}

/// Offers each version, from the newest, the programs that no newer version has matched.
fn find_in_any_version(
    matches: impl Fn(&Version, &[&'static str]) -> Vec<&'static str>,
) -> Vec<&'static str> {
    let (mut found, mut remaining) = (Vec::new(), Vec::from_iter(programs::sources()));
    for version in [Version::current, releases::second, releases::first] {
        found.extend(matches(&version(), &remaining));
        remaining.retain(|source| !found.contains(source));
    }
    found
}

/// Tells whether a symbolic link leads away from the program's top folder. The compiler is given
/// the real path, so it would look for the modules somewhere else.
fn leaves_its_modules(root: &Path, source: &str) -> bool {
    let (top, rest) = source.split_once('/').unwrap_or(("", source));
    let usual = fs::canonicalize(root.join(top)).map(|top| top.join(rest));
    !programs::is_generator(source) && usual.ok() != fs::canonicalize(root.join(source)).ok()
}

fn stand_in(source: &'static str) -> BuiltInProgram {
    BuiltInProgram {
        name: source,
        digest: Digest::of(&(env!("DAB_BUILD_ID"), source)),
    }
}

#[cfg(test)]
mod tests {
    use super::{is_verbatim, unedited};
    use crate::built_in::files::unpack;
    use std::fs;

    #[test]
    fn a_comment_in_a_module_leaves_a_program_unedited_but_not_verbatim() {
        let (folder, reference) = (tempfile::tempdir().unwrap(), "solutions/accepted/dp.rs");
        let root = folder.path();
        unpack(root).unwrap();
        assert!(is_verbatim(root, reference) && !is_verbatim(root, "solutions/mine.rs"));
        let module = root.join("solutions/board.rs");
        fs::write(&module, fs::read_to_string(&module).unwrap() + "// mine").unwrap();
        assert!(unedited(root).contains(&reference) && !is_verbatim(root, reference));
    }
}
