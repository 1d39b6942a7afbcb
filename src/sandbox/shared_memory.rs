//! A `/dev/shm` of their own for one supervisor's programs.

use super::lifetime::remove_folder;
use std::{fs, io};

pub const FOLDER: &str = "/dev/shm";

/// After an error this process may be half way into a namespace, and is of no more use.
#[cfg(target_os = "linux")]
pub fn make_private() -> io::Result<()> {
    use rustix::mount::{MountFlags, MountPropagationFlags, mount, mount_change};
    use rustix::process::{getegid, geteuid};

    let (user, group) = (geteuid(), getegid().as_raw());
    super::sys::enter_own_mounts(!user.is_root())?;
    if !user.is_root() {
        fs::write("/proc/self/setgroups", "deny")?;
        fs::write("/proc/self/uid_map", format!("{0} {0} 1", user.as_raw()))?;
        fs::write("/proc/self/gid_map", format!("{group} {group} 1"))?;
    }
    // Or the new mount would show on the whole system.
    mount_change(
        "/",
        MountPropagationFlags::DOWNSTREAM | MountPropagationFlags::REC,
    )?;
    Ok(mount(
        "dab",
        FOLDER,
        "tmpfs",
        MountFlags::NOSUID,
        c"size=256m",
    )?)
}

#[cfg(not(target_os = "linux"))]
pub fn make_private() -> io::Result<()> {
    Err(io::ErrorKind::Unsupported.into())
}

/// Only for a private one.
pub fn empty() {
    for entry in fs::read_dir(FOLDER).into_iter().flatten().flatten() {
        if fs::remove_file(entry.path()).is_err() {
            remove_folder(&entry.path());
        }
    }
}
