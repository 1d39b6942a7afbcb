//! Runs programs under limits.
//!
//! The driver never starts a program itself. Each worker thread talks to a small supervisor process,
//! because a child inherits its parent's peak memory as its own, because a supervisor can adopt and
//! kill whatever one program forked, and because it outlives a killed driver long enough to do so.

mod confine;
mod lifetime;
mod protocol;
mod supervisor;
#[allow(unsafe_code)]
mod sys;
mod usage;
mod watch;

pub use self::lifetime::{clean_up, scratch};
pub use self::protocol::{End, Job, Limits, Outcome, Place};
pub use self::supervisor::{ARGUMENT as SUPERVISOR_ARGUMENT, supervise};

use self::protocol::{Reply, Setup, receive, send};
use super::console;
use anyhow::{Context, Result, anyhow};
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{ChildStdin, ChildStdout, Command, Stdio};
use std::sync::{Mutex, RwLock};

pub struct Runner {
    /// What confined programs must not read, wherever it lies.
    secrets: Vec<PathBuf>,
    idle: Mutex<Vec<Supervisor>>,
    /// Shared by ordinary runs; held alone by a run that must have the machine to itself.
    machine: RwLock<()>,
}

struct Supervisor {
    jobs: ChildStdin,
    replies: ChildStdout,
}

impl Runner {
    pub fn new(secrets: Vec<PathBuf>) -> Runner {
        Runner {
            secrets,
            idle: Mutex::default(),
            machine: RwLock::default(),
        }
    }

    /// Keeps a file or a folder from confined programs, also where it lies in a system's folder.
    pub fn hide(&mut self, path: &Path) {
        self.secrets.extend(path.canonicalize());
        self.idle = Mutex::default();
    }

    pub fn run(&self, job: &Job) -> Result<Outcome> {
        let _shared = self.machine.read();
        self.dispatch(job)
    }

    pub fn run_alone(&self, job: &Job) -> Result<Outcome> {
        let _alone = self.machine.write();
        self.dispatch(job)
    }

    fn dispatch(&self, job: &Job) -> Result<Outcome> {
        let idle = self.idle.lock().expect("no panics under this lock").pop();
        let mut supervisor = idle
            .map_or_else(|| self.start(), Ok)
            .context("cannot start a supervisor process")?;
        let reply = send(&mut supervisor.jobs, job)
            .and_then(|()| receive::<Reply>(&mut supervisor.replies));
        let reply = reply.context("a supervisor process ended unexpectedly")?;
        self.idle
            .lock()
            .expect("no panics under this lock")
            .push(supervisor);
        reply.notices.iter().for_each(console::notice);
        let outcome = reply.outcome.map_err(|reason| anyhow!(reason))?;
        Ok(Outcome {
            stdout: outcome.stdout.temporary(),
            ..outcome
        })
    }

    fn start(&self) -> Result<Supervisor> {
        let folder = tempfile::tempdir_in(scratch()?)?.keep();
        let mut command = Command::new(std::env::current_exe()?);
        // In a group of its own, Ctrl-C reaches it only through the driver.
        command
            .arg(SUPERVISOR_ARGUMENT)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .process_group(0);
        let mut child = command.spawn()?;
        let (mut jobs, replies) = child
            .stdin
            .take()
            .zip(child.stdout.take())
            .expect("both are piped");
        lifetime::adopt(child);
        send(
            &mut jobs,
            &Setup {
                folder: folder.into(),
                secrets: self.secrets.iter().map(Into::into).collect(),
            },
        )?;
        Ok(Supervisor { jobs, replies })
    }
}
