//! Safe wrappers for the system calls that neither std nor `rustix` offers safely. All of the
//! driver's `unsafe` code is in this module, and nothing that it exports is `unsafe` to call.

mod child_setup;
#[cfg(target_os = "linux")]
mod clone;
#[cfg(target_os = "linux")]
mod exec;
#[cfg(target_os = "linux")]
mod server_process;

pub use self::child_setup::ChildSetup;
#[cfg(target_os = "linux")]
pub use self::server_process::ServerProcess;

#[cfg(target_os = "linux")]
use std::io;
use std::os::unix::process::ExitStatusExt;
use std::process::ExitStatus;
use std::time::Duration;

pub struct EndedChild {
    pub pid: i32,
    pub status: ExitStatus,
    /// This includes the time of the children that it waited for.
    pub cpu: Duration,
    pub memory_bytes: u64,
}

pub enum Reaped {
    Child(EndedChild),
    StillRunning,
    NoneLeft,
}

/// Collects one child that has ended, without waiting. Only `wait4` tells what that child used.
pub fn reap() -> Reaped {
    let mut status = 0;
    // SAFETY: `rusage` is plain integers, and both pointers are to live locals.
    let (pid, usage) = unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        let pid = libc::wait4(-1, &mut status, libc::WNOHANG, &mut usage);
        (pid, usage)
    };
    let time = |time: libc::timeval| Duration::new(time.tv_sec as u64, time.tv_usec as u32 * 1000);
    let unit = if cfg!(target_os = "macos") { 1 } else { 1024 };
    match pid {
        0 => Reaped::StillRunning,
        ..0 => Reaped::NoneLeft,
        _ => Reaped::Child(EndedChild {
            pid,
            status: ExitStatus::from_raw(status),
            cpu: time(usage.ru_utime) + time(usage.ru_stime),
            memory_bytes: usage.ru_maxrss as u64 * unit,
        }),
    }
}

/// Says whether this process ignores the signal, as it does SIGHUP under `nohup`.
pub fn is_ignored(signal: i32) -> bool {
    // SAFETY: `sigaction` is plain data, and with no new action the call only reads.
    unsafe {
        let mut old: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &mut old);
        old.sa_sigaction == libc::SIG_IGN
    }
}

/// Says whether two processes have one address space, as they do after `vfork`.
pub fn share_all_memory(pids: [i32; 2]) -> bool {
    #[cfg(target_os = "linux")]
    {
        const KCMP_VM: i32 = 1;
        // SAFETY: the call takes no pointers.
        unsafe { libc::syscall(libc::SYS_kcmp, pids[0], pids[1], KCMP_VM, 0, 0) == 0 }
    }
    #[cfg(not(target_os = "linux"))]
    {
        pids[0] == pids[1]
    }
}

/// Installs a seccomp filter for this process and all that it starts. This cannot be undone.
#[cfg(target_os = "linux")]
pub fn install_seccomp_filter(filter: &mut [libc::sock_filter]) -> io::Result<()> {
    rustix::thread::set_no_new_privs(true)?;
    let program = libc::sock_fprog {
        len: filter.len() as u16,
        filter: filter.as_mut_ptr(),
    };
    // Without this flag, older kernels would slow the programs down to guard against speculation.
    let flags = libc::SECCOMP_FILTER_FLAG_SPEC_ALLOW;
    // SAFETY: the kernel copies `len` instructions from a live slice.
    match unsafe {
        libc::syscall(
            libc::SYS_seccomp,
            libc::SECCOMP_SET_MODE_FILTER,
            flags,
            &program,
        )
    } {
        0 => Ok(()),
        _ => Err(io::Error::last_os_error()),
    }
}

/// Moves this process into a new mount namespace. An unprivileged process may only do that together
/// with a new user namespace.
#[cfg(target_os = "linux")]
pub fn unshare_mounts(with_user_namespace: bool) -> io::Result<()> {
    use rustix::thread::{UnshareFlags, unshare_unsafe};
    let mut flags = UnshareFlags::NEWNS;
    flags.set(UnshareFlags::NEWUSER, with_user_namespace);
    // SAFETY: only unsharing the table of descriptors could break other code.
    Ok(unsafe { unshare_unsafe(flags) }?)
}
