//! Landlock rules for a judged program: read the system and itself, write its own folder, no TCP.

use anyhow::Result;
use std::collections::HashMap;
use std::ffi::OsString;
use std::os::fd::{AsRawFd, OwnedFd, RawFd};
use std::path::{Path, PathBuf};

const SYSTEM: &str = "/usr /bin /sbin /lib /lib32 /lib64 /etc /opt /nix/store /proc /sys /dev/zero /dev/random /dev/urandom";

pub struct Confinement {
    work: PathBuf,
    input: PathBuf,
    secrets: Vec<PathBuf>,
    /// Building a ruleset costs more than running a small program, so each is kept.
    rulesets: HashMap<Vec<OsString>, Option<OwnedFd>>,
}

impl Confinement {
    pub fn new(work: &Path, input: &Path, secrets: &[PathBuf]) -> Confinement {
        Confinement {
            work: work.into(),
            input: input.into(),
            secrets: secrets.into(),
            rulesets: HashMap::new(),
        }
    }

    pub fn secrets(&self) -> &[PathBuf] {
        &self.secrets
    }

    /// `None` where the system has no Landlock.
    pub fn ruleset(
        &mut self,
        own: &[OsString],
        notices: &mut Vec<String>,
    ) -> Result<Option<RawFd>> {
        if !self.rulesets.contains_key(own) {
            let real = |path: &Path| path.canonicalize().ok();
            let mut readable = vec![self.input.clone()];
            for root in SYSTEM
                .split(' ')
                .map(Path::new)
                .filter_map(real)
                .filter(|root| !self.secrets.contains(root))
            {
                around_secrets(root, &self.secrets, &mut readable);
            }
            for root in own.iter().map(Path::new).filter_map(real) {
                around_secrets(root, &self.secrets, &mut readable);
            }
            self.rulesets.insert(
                own.into(),
                build(&readable, &[&self.work, Path::new("/dev/null")], notices)?,
            );
        }
        Ok(self.rulesets[own].as_ref().map(OwnedFd::as_raw_fd))
    }
}

/// Landlock can only allow. So a folder with a secret below it is allowed piece by piece.
fn around_secrets(path: PathBuf, secrets: &[PathBuf], allowed: &mut Vec<PathBuf>) {
    if !secrets
        .iter()
        .any(|secret| secret.starts_with(&path) && *secret != path)
    {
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

const UNCONFINED: &str =
    "this system has no Landlock, so programs run unconfined: judge only code that you trust";

#[cfg(target_os = "linux")]
fn build(
    readable: &[PathBuf],
    writable: &[&Path],
    notices: &mut Vec<String>,
) -> Result<Option<OwnedFd>> {
    use landlock::path_beneath_rules as beneath;
    use landlock::{
        ABI, Access, AccessFs, AccessNet, CompatLevel, Compatible, Ruleset, RulesetAttr,
        RulesetCreatedAttr, Scope,
    };

    let abi = ABI::V6;
    let write = AccessFs::from_all(abi) & !(AccessFs::MakeChar | AccessFs::MakeBlock);
    let ruleset = Ruleset::default()
        .handle_access(AccessFs::from_all(abi))?
        .handle_access(AccessNet::from_all(abi))?;
    let ruleset = ruleset.scope(Scope::from_all(abi))?.create()?;
    let ruleset = ruleset
        .add_rules(beneath(readable, AccessFs::from_read(abi)))?
        .add_rules(beneath(writable, write))?;
    let ruleset: Option<OwnedFd> = ruleset.into();
    let strict = Ruleset::default().set_compatibility(CompatLevel::HardRequirement);
    if ruleset.is_none() {
        notices.push(UNCONFINED.into());
    } else if strict.handle_access(AccessNet::from_all(abi)).is_err() {
        notices
            .push("this kernel's Landlock confines files, but cannot block TCP connections".into());
    }
    Ok(ruleset)
}

#[cfg(not(target_os = "linux"))]
fn build(
    _readable: &[PathBuf],
    _writable: &[&Path],
    notices: &mut Vec<String>,
) -> Result<Option<OwnedFd>> {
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
        around_secrets(root.path().into(), &[at("src/contest")], &mut allowed);
        allowed.sort();
        assert_eq!(allowed, [at("lib"), at("src/other")]);
    }
}
