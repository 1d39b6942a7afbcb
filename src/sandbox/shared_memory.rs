//! A private `/dev/shm` for the programs of one supervisor, made with a mount namespace.

use super::cleanup::remove_folder;
use std::{fs, io};

pub const FOLDER: &str = "/dev/shm";

/// Mounts an empty `/dev/shm` that only this process and its children see. After an error the
/// process may be halfway into a namespace, so it must not run any job.
#[cfg(target_os = "linux")]
pub fn make_private() -> io::Result<()> {
    use rustix::mount::{MountFlags, MountPropagationFlags, mount, mount_change};
    use rustix::process::{getegid, geteuid};

    let (user, group) = (geteuid(), getegid().as_raw());
    super::sys::unshare_mounts(!user.is_root())?;
    if !user.is_root() {
        fs::write("/proc/self/setgroups", "deny")?;
        fs::write("/proc/self/uid_map", format!("{0} {0} 1", user.as_raw()))?;
        fs::write("/proc/self/gid_map", format!("{group} {group} 1"))?;
    }
    // Without this, the new mount would propagate to the whole system.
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

/// Removes everything in `/dev/shm`. This may only be called after `make_private` has succeeded.
pub fn empty() {
    for entry in fs::read_dir(FOLDER).into_iter().flatten().flatten() {
        if fs::remove_file(entry.path()).is_err() {
            remove_folder(&entry.path());
        }
    }
}
