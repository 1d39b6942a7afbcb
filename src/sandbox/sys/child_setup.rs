//! The limits and the confinement that a child process applies to itself before `exec`.

use crate::sandbox::affinity;
use rustix::process::{Resource, Rlimit, setpgid, setrlimit};
use std::io;
use std::os::fd::OwnedFd;
use std::os::unix::process::CommandExt;
use std::process::Command;

#[derive(Default)]
pub struct ChildSetup {
    pub cpu_seconds: u64,
    pub stack_bytes: Option<u64>,
    /// The largest file that the program may write.
    pub file_bytes: Option<u64>,
    pub landlock_ruleset: Option<OwnedFd>,
}

impl ChildSetup {
    /// Makes the command's child apply this setup between `fork` and `exec`.
    pub fn attach_to(self, command: &mut Command) {
        // SAFETY: `apply` is async-signal-safe.
        unsafe { command.pre_exec(move || self.apply()) };
    }

    /// Applies the setup to the current process. This cannot be undone.
    ///
    /// It runs after `fork` or `vfork`, so it must stay async-signal-safe: it may make system
    /// calls, but it may not allocate, take a lock or panic.
    pub(super) fn apply(&self) -> io::Result<()> {
        setpgid(None, None)?;
        affinity::restore()?;
        set_limit(Resource::Core, Some(0));
        set_limit(Resource::Cpu, Some(self.cpu_seconds));
        set_limit(Resource::Stack, self.stack_bytes);
        set_limit(Resource::Fsize, self.file_bytes);
        #[cfg(target_os = "linux")]
        rustix::process::set_parent_process_death_signal(Some(rustix::process::Signal::KILL))?;
        match &self.landlock_ruleset {
            Some(ruleset) => enforce_landlock(ruleset),
            None => Ok(()),
        }
    }
}

fn set_limit(resource: Resource, value: Option<u64>) {
    if value.is_some() {
        let limit = Rlimit {
            current: value,
            maximum: value,
        };
        // This fails only when a lower limit is already in force, which serves just as well.
        let _ = setrlimit(resource, limit);
    }
}

/// Restricts this process and all that it starts. The `landlock` crate has such a function, but it
/// consumes the ruleset, which the fork server needs for every run.
#[cfg(target_os = "linux")]
fn enforce_landlock(ruleset: &OwnedFd) -> io::Result<()> {
    use std::os::fd::AsRawFd;
    rustix::thread::set_no_new_privs(true)?;
    // SAFETY: the call takes no pointers.
    match unsafe { libc::syscall(libc::SYS_landlock_restrict_self, ruleset.as_raw_fd(), 0) } {
        0 => Ok(()),
        _ => Err(io::Error::last_os_error()),
    }
}

#[cfg(not(target_os = "linux"))]
fn enforce_landlock(_ruleset: &OwnedFd) -> io::Result<()> {
    Err(io::ErrorKind::Unsupported.into())
}
