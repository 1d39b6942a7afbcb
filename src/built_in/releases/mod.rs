//! The code of earlier releases, for which today's linked programs also stand in.
//!
//! A copy of a released package may have no Cargo project, and then nothing could compile its
//! generators. Today's programs give the same output, as `tests/cli/released/` checks. If you
//! change a program's behaviour on purpose, remove it from the lists beside this file.
//!
//! Each line of a list has the digest of a file's bytes, its fingerprint, and its path.

use super::version::{KnownContents, KnownFile, Version};
use crate::support::digest::Digest;
use std::fs;
use std::path::Path;

/// The digests of `Cargo.toml` and of `Cargo.lock`, in a checkout and in a folder from `dab init`.
const SECOND_MANIFESTS: [&str; 2] = [
    "7d1afbff547c555991327b4c4cc7416a856dbb7a239bb1b74345ccb940434c08",
    "2678807c9beb3d13100be985b024ff06c1058b4d8ce81c7df6edfed4d61aa33d",
];
const SECOND_LOCKS: [&str; 2] = [
    "b89e0bb196df0ae72566fe9071fcf7baca758eb6e58094dd29a4b99b7bbe3763",
    "7716ce3da75e2200dfcec248b98932ce3782a74cbff79bf99a4de404b7672117",
];

/// The generators of the first release took their board type from the validator.
pub fn first() -> Version {
    Version {
        files: parse(include_str!("first.txt")),
        library_folder: "validator",
        owns_project: |_| false,
    }
}

pub fn second() -> Version {
    Version {
        files: parse(include_str!("second.txt")),
        library_folder: "src",
        owns_project: is_second_project,
    }
}

fn parse(list: &'static str) -> Vec<KnownFile> {
    let known = |line: &'static str| {
        let (of_bytes, rest) = line.split_once(' ')?;
        let (fingerprint, path) = rest.split_once(' ')?;
        let contents = KnownContents::Digests {
            of_bytes,
            fingerprint,
        };
        Some(KnownFile { path, contents })
    };
    list.lines().filter_map(known).collect()
}

fn is_second_project(root: &Path) -> bool {
    let lock = root.join("Cargo.lock");
    has_digest(&root.join("Cargo.toml"), &SECOND_MANIFESTS)
        && (!lock.exists() || has_digest(&lock, &SECOND_LOCKS))
        && !root.join("build.rs").exists()
}

fn has_digest(path: &Path, known: &[&str]) -> bool {
    fs::read_to_string(path).is_ok_and(|text| {
        let digest = Digest::of_bytes(text.replace("\r\n", "\n").as_bytes());
        known.contains(&digest.to_string().as_str())
    })
}

#[cfg(test)]
mod tests {
    use crate::built_in::fingerprint::fingerprint;
    use crate::built_in::version::is_module;
    use crate::support::digest::Digest;
    use std::io::{Cursor, Read};

    /// Writes the list for the programs that are listed already, and for all modules in `folders`.
    fn list_from(package: &[u8], folders: &[&str], listed: &str) -> String {
        let mut zip = zip::ZipArchive::new(Cursor::new(package)).unwrap();
        let mut list = String::new();
        for index in 0..zip.len() {
            let (mut file, mut bytes) = (zip.by_index(index).unwrap(), Vec::new());
            file.read_to_end(&mut bytes).unwrap();
            let path = file.name().unwrap();
            let is_in_folders = folders.iter().any(|folder| path.starts_with(folder));
            let is_listed = listed.contains(&format!(" {path}\n"));
            if file.is_file() && (is_in_folders && is_module(&path) || is_listed) {
                let (digest, fingerprint) =
                    (Digest::of_bytes(&bytes), fingerprint(&bytes).unwrap());
                list += &format!("{digest} {fingerprint} {path}\n");
            }
        }
        list
    }

    #[test]
    fn the_list_of_the_first_release_describes_its_package() {
        let package = include_bytes!("../../../tests/released/first/package.zip");
        let listed = include_str!("first.txt");
        let expected = list_from(package, &["checker", "generators", "validator"], listed);
        assert!(listed == expected, "first.txt should be:\n{expected}");
    }

    #[test]
    fn the_list_of_the_second_release_describes_its_package() {
        let package = include_bytes!("../../../tests/released/second/init.zip");
        let listed = include_str!("second.txt");
        let folders = ["checker", "generators", "solutions", "src", "validator"];
        let expected = list_from(package, &folders, listed);
        assert!(listed == expected, "second.txt should be:\n{expected}");
    }
}
