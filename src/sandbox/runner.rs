//! The driver's side of the sandbox: a pool of supervisor processes that run jobs.

use super::cleanup::{self, SCRATCH_ERROR, scratch, scratch_subfolder};
use super::job::{Job, Outcome, Place};
use super::protocol::{Reply, Setup, SharedMemory, SupervisorKind, receive, send};
use super::{shared_memory, supervisor};
use crate::support::console;
use anyhow::{Context, Error, Result, bail};
use std::path::{Path, PathBuf};
use std::process::{ChildStdin, ChildStdout, Command, Stdio};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, RwLock};

pub struct Runner {
    secrets: Vec<PathBuf>,
    idle: Mutex<Vec<SupervisorHandle>>,
    /// Ordinary runs share this lock. A run that needs the machine to itself holds it alone.
    machine: RwLock<()>,
    /// This becomes false once the system has refused to create a mount namespace.
    has_namespaces: AtomicBool,
    /// The CPU for the next supervisor of solutions. The count starts at the process id, so that
    /// two drivers are likely to start on different CPUs.
    next_cpu: AtomicUsize,
}

/// The driver's ends of the pipes to one supervisor.
struct SupervisorHandle {
    kind: SupervisorKind,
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
            next_cpu: (std::process::id() as usize).into(),
        }
    }

    /// Returns the real paths of the files and folders that confined programs must not read.
    pub fn secrets(&self) -> &[PathBuf] {
        &self.secrets
    }

    /// Hides a file or a folder from confined programs, even if it lies in a system folder.
    pub fn hide(&mut self, path: &Path) {
        self.secrets.extend(path.canonicalize());
        self.idle().clear();
    }

    /// Does `work`, and meanwhile starts a supervisor of solutions for each thread.
    pub fn prestart_supervisors_during<T>(&self, work: impl FnOnce() -> T) -> T {
        let kind = self.kind_for(&Place::Confined(Vec::new()));
        // A failure is ignored here, because the first job meets it again and reports it.
        let start = || {
            let supervisor = self.start(kind).ok().flatten();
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

    /// Runs the job while no other job of this runner is running.
    pub fn run_alone(&self, job: &Job) -> Result<Outcome> {
        let _alone = self.machine.write();
        self.dispatch(job)
    }

    fn idle(&self) -> MutexGuard<'_, Vec<SupervisorHandle>> {
        self.idle.lock().expect("no panics under this lock")
    }

    fn dispatch(&self, job: &Job) -> Result<Outcome> {
        // A program starts as a copy of its supervisor, so a large input in the supervisor's memory
        // would count as the program's.
        let input = job.input.on_disk_if_large(scratch()?);
        let job = Job {
            input: input.context(SCRATCH_ERROR)?,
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

    /// Takes an idle supervisor of the right kind, or starts one.
    fn supervisor_for(&self, job: &Job) -> Result<SupervisorHandle> {
        let kind = self.kind_for(&job.place);
        let mut idle = self.idle();
        if let Some(index) = idle.iter().rposition(|supervisor| supervisor.kind == kind) {
            return Ok(idle.remove(index));
        }
        drop(idle);
        match self.start(kind)? {
            Some(supervisor) => Ok(supervisor),
            None if kind == SupervisorKind::Solutions(SharedMemory::Private) => {
                self.has_namespaces.store(false, Relaxed);
                self.supervisor_for(job)
            }
            None => bail!("it could not set itself up"),
        }
    }

    fn kind_for(&self, place: &Place) -> SupervisorKind {
        let Place::Confined(readable) = place else {
            return SupervisorKind::Tools;
        };
        let is_in_shm = |path: &Path| path.starts_with(shared_memory::FOLDER);
        // A private `/dev/shm` would hide any of the program's own files that lie in the real one.
        let needs_real_shm = readable.iter().any(|path| is_in_shm(path.as_ref()));
        SupervisorKind::Solutions(if self.secrets.iter().any(|path| is_in_shm(path)) {
            SharedMemory::Refused
        } else if !needs_real_shm && self.has_namespaces.load(Relaxed) {
            SharedMemory::Private
        } else {
            SharedMemory::System
        })
    }

    /// Returns `None` if the system does not allow a supervisor of this kind.
    fn start(&self, kind: SupervisorKind) -> Result<Option<SupervisorHandle>> {
        let folder = scratch_subfolder()?.keep().into();
        let mut command = Command::new(std::env::current_exe()?);
        command.arg(supervisor::ARGUMENT);
        command.stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut child = command.spawn()?;
        let pipes = child.stdin.take().zip(child.stdout.take());
        let (mut jobs, mut replies) = pipes.expect("both are piped");
        cleanup::register_supervisor(child);
        let setup = Setup {
            folder,
            secrets: self.secrets.iter().map(Into::into).collect(),
            kind,
            cpu: (kind != SupervisorKind::Tools).then(|| self.next_cpu.fetch_add(1, Relaxed)),
        };
        send(&mut jobs, &setup)?;
        let is_ready: bool = receive(&mut replies)?;
        Ok(is_ready.then_some(SupervisorHandle {
            kind,
            jobs,
            replies,
        }))
    }
}
