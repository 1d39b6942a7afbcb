//! The supervisor process: takes jobs on stdin, starts each, and replies on stdout.

use super::events::Events;
use super::lifetime::remove_folder;
use super::protocol::{End, Job, Outcome, Reply, Role, Setup, SharedMemory, receive, send};
use super::watch::watch;
use super::work_folder::WorkFolder;
use super::{seat, shared_memory};
use anyhow::{Result, ensure};
use std::fs::File;
use std::io;
use std::os::fd::AsFd;
use std::path::Path;

/// The driver's own executable becomes a supervisor when this is its argument.
pub const ARGUMENT: &str = "__supervise";

/// With less room than this, a program's failure may be the disk's.
const LEAST_FREE_BYTES: u64 = 1 << 20;

struct Supervisor<'a> {
    setup: &'a Setup,
    events: Events,
    work_folder: Option<WorkFolder<'a>>,
    /// Sent with the next reply.
    notices: Vec<String>,
}

pub fn supervise() -> Result<()> {
    // Away from the terminal: Ctrl-C comes only through the driver, and programs cannot open it.
    rustix::process::setsid()?;
    let events = Events::new()?;
    // Unbuffered, so that `poll` tells the truth about them.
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
    let is_ready = supervisor.take_role().is_ok();
    if send(&mut replies, &is_ready).is_ok() && is_ready {
        supervisor.serve(&mut jobs, &mut replies);
    }
    remove_folder(setup.folder.as_ref());
    Ok(())
}

impl Supervisor<'_> {
    fn take_role(&mut self) -> io::Result<()> {
        self.setup.seat.into_iter().for_each(seat::take);
        if self.setup.role == Role::Solutions(SharedMemory::Private) {
            shared_memory::make_private()?;
        }
        #[cfg(target_os = "linux")]
        {
            // Orphans among the descendants become children of this process.
            let _ = rustix::process::set_child_subreaper(Some(rustix::process::getpid()));
            if self.setup.role != Role::Tools && super::sockets::refuse_network().is_err() {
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

    /// `None` when the driver has gone or has said to stop.
    fn run(&mut self, job: &Job) -> Result<Option<Outcome>> {
        let mut work_folder = match self.work_folder.take() {
            Some(untouched) => untouched,
            None => WorkFolder::new(self.setup)?,
        };
        let child = work_folder.start(job, &mut self.notices)?;
        let watched = watch(child, job, &self.events, self.setup.folder.as_ref());
        let files_written;
        (files_written, self.work_folder) = work_folder.after_run();
        if self.setup.role == Role::Solutions(SharedMemory::Private) {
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

    /// What the program wrote is gone by now, so a disk that is still full is not its doing.
    fn check_the_machine(&mut self) -> Result<()> {
        if self.setup.role == Role::Solutions(SharedMemory::Refused) {
            let notice = "/dev/shm holds secrets, so programs that need shared memory fail: \
                          keep the package, --out and TMPDIR elsewhere";
            self.notices.push(notice.into());
        }
        let folder = Path::new(&self.setup.folder);
        let disk = rustix::fs::statvfs(folder)?;
        let is_full = disk.f_blocks > 0 && disk.f_bavail * disk.f_frsize < LEAST_FREE_BYTES;
        ensure!(
            !is_full,
            "the disk is full: no space left in {}; TMPDIR says where",
            folder.display()
        );
        Ok(())
    }
}
