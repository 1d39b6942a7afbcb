//! Starts a supervisor's programs, each in an empty folder and with a file as its stdin.

use super::cleanup::{SCRATCH_ERROR, remove_folder};
use super::file_access::{self, AllowedPaths};
#[cfg(target_os = "linux")]
use super::fork_server::ForkServer;
use super::job::{Job, Place};
use super::protocol::{Setup, SharedMemory, SupervisorKind};
use super::shared_memory;
use super::sys::ChildSetup;
use super::watch::StartedProgram;
use crate::support::blob::Blob;
use anyhow::{Context, Result};
use rustix::process::{Resource, getrlimit};
use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{self, Seek};
use std::os::fd::OwnedFd;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

const SYSTEM_PATH: &str = "/usr/local/bin:/usr/bin:/bin";
/// The largest file that a solution may write.
const MAX_FILE_BYTES: u64 = 16 << 20;

/// The folder is reused for as long as programs leave it untouched.
pub struct WorkFolder<'a> {
    setup: &'a Setup,
    /// The parent of `work`, which also holds the input file.
    home: PathBuf,
    work: PathBuf,
    input: File,
    /// The ctime and the mode that `work` had when it was created.
    initial_state: Option<(i64, i64, u32)>,
    /// The server for the last solution, with the job that it was made for. It also keeps the
    /// Landlock rules, which cost more to build than a short run.
    #[cfg(target_os = "linux")]
    fork_server: Option<(Job, ForkServer)>,
}

fn ctime_and_mode(path: &Path) -> Option<(i64, i64, u32)> {
    let meta = fs::metadata(path).ok()?;
    Some((meta.ctime(), meta.ctime_nsec(), meta.mode()))
}

