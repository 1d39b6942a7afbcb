//! Starts one solution again and again, without a fork each time.
//!
//! A fork costs a third as much as a short run. `vfork` costs little, but the kernel then charges
//! the program all that its parent has in memory, and a supervisor has 8 MiB, mostly code. A new
//! copy of it has none of that code mapped. So one copy, the starter, stays and calls `vfork` for
//! each run. The programs are still the supervisor's children.

use super::events::poll;
use super::protocol::{Job, Place};
use super::restraints::Restraints;
use super::sys::{self, Executable};
use super::watch::Started;
use libc::{CLONE_FILES, CLONE_PARENT, CLONE_VFORK, CLONE_VM};
use rustix::process::{Pid, PidfdFlags, Signal, getpid, getppid, pidfd_open};
use std::fs::File;
use std::io::{self, PipeReader, PipeWriter, Read, Write};
use std::os::fd::{AsFd, AsRawFd, OwnedFd};
use std::path::{Path, PathBuf};
use std::process::Command;

/// The starter's own 3 MiB must never decide a verdict.
const LEAST_MEMORY_LIMIT: u64 = 16 << 20;

pub struct Starter {
    process: Process,
    /// Ready once the process has ended. No pipe can tell, as it shares all descriptors.
    has_ended: OwnedFd,
    requests: PipeWriter,
    replies: PipeReader,
    /// The process works on its own copy, with the descriptors that this one keeps open.
    _service: Service,
}

/// A child that sends no signal when it ends, so that `sys::reap` does not see it.
struct Process(i32);

impl Drop for Process {
    fn drop(&mut self) {
        sys::kill_and_reap(self.0);
    }
}

impl Starter {
    /// A tool's arguments change from run to run.
    pub fn suits(job: &Job) -> bool {
        matches!(job.place, Place::Confined(_))
            && job
                .command
                .first()
                .is_some_and(|it| Path::new(it).is_absolute())
            && job.limits.memory_bytes >= LEAST_MEMORY_LIMIT
    }

    /// The command must hold its whole environment.
    pub fn new(command: &Command, restraints: Restraints) -> io::Result<Starter> {
        let ((its_requests, requests), (replies, its_replies)) = (io::pipe()?, io::pipe()?);
        let service = Service {
            executable: Executable::of(command)?,
            folder: command.get_current_dir().unwrap_or(".".as_ref()).into(),
            restraints,
            supervisor: getpid(),
            requests: its_requests,
            replies: its_replies,
        };
        let process = Process(sys::clone(CLONE_FILES, &mut || _ = service.serve())?);
        let pid = Pid::from_raw(process.0).ok_or(io::ErrorKind::InvalidData)?;
        Ok(Starter {
            has_ended: pidfd_open(pid, PidfdFlags::empty())?,
            process,
            requests,
            replies,
            _service: service,
        })
    }

    pub fn start(&self, input: File) -> io::Result<Started> {
        let ((stdout, its_stdout), (stderr, its_stderr)) = (io::pipe()?, io::pipe()?);
        let streams = [input.as_fd(), its_stdout.as_fd(), its_stderr.as_fd()];
        send(&self.requests, streams.map(|it| it.as_raw_fd()))?;
        loop {
            match poll(
                [self.replies.as_fd(), self.has_ended.as_fd()].map(Some),
                None,
            ) {
                [true, _] => break,
                [_, true] => return Err(io::Error::other("the process that starts it was killed")),
                _ => {}
            }
        }
        match receive(&self.replies)? {
            [pid, 0] => Ok(Started {
                pid,
                starter: Some(self.process.0),
                stdout: OwnedFd::from(stdout).into(),
                stderr: OwnedFd::from(stderr).into(),
            }),
            [pid, error] => {
                sys::kill_and_reap(pid);
                Err(io::Error::from_raw_os_error(error))
            }
        }
    }
}

/// What runs in the starter.
struct Service {
    executable: Executable,
    folder: PathBuf,
    restraints: Restraints,
    supervisor: Pid,
    /// Each is the descriptors for stdin, stdout and stderr.
    requests: PipeReader,
    /// Each is the child's pid, if there is one, and the number of the error, or 0.
    replies: PipeWriter,
}

impl Service {
    fn serve(&self) -> io::Result<()> {
        rustix::process::set_parent_process_death_signal(Some(Signal::KILL))?;
        while getppid() == Some(self.supervisor) {
            let (streams, mut failure) = (receive(&self.requests)?, None);
            // Only `execve` makes it a child that signals its end.
            let child = sys::clone(CLONE_VM | CLONE_VFORK | CLONE_PARENT, &mut || {
                failure = self.become_the_program(streams).err();
            });
            let pid = *child.as_ref().unwrap_or(&0);
            let error = child.err().or(failure);
            let error = error.map_or(0, |it| it.raw_os_error().unwrap_or(libc::EINVAL));
            send(&self.replies, [pid, error])?;
        }
        Ok(())
    }

    fn become_the_program(&self, streams: [i32; 3]) -> io::Result<()> {
        rustix::process::chdir(&self.folder)?;
        self.restraints.apply()?;
        Err(self.executable.replace_this_process(streams))
    }
}

/// The messages of `protocol` would bring more code into the starter's memory.
fn send<const N: usize>(mut pipe: &PipeWriter, numbers: [i32; N]) -> io::Result<()> {
    pipe.write_all(numbers.map(i32::to_ne_bytes).as_flattened())
}

fn receive<const N: usize>(mut pipe: &PipeReader) -> io::Result<[i32; N]> {
    let mut numbers = [[0; 4]; N];
    pipe.read_exact(numbers.as_flattened_mut())?;
    Ok(numbers.map(i32::from_ne_bytes))
}
