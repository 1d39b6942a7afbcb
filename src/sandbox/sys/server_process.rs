//! The process behind a fork server: a copy of the supervisor that calls `vfork` and `exec` once
//! for each request.
//!
//! It shares its table of descriptors with the supervisor, so a request is just three descriptor
//! numbers. Everything that it runs is async-signal-safe, as `clone` demands.

use super::child_setup::ChildSetup;
use super::clone::{Stack, clone, reset_signal_handlers, unblock_signals};
use super::exec::PreparedCommand;
use libc::{CLONE_FILES, CLONE_PARENT, CLONE_VFORK, CLONE_VM};
use rustix::process::{Pid, Signal, getpid, getppid, set_parent_process_death_signal};
use std::io::{self, PipeReader, PipeWriter, Read, Write};
use std::os::fd::{AsFd, AsRawFd, BorrowedFd};
use std::process::Command;

/// The supervisor's handle to the process, which is killed when this is dropped. The process sends
/// no signal when it ends, so `reap` never mistakes it for a part of a run.
pub struct ServerProcess {
    pid: i32,
    requests: PipeWriter,
    replies: PipeReader,
    /// The process works on its own copy of this, but needs the descriptors in it to stay open.
    _server: Server,
}

impl ServerProcess {
    pub fn start(command: &Command, setup: ChildSetup) -> io::Result<ServerProcess> {
        let (request_reader, requests) = io::pipe()?;
        let (replies, reply_writer) = io::pipe()?;
        let server = Server {
            command: PreparedCommand::of(command)?,
            setup,
            supervisor: getpid(),
            requests: request_reader,
            replies: reply_writer,
        };
        let (mut server_stack, mut child_stack) = (Stack::new()?, Stack::new()?);
        // SAFETY: this closure runs only in the child of `clone`.
        let mut serve = || _ = unsafe { server.serve(&mut child_stack) };
        // SAFETY: `serve` is async-signal-safe, keeps signals blocked, and closes no descriptor.
        let pid = unsafe { clone(CLONE_FILES, &mut server_stack, &mut serve) }?;
        Ok(ServerProcess {
            pid,
            requests,
            replies,
            _server: server,
        })
    }

    pub fn pid(&self) -> i32 {
        self.pid
    }

    /// Asks for a run with this stdin, stdout and stderr. They must stay open until the reply.
    pub fn request(&self, streams: [BorrowedFd; 3]) -> io::Result<()> {
        send(&self.requests, streams.map(|stream| stream.as_raw_fd()))
    }

    /// Returns a descriptor that becomes readable when the reply has arrived.
    pub fn reply_pipe(&self) -> BorrowedFd<'_> {
        self.replies.as_fd()
    }

    /// Returns the pid of the program, or the reason why it could not be started.
    pub fn read_reply(&self) -> io::Result<i32> {
        match receive(&self.replies)? {
            [pid, 0] => Ok(pid),
            [pid, errno] => {
                kill_and_reap(pid);
                Err(io::Error::from_raw_os_error(errno))
            }
        }
    }
}

impl Drop for ServerProcess {
    fn drop(&mut self) {
        kill_and_reap(self.pid);
    }
}

/// The state of the loop that runs inside the process.
struct Server {
    command: PreparedCommand,
    setup: ChildSetup,
    supervisor: Pid,
    /// A request holds the descriptors for stdin, stdout and stderr.
    requests: PipeReader,
    /// A reply holds the child's pid and an `errno`. Either is 0 if there is none.
    replies: PipeWriter,
}

impl Server {
    /// # Safety
    ///
    /// Only a child of `clone` may call this.
    unsafe fn serve(&self, stack: &mut Stack) -> io::Result<()> {
        set_parent_process_death_signal(Some(Signal::KILL))?;
        // SAFETY: this is a child of `clone`. Its own children inherit the default actions.
        unsafe { reset_signal_handlers() };
        let errno_of = |error: io::Error| error.raw_os_error().unwrap_or(libc::EINVAL);
        while getppid() == Some(self.supervisor) {
            let streams = receive(&self.requests)?;
            let mut errno = 0;
            let mut become_program = || {
                errno = errno_of(match self.setup.apply() {
                    Ok(()) => {
                        unblock_signals();
                        // SAFETY: the child is made without `CLONE_FILES`.
                        unsafe { self.command.exec(streams) }
                    }
                    Err(error) => error,
                });
            };
            // `CLONE_PARENT` makes the program a child of the supervisor. It signals its end as
            // usual once it has called `exec`.
            let flags = CLONE_VM | CLONE_VFORK | CLONE_PARENT;
            // SAFETY: the task is async-signal-safe, no signal has a handler, and the only memory
            // that it changes is one integer.
            let reply = match unsafe { clone(flags, stack, &mut become_program) } {
                Ok(pid) => [pid, errno],
                Err(error) => [0, errno_of(error)],
            };
            send(&self.replies, reply)?;
        }
        Ok(())
    }
}

/// Kills a child and waits for it, even if it sends no signal when it ends. A pid of 0 is ignored.
fn kill_and_reap(pid: i32) {
    if pid > 0 {
        // SAFETY: with a null pointer for the status, neither call touches memory.
        unsafe {
            libc::kill(pid, libc::SIGKILL);
            libc::waitpid(pid, std::ptr::null_mut(), libc::__WALL);
        }
    }
}

/// Sends raw integers. A serialiser would allocate, and map more code into the server's memory.
fn send<const N: usize>(mut pipe: &PipeWriter, numbers: [i32; N]) -> io::Result<()> {
    pipe.write_all(numbers.map(i32::to_ne_bytes).as_flattened())
}

fn receive<const N: usize>(mut pipe: &PipeReader) -> io::Result<[i32; N]> {
    let mut numbers = [[0; 4]; N];
    pipe.read_exact(numbers.as_flattened_mut())?;
    Ok(numbers.map(i32::from_ne_bytes))
}
