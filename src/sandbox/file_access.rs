//! Landlock rules for a program: read the system and its own files, write its own folder, no TCP.

use anyhow::Result;
use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};

const SYSTEM: &str = "/usr /bin /sbin /lib /lib32 /lib64 /etc /opt /nix/store /proc /sys \
                      /dev/zero /dev/random /dev/urandom";
const UNCONFINED: &str =
    "this system has no Landlock, so programs run unconfined: judge only code that you trust";

/// What a program may touch.
pub struct Access {
    pub readable: Vec<PathBuf>,
    pub writable: Vec<PathBuf>,
    /// A folder that others use too: it may create and use files there, but not list them.
    pub shared: Option<PathBuf>,
}

impl Access {
    /// One of `own` that is a secret, or lies inside one, is meant to be read all the same.
    pub fn to_system_and(own: &[OsString], secrets: &[PathBuf]) -> Access {
        let real = |path: &Path| path.canonicalize().ok();
        let system = SYSTEM.split(' ').map(Path::new).filter_map(real);
        let system = system.filter(|root| !secrets.contains(root));
        let mut readable = Vec::new();
        for root in system.chain(own.iter().map(Path::new).filter_map(real)) {
            around_secrets(root, secrets, &mut readable);
        }
        Access {
            readable,
            writable: vec!["/dev/null".into()],
            shared: None,
        }
    }
}

/// Landlock can only allow. So a folder with a secret below it is allowed piece by piece.
fn around_secrets(path: PathBuf, secrets: &[PathBuf], allowed: &mut Vec<PathBuf>) {
    let lies_below = |secret: &PathBuf| secret.starts_with(&path) && *secret != path;
    if !secrets.iter().any(lies_below) {
        return allowed.push(path);
    }
    for entry in path.read_dir().into_iter().flatten().flatten() {
        // A rule on a link would open its target.
        if !secrets.contains(&entry.path())
            && entry.file_type().is_ok_and(|kind| !kind.is_symlink())
        {
            around_secrets(entry.path(), secrets, allowed);
        }
    }
}

#[cfg(target_os = "linux")]
pub struct Rules(std::os::fd::OwnedFd);

#[cfg(target_os = "linux")]
impl Rules {
    /// `None` where the system has no Landlock.
    pub fn new(access: &Access, notices: &mut Vec<String>) -> Result<Option<Rules>> {
        use landlock::{ABI, Access as _, AccessFs, AccessNet, CompatLevel, Compatible, Scope};
        use landlock::{Ruleset, RulesetAttr, RulesetCreatedAttr, path_beneath_rules as beneath};

        let strict = Ruleset::default().set_compatibility(CompatLevel::HardRequirement);
        if strict.handle_access(AccessFs::from_all(ABI::V1)).is_err() {
            notices.push(UNCONFINED.into());
            return Ok(None);
        }
        let abi = ABI::V6;
        let write = AccessFs::from_all(abi) & !(AccessFs::MakeChar | AccessFs::MakeBlock);
        let use_files = AccessFs::from_file(abi) | AccessFs::MakeReg | AccessFs::RemoveFile;
        let ruleset = Ruleset::default()
            .handle_access(AccessFs::from_all(abi))?
            .handle_access(AccessNet::from_all(abi))?
            .scope(Scope::from_all(abi))?
            .create()?
            .add_rules(beneath(&access.readable, AccessFs::from_read(abi)))?
            .add_rules(beneath(&access.writable, write))?
            .add_rules(beneath(&access.shared, use_files))?;
        let ruleset = Option::from(ruleset).ok_or(io::Error::other("Landlock made no ruleset"))?;
        Ok(Some(Rules(ruleset)))
    }

    /// On this process, for good.
    pub fn enforce(&self) -> io::Result<()> {
        super::sys::enter_landlock(&self.0)
    }
}

#[cfg(not(target_os = "linux"))]
pub enum Rules {}

#[cfg(not(target_os = "linux"))]
impl Rules {
    pub fn new(_access: &Access, notices: &mut Vec<String>) -> Result<Option<Rules>> {
        notices.push(UNCONFINED.into());
        Ok(None)
    }

    pub fn enforce(&self) -> io::Result<()> {
        match *self {}
    }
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
        around_secrets(root.path().into(), &[at("src/contest")], &mut allowed);
        allowed.sort();
        assert_eq!(allowed, [at("lib"), at("src/other")]);
    }
}
