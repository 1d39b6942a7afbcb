//! Runs programs under limits.
//!
//! The driver never starts a program itself. Each worker thread talks to a small supervisor
//! process, because a child inherits its parent's peak memory as its own, because a supervisor can
//! adopt and kill whatever one program forked, and because it outlives a killed driver long enough
//! to do so.

mod confine;
mod events;
mod lifetime;
mod meter;
mod protocol;
mod restraints;
mod seat;
mod shared_memory;
#[cfg(target_os = "linux")]
mod sockets;
#[cfg(target_os = "linux")]
mod starter;
mod supervisor;
#[allow(unsafe_code)]
mod sys;
mod usage;
mod watch;
mod work_folder;

pub use self::lifetime::{SCRATCH_ERROR, clean_up, scratch, scratch_subfolder};
pub use self::protocol::{End, Job, Limits, Outcome, Place};
pub use self::supervisor::{ARGUMENT as SUPERVISOR_ARGUMENT, supervise};

use self::protocol::{Reply, Role, Setup, SharedMemory, receive, send};
use crate::support::console;
use anyhow::{Context, Error, Result, bail};
use std::path::{Path, PathBuf};
use std::process::{ChildStdin, ChildStdout, Command, Stdio};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, RwLock};

pub struct Runner {
    /// What confined programs must not read, wherever it lies.
    secrets: Vec<PathBuf>,
    idle: Mutex<Vec<Supervisor>>,
    /// Shared by ordinary runs; held alone by a run that must have the machine to itself.
    machine: RwLock<()>,
    /// False once the system has refused one.
    has_namespaces: AtomicBool,
    /// For the next supervisor of solutions. Another driver is likely to start elsewhere.
    next_seat: AtomicUsize,
}

struct Supervisor {
    role: Role,
    jobs: ChildStdin,
    replies: ChildStdout,
}

impl Runner {
    pub fn new(secrets: Vec<PathBuf>) -> Runner {
        Runner {
            secrets,
            idle: Mutex::default(),
            machine: RwLock::default(),
            has_namespaces: cfg!(target_os = "linux").into(),
            next_seat: (std::process::id() as usize).into(),
        }
    }

    /// What confined programs must not read.
    pub fn secrets(&self) -> &[PathBuf] {
        &self.secrets
    }

    /// Keeps a file or a folder from confined programs, also where it lies in a system's folder.
    pub fn hide(&mut self, path: &Path) {
        self.secrets.extend(path.canonicalize());
        self.idle().clear();
    }

    /// Does `work`, and meanwhile starts a supervisor of solutions for each thread.
    pub fn warming_up<T>(&self, work: impl FnOnce() -> T) -> T {
        let role = self.role_for(&Place::Confined(Vec::new()));
        // A failure comes again with the first job, which reports it.
        let start = || {
            let supervisor = self.start(role).ok().flatten();
            self.idle().extend(supervisor);
        };
        std::thread::scope(|scope| {
            for _ in 0..rayon::current_num_threads() {
                let _ = std::thread::Builder::new().spawn_scoped(scope, start);
            }
            work()
        })
    }

    pub fn run(&self, job: &Job) -> Result<Outcome> {
        let _shared = self.machine.read();
        self.dispatch(job)
    }

    pub fn run_alone(&self, job: &Job) -> Result<Outcome> {
        let _alone = self.machine.write();
        self.dispatch(job)
    }

    fn idle(&self) -> MutexGuard<'_, Vec<Supervisor>> {
        self.idle.lock().expect("no panics under this lock")
    }

    fn dispatch(&self, job: &Job) -> Result<Outcome> {
        // A program starts as a copy of its supervisor, so it would be charged for a large input
        // there.
        let input = job.input.on_disk_if_large(scratch()?);
        let input = input.context("cannot write to the temporary folder; TMPDIR says where")?;
        let job = Job {
            input,
            ..job.clone()
        };
        let supervisor = self.supervisor_for(&job);
        let mut supervisor = supervisor.context("cannot start a supervisor process")?;
        let reply =
            send(&mut supervisor.jobs, &job).and_then(|()| receive(&mut supervisor.replies));
        let reply: Reply = reply.context("a supervisor process ended unexpectedly")?;
        self.idle().push(supervisor);
        reply.notices.iter().for_each(console::notice);
        let mut outcome = reply.outcome.map_err(Error::msg)?;
        outcome.stdout = outcome.stdout.temporary();
        Ok(outcome)
    }

    fn supervisor_for(&self, job: &Job) -> Result<Supervisor> {
        let role = self.role_for(&job.place);
        let mut idle = self.idle();
        if let Some(index) = idle.iter().rposition(|supervisor| supervisor.role == role) {
            return Ok(idle.remove(index));
        }
        drop(idle);
        match self.start(role)? {
            Some(supervisor) => Ok(supervisor),
            None if role == Role::Solutions(SharedMemory::Private) => {
                self.has_namespaces.store(false, Relaxed);
                self.supervisor_for(job)
            }
            None => bail!("it refused its role"),
        }
    }

    fn role_for(&self, place: &Place) -> Role {
        let Place::Confined(own) = place else {
            return Role::Tools;
        };
        let lies_there = |path: &Path| path.starts_with(shared_memory::FOLDER);
        // A private folder would cover what lies in the system's.
        let may_cover = !own.iter().any(|path| lies_there(path.as_ref()));
        Role::Solutions(if self.secrets.iter().any(|path| lies_there(path)) {
            SharedMemory::Refused
        } else if may_cover && self.has_namespaces.load(Relaxed) {
            SharedMemory::Private
        } else {
            SharedMemory::System
        })
    }

    /// `None` when the system does not let it take the role.
    fn start(&self, role: Role) -> Result<Option<Supervisor>> {
        let folder = tempfile::tempdir_in(scratch()?)?.keep().into();
        let mut command = Command::new(std::env::current_exe()?);
        command.arg(SUPERVISOR_ARGUMENT);
        command.stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut child = command.spawn()?;
        let pipes = child.stdin.take().zip(child.stdout.take());
        let (mut jobs, mut replies) = pipes.expect("both are piped");
        lifetime::adopt(child);
        let secrets = self.secrets.iter().map(Into::into).collect();
        send(
            &mut jobs,
            &Setup {
                folder,
                secrets,
                role,
                seat: (role != Role::Tools).then(|| self.next_seat.fetch_add(1, Relaxed)),
            },
        )?;
        let is_ready: bool = receive(&mut replies)?;
        Ok(is_ready.then_some(Supervisor {
            role,
            jobs,
            replies,
        }))
    }
}
