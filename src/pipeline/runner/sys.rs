//! The system calls that std lacks. All of the project's `unsafe` is here.

use std::io;
use std::os::fd::RawFd;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Command, ExitStatus};
use std::time::Duration;

/// A negative `pid` names a process group. A target that has ended already is no error.
pub fn signal(pid: i32, signal: i32) {
    // SAFETY: takes no pointers.
    unsafe { libc::kill(pid, signal) };
}

/// Orphans among the descendants become children of this process, where the system can do that.
pub fn adopt_orphans() {
    #[cfg(target_os = "linux")]
    // SAFETY: takes no pointers.
    unsafe {
        libc::prctl(libc::PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0)
    };
}

pub enum Reaped {
    Child {
        pid: i32,
        status: ExitStatus,
        cpu: Duration,
        memory_bytes: u64,
    },
    StillRunning,
    NoneLeft,
}

/// Collects one child that has ended, without waiting.
pub fn reap() -> Reaped {
    let mut status = 0;
    // SAFETY: `rusage` is plain integers, and both pointers are to live locals.
    let (pid, usage) = unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        (
            libc::wait4(-1, &mut status, libc::WNOHANG, &mut usage),
            usage,
        )
    };
    let time = |time: libc::timeval| Duration::new(time.tv_sec as u64, time.tv_usec as u32 * 1000);
    let unit = if cfg!(target_os = "macos") { 1 } else { 1024 };
    match pid {
        0 => Reaped::StillRunning,
        ..0 => Reaped::NoneLeft,
        _ => Reaped::Child {
            pid,
            status: ExitStatus::from_raw(status),
            cpu: time(usage.ru_utime) + time(usage.ru_stime),
            memory_bytes: usage.ru_maxrss as u64 * unit,
        },
    }
}

/// Which of the descriptors can be read without blocking. Negative ones are passed over.
pub fn poll<const N: usize>(descriptors: [RawFd; N], timeout: Option<Duration>) -> [bool; N] {
    let mut list = descriptors.map(|fd| libc::pollfd {
        fd,
        events: libc::POLLIN,
        revents: 0,
    });
    let timeout = timeout.map_or(-1, |timeout| timeout.as_micros().div_ceil(1000) as i32);
    // SAFETY: the list has `N` entries. After an interrupted call none is marked.
    unsafe { libc::poll(list.as_mut_ptr(), N as libc::nfds_t, timeout) };
    list.map(|entry| entry.revents != 0)
}

/// The size of a memory page, and the length of a clock tick in `/proc`.
pub fn units() -> (u64, Duration) {
    // SAFETY: takes no pointers.
    let (page, ticks) = unsafe {
        (
            libc::sysconf(libc::_SC_PAGESIZE),
            libc::sysconf(libc::_SC_CLK_TCK),
        )
    };
    (page as u64, Duration::from_secs(1) / ticks.max(1) as u32)
}

/// The largest stack that a child may be given.
pub fn largest_stack() -> u64 {
    let mut limit = libc::rlimit {
        rlim_cur: 0,
        rlim_max: 0,
    };
    // SAFETY: the pointer is to a live local.
    unsafe { libc::getrlimit(libc::RLIMIT_STACK, &mut limit) };
    limit.rlim_max as _
}

/// What is applied to a program between fork and exec.
#[derive(Clone, Copy, Default)]
pub struct Restraints {
    pub cpu_seconds: u64,
    pub stack_bytes: Option<u64>,
    pub file_bytes: Option<u64>,
    /// A Landlock ruleset, which must stay open until the spawn.
    pub ruleset: Option<RawFd>,
}

pub fn restrain(command: &mut Command, restraints: Restraints) {
    let check = |result: i64| {
        if result < 0 {
            Err(io::Error::last_os_error())
        } else {
            Ok(())
        }
    };
    // SAFETY: the closure makes only system calls, on live locals, and the supervisor has one thread.
    unsafe {
        command.pre_exec(move || {
            check(libc::setsid().into())?;
            // A limit fails only when a lower one is in force already, which serves as well.
            let limit = |resource, value: u64| {
                libc::setrlimit(
                    resource,
                    &libc::rlimit {
                        rlim_cur: value as _,
                        rlim_max: value as _,
                    },
                )
            };
            limit(libc::RLIMIT_CORE, 0);
            limit(libc::RLIMIT_CPU, restraints.cpu_seconds);
            restraints
                .stack_bytes
                .map(|bytes| limit(libc::RLIMIT_STACK, bytes));
            restraints
                .file_bytes
                .map(|bytes| limit(libc::RLIMIT_FSIZE, bytes));
            #[cfg(target_os = "linux")]
            libc::prctl(libc::PR_SET_PDEATHSIG, libc::SIGKILL, 0, 0, 0);
            #[cfg(target_os = "linux")]
            if let Some(ruleset) = restraints.ruleset {
                check(libc::prctl(libc::PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0).into())?;
                check(libc::syscall(libc::SYS_landlock_restrict_self, ruleset, 0) as _)?;
            }
            Ok(())
        })
    };
}
