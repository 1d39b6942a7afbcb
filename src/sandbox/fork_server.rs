//! A fork server, which starts one solution again and again without a full `fork` each time.
//!
//! A `fork` costs a third as much as a short run. A `vfork` costs little, but the kernel then
//! counts all of the parent's resident memory as the program's, and a supervisor has 8 MiB, mostly
//! code. A fresh copy of the supervisor has none of that code mapped. So one such copy stays alive
//! and calls `vfork` for each run. The programs are still children of the supervisor.

use super::events::poll;
use super::job::{Job, Place};
use super::sys::{ChildSetup, ServerProcess};
use super::watch::StartedProgram;
use rustix::process::{Pid, PidfdFlags, pidfd_open};
use std::fs::File;
use std::io;
use std::os::fd::{AsFd, OwnedFd};
use std::path::Path;
use std::process::Command;

/// Below this memory limit, the server's own 3 MiB could decide a verdict.
const MIN_MEMORY_LIMIT: u64 = 16 << 20;

pub struct ForkServer {
    process: ServerProcess,
    /// This becomes readable when the process ends. A pipe cannot show that, because the process
    /// shares all its descriptors with the supervisor.
    pidfd: OwnedFd,
}

impl ForkServer {
    /// Says whether a server can run this job. Only solutions qualify, because the arguments of
    /// other programs change from run to run.
    pub fn suits(job: &Job) -> bool {
        let program = job.command.first().map(Path::new);
        matches!(job.place, Place::Confined(_))
            && program.is_some_and(Path::is_absolute)
            && job.limits.memory_bytes >= MIN_MEMORY_LIMIT
    }

    /// The command must hold the program's whole environment.
    pub fn new(command: &Command, setup: ChildSetup) -> io::Result<ForkServer> {
        let process = ServerProcess::start(command, setup)?;
        let pid = Pid::from_raw(process.pid()).ok_or(io::ErrorKind::InvalidData)?;
        let pidfd = pidfd_open(pid, PidfdFlags::empty())?;
        Ok(ForkServer { process, pidfd })
    }

    pub fn start(&self, input: File) -> io::Result<StartedProgram> {
        let (stdout, stdout_writer) = io::pipe()?;
        let (stderr, stderr_writer) = io::pipe()?;
        let streams = [input.as_fd(), stdout_writer.as_fd(), stderr_writer.as_fd()];
        self.process.request(streams)?;
        let awaited = [self.process.reply_pipe(), self.pidfd.as_fd()].map(Some);
        loop {
            match poll(awaited, None) {
                [true, _] => break,
                [_, true] => return Err(io::Error::other("the process that starts it was killed")),
                _ => {}
            }
        }
        Ok(StartedProgram {
            pid: self.process.read_reply()?,
            fork_server: Some(self.process.pid()),
            stdout: OwnedFd::from(stdout).into(),
            stderr: OwnedFd::from(stderr).into(),
        })
    }
}
