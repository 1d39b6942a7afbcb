//! The Landlock rules for a confined program. It may read the system's folders and its own files,
//! write in its own folder, and make no TCP connection.

use anyhow::Result;
use std::ffi::OsString;
use std::os::fd::OwnedFd;
use std::path::{Path, PathBuf};

const SYSTEM_PATHS: &str = "/usr /bin /sbin /lib /lib32 /lib64 /etc /opt /nix/store /proc /sys \
                      /dev/zero /dev/random /dev/urandom";
const UNCONFINED: &str =
    "this system has no Landlock, so programs run unconfined: judge only code that you trust";

pub struct AllowedPaths {
    pub readable: Vec<PathBuf>,
    pub writable: Vec<PathBuf>,
    /// A folder that others use too. The program may create and use files there, but not list them.
    pub shared: Option<PathBuf>,
}

impl AllowedPaths {
    /// Allows reading the system's folders and `own`, except for the secrets below them. A path in
    /// `own` is allowed even if it is a secret or lies inside one.
    pub fn system_and(own: &[OsString], secrets: &[PathBuf]) -> AllowedPaths {
        let real = |path: &Path| path.canonicalize().ok();
        let system = SYSTEM_PATHS.split(' ').map(Path::new).filter_map(real);
        let system = system.filter(|root| !secrets.contains(root));
        let mut readable = Vec::new();
        for root in system.chain(own.iter().map(Path::new).filter_map(real)) {
            allow_except_secrets(root, secrets, &mut readable);
        }
        AllowedPaths {
            readable,
            writable: vec!["/dev/null".into()],
            shared: None,
        }
    }
}

/// Landlock has no rule that denies, so a folder with a secret below it is allowed entry by entry.
fn allow_except_secrets(path: PathBuf, secrets: &[PathBuf], allowed: &mut Vec<PathBuf>) {
    let lies_below = |secret: &PathBuf| secret.starts_with(&path) && *secret != path;
    if !secrets.iter().any(lies_below) {
        return allowed.push(path);
    }
    for entry in path.read_dir().into_iter().flatten().flatten() {
        // A rule on a link would open its target.
        if !secrets.contains(&entry.path())
            && entry.file_type().is_ok_and(|kind| !kind.is_symlink())
        {
            allow_except_secrets(entry.path(), secrets, allowed);
        }
    }
}

/// Builds the Landlock ruleset. Where the system has no Landlock, it adds a notice and returns
/// `None`.
#[cfg(target_os = "linux")]
pub fn ruleset(paths: &AllowedPaths, notices: &mut Vec<String>) -> Result<Option<OwnedFd>> {
    use anyhow::Context;
    use landlock::{ABI, Access, AccessFs, AccessNet, CompatLevel, Compatible, Scope};
    use landlock::{Ruleset, RulesetAttr, RulesetCreatedAttr, path_beneath_rules};

    let strict = Ruleset::default().set_compatibility(CompatLevel::HardRequirement);
    if strict.handle_access(AccessFs::from_all(ABI::V1)).is_err() {
        notices.push(UNCONFINED.into());
        return Ok(None);
    }
    let abi = ABI::V6;
    let read = AccessFs::from_read(abi);
    let write = AccessFs::from_all(abi) & !(AccessFs::MakeChar | AccessFs::MakeBlock);
    let use_files = AccessFs::from_file(abi) | AccessFs::MakeReg | AccessFs::RemoveFile;
    let ruleset = Ruleset::default()
        .handle_access(AccessFs::from_all(abi))?
        .handle_access(AccessNet::from_all(abi))?
        .scope(Scope::from_all(abi))?
        .create()?
        .add_rules(path_beneath_rules(&paths.readable, read))?
        .add_rules(path_beneath_rules(&paths.writable, write))?
        .add_rules(path_beneath_rules(&paths.shared, use_files))?;
    let descriptor: Option<OwnedFd> = ruleset.into();
    descriptor.context("Landlock made no ruleset").map(Some)
}

#[cfg(not(target_os = "linux"))]
pub fn ruleset(_paths: &AllowedPaths, notices: &mut Vec<String>) -> Result<Option<OwnedFd>> {
    notices.push(UNCONFINED.into());
    Ok(None)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_secret_below_an_allowed_folder_is_left_out() {
        let root = tempfile::tempdir().unwrap();
        let at = |name: &str| root.path().join(name);
        for folder in ["lib", "src/contest", "src/other"] {
            std::fs::create_dir_all(at(folder)).unwrap();
        }
        std::os::unix::fs::symlink(at("src/contest"), at("link")).unwrap();
        let mut allowed = Vec::new();
        allow_except_secrets(root.path().into(), &[at("src/contest")], &mut allowed);
        allowed.sort();
        assert_eq!(allowed, [at("lib"), at("src/other")]);
    }
}