impl<'a> WorkFolder<'a> {
    pub fn new(setup: &'a Setup) -> Result<WorkFolder<'a>> {
        let create = || {
            let home = tempfile::tempdir_in(&setup.folder)?.keep();
            let work = home.join("work");
            fs::create_dir(&work)?;
            let (input, initial_state) = (File::create(home.join("input"))?, ctime_and_mode(&work));
            io::Result::Ok(WorkFolder {
                setup,
                home,
                work,
                input,
                initial_state,
                #[cfg(target_os = "linux")]
                fork_server: None,
            })
        };
        create().context(SCRATCH_ERROR)
    }

    /// Returns the names of the first few files that are in the folder now, and the folder itself
    /// if it can be reused.
    pub fn after_run(self) -> (Vec<String>, Option<WorkFolder<'a>>) {
        let entries = fs::read_dir(&self.work).into_iter().flatten().flatten();
        let name = |entry: fs::DirEntry| entry.file_name().to_string_lossy().into_owned();
        let mut files: Vec<String> = entries.take(3).map(name).collect();
        files.sort();
        if files.is_empty() && ctime_and_mode(&self.work) == self.initial_state {
            return (files, Some(self));
        }
        remove_folder(&self.home);
        (files, None)
    }

    pub fn start(&mut self, job: &Job, notices: &mut Vec<String>) -> Result<StartedProgram> {
        let input = self.store_input(&job.input).context(SCRATCH_ERROR)?;
        if let Place::Clean(files) = &job.place {
            self.copy_in(files).context(SCRATCH_ERROR)?;
        }
        let program = Path::new(job.command.first().context("the command is empty")?);
        #[cfg(target_os = "linux")]
        if let Some(fork_server) = self.fork_server_for(job, notices)? {
            return fork_server
                .start(input)
                .with_context(|| why_not_started(program));
        }
        let started = fork(self.command(job), input, self.child_setup(job, notices)?);
        started.with_context(|| why_not_started(program))
    }

    /// Returns `None` if the job does not suit a fork server, or if the system allows none.
    #[cfg(target_os = "linux")]
    fn fork_server_for(
        &mut self,
        job: &Job,
        notices: &mut Vec<String>,
    ) -> Result<Option<&ForkServer>> {
        // The server of another job must go, or it would be measured as a process of this run.
        self.fork_server
            .take_if(|(last, _)| !last.differs_only_in_input(job));
        if self.fork_server.is_none() && ForkServer::suits(job) {
            let fork_server = ForkServer::new(&self.command(job), self.child_setup(job, notices)?);
            self.fork_server = fork_server
                .ok()
                .map(|fork_server| (job.clone(), fork_server));
        }
        Ok(self
            .fork_server
            .as_ref()
            .map(|(_, fork_server)| fork_server))
    }

    fn command(&self, job: &Job) -> Command {
        let mut command = Command::new(&job.command[0]);
        command.args(&job.command[1..]);
        self.set_folder_and_environment(&mut command, &job.place);
        command.envs(job.environment.iter().cloned());
        command
    }

    fn copy_in(&self, files: &[(OsString, Blob)]) -> io::Result<()> {
        for (name, contents) in files {
            let path = self.work.join(name);
            fs::create_dir_all(path.with_file_name(""))?;
            contents.copy_to(&mut File::create(path)?)?;
        }
        Ok(())
    }

    /// Returns the program's stdin. As on real judges it is a file and not a pipe, so the program
    /// may map it, seek in it or ignore it.
    fn store_input(&mut self, input: &Blob) -> io::Result<File> {
        self.input.rewind()?;
        input.copy_to(&mut self.input)?;
        self.input.set_len(input.size())?;
        File::open(self.home.join("input"))
    }

    fn set_folder_and_environment(&self, command: &mut Command, place: &Place) {
        match place {
            Place::Folder(folder) => {
                command.current_dir(folder).env("LC_ALL", "C.UTF-8");
            }
            Place::ConfinedFolder { folder, .. } => {
                command.current_dir(folder).env("LC_ALL", "C.UTF-8");
                command.env("TMPDIR", folder);
            }
            Place::Clean(_) | Place::Confined(_) => {
                command.current_dir(&self.work).env_clear();
                command.env("PATH", SYSTEM_PATH).env("LANG", "C.UTF-8");
                command.env("HOME", &self.work).env("TMPDIR", &self.work);
            }
        }
    }

    fn child_setup(&self, job: &Job, notices: &mut Vec<String>) -> Result<ChildSetup> {
        // The kernel counts whole seconds, so its limit is only a backstop.
        let mut setup = ChildSetup {
            cpu_seconds: job.limits.cpu.as_secs() + 1,
            ..ChildSetup::default()
        };
        match &job.place {
            Place::Folder(_) | Place::Clean(_) => {}
            Place::ConfinedFolder { folder, readable } => {
                let paths = self.allowed_paths(readable, folder.as_ref());
                setup.landlock_ruleset = file_access::ruleset(&paths, notices)?;
            }
            Place::Confined(readable) => {
                let largest_stack = getrlimit(Resource::Stack).maximum.unwrap_or(u64::MAX);
                let stack = job.limits.memory_bytes.min(largest_stack);
                if stack < job.limits.memory_bytes {
                    let refusal = format!("the system refuses a stack above {} MiB", stack >> 20);
                    notices.push(format!("{refusal}, which is less than the memory limit"));
                }
                setup.stack_bytes = Some(stack);
                setup.file_bytes = Some(MAX_FILE_BYTES);
                let paths = self.allowed_paths(readable, &self.work);
                setup.landlock_ruleset = file_access::ruleset(&paths, notices)?;
            }
        }
        Ok(setup)
    }

    fn allowed_paths(&self, own: &[OsString], writable: &Path) -> AllowedPaths {
        let secrets: Vec<PathBuf> = self.setup.secrets.iter().map(PathBuf::from).collect();
        let mut paths = AllowedPaths::system_and(own, &secrets);
        paths.readable.push(self.home.join("input"));
        paths.writable.push(writable.into());
        let folder = PathBuf::from(shared_memory::FOLDER);
        match self.setup.kind {
            SupervisorKind::Solutions(SharedMemory::Private) => paths.writable.push(folder),
            SupervisorKind::Solutions(SharedMemory::System) => paths.shared = Some(folder),
            SupervisorKind::Solutions(SharedMemory::Refused) | SupervisorKind::Tools => {}
        }
        paths
    }
}

/// Starts the program in the ordinary way, without a fork server.
fn fork(mut command: Command, input: File, setup: ChildSetup) -> io::Result<StartedProgram> {
    command
        .stdin(input)
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    setup.attach_to(&mut command);
    let mut child = command.spawn()?;
    let pipes = child.stdout.take().zip(child.stderr.take());
    let (stdout, stderr) = pipes.expect("both are piped");
    Ok(StartedProgram {
        pid: child.id() as i32,
        fork_server: None,
        stdout: OwnedFd::from(stdout).into(),
        stderr: OwnedFd::from(stderr).into(),
    })
}

fn why_not_started(program: &Path) -> String {
    #[cfg(target_os = "linux")]
    if let Ok(disk) = rustix::fs::statvfs(program)
        && disk.f_flag.contains(rustix::fs::StatVfsMountFlags::NOEXEC)
    {
        return format!(
            "cannot start {}, whose disk is mounted noexec",
            program.display()
        );
    }
    format!("cannot start {}", program.display())
}
