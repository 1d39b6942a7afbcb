//! Runs one program at a time under limits on time, memory and output, and measures what it used.
//!
//! Resource limits and sampling of `/proc` enforce the limits. On Linux, Landlock restricts the
//! files that a solution may use, and a seccomp filter keeps it off the network.
//!
//! The driver never starts a program itself. A `Runner` sends each `Job` to one of a pool of small
//! supervisor processes, for three reasons: a child inherits its parent's peak memory as its own; a
//! supervisor can adopt and kill everything that one program forked; and it outlives a killed
//! driver long enough to do so.

mod affinity;
mod cleanup;
mod events;
mod file_access;
#[cfg(target_os = "linux")]
mod fork_server;
mod job;
mod meter;
mod protocol;
mod runner;
#[cfg(target_os = "linux")]
mod seccomp;
mod shared_memory;
mod supervisor;
#[allow(unsafe_code)]
mod sys;
mod usage;
mod watch;
mod work_folder;

pub use self::cleanup::{SCRATCH_ERROR, clean_up, scratch, scratch_subfolder};
pub use self::job::{End, Job, Limits, Outcome, Place};
pub use self::runner::Runner;
pub use self::supervisor::{ARGUMENT as SUPERVISOR_ARGUMENT, supervise};
