//! The supervisor process. It reads jobs from stdin, runs each, and replies on stdout.

use super::cleanup::remove_folder;
use super::events::Events;
use super::job::{End, Job, Outcome};
use super::protocol::{Reply, Setup, SharedMemory, SupervisorKind, receive, send};
use super::watch::watch;
use super::work_folder::WorkFolder;
use super::{affinity, shared_memory};
use anyhow::{Result, ensure};
use std::fs::File;
use std::io;
use std::os::fd::AsFd;
use std::path::Path;

/// The driver's own executable becomes a supervisor when this is its argument.
pub const ARGUMENT: &str = "__supervise";

/// If the disk has less room than this, it may be the cause of a program's failure.
const MIN_FREE_BYTES: u64 = 1 << 20;

struct Supervisor<'a> {
    setup: &'a Setup,
    events: Events,
    work_folder: Option<WorkFolder<'a>>,
    /// These are sent with the next reply.
    notices: Vec<String>,
}

pub fn supervise() -> Result<()> {
    // A new session has no terminal, so programs cannot open it and Ctrl-C reaches only the driver.
    rustix::process::setsid()?;
    let events = Events::new()?;
    // The pipes are unbuffered, because `poll` cannot see what waits in a buffer.
    let mut jobs = File::from(io::stdin().as_fd().try_clone_to_owned()?);
    let mut replies = File::from(io::stdout().as_fd().try_clone_to_owned()?);
    let Ok(setup) = receive::<Setup>(&mut jobs) else {
        return Ok(());
    };
    let mut supervisor = Supervisor {
        setup: &setup,
        events,
        work_folder: None,
        notices: Vec::new(),
    };
    let is_ready = supervisor.set_up().is_ok();
    if send(&mut replies, &is_ready).is_ok() && is_ready {
        supervisor.serve(&mut jobs, &mut replies);
    }
    remove_folder(setup.folder.as_ref());
    Ok(())
}

impl Supervisor<'_> {
    fn set_up(&mut self) -> io::Result<()> {
        if let Some(cpu) = self.setup.cpu {
            affinity::pin_to_cpu(cpu);
        }
        if self.setup.kind == SupervisorKind::Solutions(SharedMemory::Private) {
            shared_memory::make_private()?;
        }
        #[cfg(target_os = "linux")]
        {
            // Orphans among the descendants become children of this process.
            let _ = rustix::process::set_child_subreaper(Some(rustix::process::getpid()));
            if self.setup.kind != SupervisorKind::Tools && super::seccomp::refuse_network().is_err()
            {
                let notice = "this system cannot filter sockets, so programs may reach the network";
                self.notices.push(notice.into());
            }
        }
        Ok(())
    }

    fn serve(&mut self, jobs: &mut File, replies: &mut File) {
        while self.events.wait_for_driver() {
            let Ok(job) = receive::<Job>(jobs) else {
                return;
            };
            let Some(outcome) = self.run(&job).transpose() else {
                return;
            };
            let reply = Reply {
                outcome: outcome.map_err(|error| format!("{error:#}")),
                notices: std::mem::take(&mut self.notices),
            };
            if send(replies, &reply).is_err() {
                return;
            }
        }
    }

    /// Returns `None` if the driver has gone or has asked the supervisor to stop.
    fn run(&mut self, job: &Job) -> Result<Option<Outcome>> {
        let mut work_folder = match self.work_folder.take() {
            Some(untouched) => untouched,
            None => WorkFolder::new(self.setup)?,
        };
        let child = work_folder.start(job, &mut self.notices)?;
        let watched = watch(child, job, &self.events, self.setup.folder.as_ref());
        let files_written;
        (files_written, self.work_folder) = work_folder.after_run();
        if self.setup.kind == SupervisorKind::Solutions(SharedMemory::Private) {
            shared_memory::empty();
        }
        let Some(outcome) = watched? else {
            return Ok(None);
        };
        if outcome.end != End::Exit(0) || !files_written.is_empty() {
            self.check_the_machine()?;
        }
        Ok(Some(Outcome {
            files_written,
            ..outcome
        }))
    }

    /// Looks for a cause of a failure outside the program. The program's files have been removed by
    /// now, so a disk that is still full is not its fault.
    fn check_the_machine(&mut self) -> Result<()> {
        if self.setup.kind == SupervisorKind::Solutions(SharedMemory::Refused) {
            let notice = "/dev/shm holds secrets, so programs that need shared memory fail: \
                          keep the package, --out and TMPDIR elsewhere";
            self.notices.push(notice.into());
        }
        let folder = Path::new(&self.setup.folder);
        let disk = rustix::fs::statvfs(folder)?;
        let is_full = disk.f_blocks > 0 && disk.f_bavail * disk.f_frsize < MIN_FREE_BYTES;
        ensure!(
            !is_full,
            "the disk is full: no space left in {}; TMPDIR says where",
            folder.display()
        );
        Ok(())
    }
}
