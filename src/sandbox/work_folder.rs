//! Where one supervisor's programs start: an empty folder, and a file for their input.

use super::confine::{Access, Rules};
use super::lifetime::remove_folder;
use super::protocol::{Job, Place, Role, Setup, SharedMemory};
use super::restraints::{Restraints, largest_stack};
use super::shared_memory;
#[cfg(target_os = "linux")]
use super::starter::Starter;
use super::sys;
use super::watch::Started;
use crate::support::blob::Blob;
use anyhow::{Context, Result};
use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{self, Seek};
use std::os::fd::OwnedFd;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

const SYSTEM_PATH: &str = "/usr/local/bin:/usr/bin:/bin";
/// The size of any one file that a confined program writes.
const FILE_BYTES: u64 = 16 << 20;

/// Used again for as long as programs leave it untouched.
pub struct WorkFolder<'a> {
    setup: &'a Setup,
    /// Holds `work` and the input.
    home: PathBuf,
    work: PathBuf,
    input: File,
    stamp: Option<(i64, i64, u32)>,
    /// For the last solution, with the job that it was made for. It also keeps the Landlock rules,
    /// which cost more to build than a short run.
    #[cfg(target_os = "linux")]
    starter: Option<(Job, Starter)>,
}

fn stamp(path: &Path) -> Option<(i64, i64, u32)> {
    let meta = fs::metadata(path).ok()?;
    Some((meta.ctime(), meta.ctime_nsec(), meta.mode()))
}

impl<'a> WorkFolder<'a> {
    pub fn new(setup: &'a Setup) -> Result<WorkFolder<'a>> {
        let create = || {
            let home = tempfile::tempdir_in(&setup.folder)?.keep();
            let work = home.join("work");
            fs::create_dir(&work)?;
            let (input, stamp) = (File::create(home.join("input"))?, stamp(&work));
            io::Result::Ok(WorkFolder {
                setup,
                home,
                work,
                input,
                stamp,
                #[cfg(target_os = "linux")]
                starter: None,
            })
        };
        create().context("cannot create a folder to run in; TMPDIR says where")
    }

    /// The names of the first few files in it, and the folder itself if it can serve again.
    pub fn after_run(self) -> (Vec<String>, Option<WorkFolder<'a>>) {
        let entries = fs::read_dir(&self.work).into_iter().flatten().flatten();
        let name = |entry: fs::DirEntry| entry.file_name().to_string_lossy().into_owned();
        let mut files: Vec<String> = entries.take(3).map(name).collect();
        files.sort();
        if files.is_empty() && stamp(&self.work) == self.stamp {
            return (files, Some(self));
        }
        remove_folder(&self.home);
        (files, None)
    }

    pub fn start(&mut self, job: &Job, notices: &mut Vec<String>) -> Result<Started> {
        let input = self.store(&job.input);
        let input = input.context("cannot write to the temporary folder; TMPDIR says where")?;
        let program = Path::new(job.command.first().context("the command is empty")?);
        #[cfg(target_os = "linux")]
        if let Some(starter) = self.starter_for(job, notices)? {
            return starter
                .start(input)
                .with_context(|| why_not_started(program));
        }
        let started = fork(self.command(job), input, self.restraints(job, notices)?);
        started.with_context(|| why_not_started(program))
    }

    /// `None` for a job that suits none, and where the system allows none.
    #[cfg(target_os = "linux")]
    fn starter_for(&mut self, job: &Job, notices: &mut Vec<String>) -> Result<Option<&Starter>> {
        // Any other would be taken for a process of this run.
        self.starter
            .take_if(|(last, _)| !last.differs_only_in_input(job));
        if self.starter.is_none() && Starter::suits(job) {
            let starter = Starter::new(&self.command(job), self.restraints(job, notices)?);
            self.starter = starter.ok().map(|starter| (job.clone(), starter));
        }
        Ok(self.starter.as_ref().map(|(_, starter)| starter))
    }

    fn command(&self, job: &Job) -> Command {
        let mut command = Command::new(&job.command[0]);
        command.args(&job.command[1..]);
        self.set_surroundings(&mut command, &job.place);
        command.envs(job.environment.iter().cloned());
        command
    }

    /// A file and not a pipe, as on real judges: a program may map it, seek in it or ignore it.
    fn store(&mut self, input: &Blob) -> io::Result<File> {
        self.input.rewind()?;
        input.copy_to(&mut self.input)?;
        self.input.set_len(input.size())?;
        File::open(self.home.join("input"))
    }

    fn set_surroundings(&self, command: &mut Command, place: &Place) {
        match place {
            Place::Folder(folder) => {
                command.current_dir(folder).env("LC_ALL", "C.UTF-8");
            }
            Place::ConfinedFolder { folder, .. } => {
                command.current_dir(folder).env("LC_ALL", "C.UTF-8");
                command.env("TMPDIR", folder);
            }
            Place::Clean | Place::Confined(_) => {
                command.current_dir(&self.work).env_clear();
                command.env("PATH", SYSTEM_PATH).env("LANG", "C.UTF-8");
                command.env("HOME", &self.work).env("TMPDIR", &self.work);
            }
        }
    }

    fn restraints(&self, job: &Job, notices: &mut Vec<String>) -> Result<Restraints> {
        // The kernel counts whole seconds, so its limit is only a backstop.
        let mut restraints = Restraints {
            cpu_seconds: job.limits.cpu.as_secs() + 1,
            ..Restraints::default()
        };
        match &job.place {
            Place::Folder(_) | Place::Clean => {}
            Place::ConfinedFolder { folder, readable } => {
                restraints.rules = Rules::new(&self.access(readable, folder.as_ref()), notices)?;
            }
            Place::Confined(readable) => {
                let stack = job.limits.memory_bytes.min(largest_stack());
                if stack < job.limits.memory_bytes {
                    let refusal = format!("the system refuses a stack above {} MiB", stack >> 20);
                    notices.push(format!("{refusal}, which is less than the memory limit"));
                }
                restraints.stack_bytes = Some(stack);
                restraints.file_bytes = Some(FILE_BYTES);
                restraints.rules = Rules::new(&self.access(readable, &self.work), notices)?;
            }
        }
        Ok(restraints)
    }

    fn access(&self, own: &[OsString], writable: &Path) -> Access {
        let secrets: Vec<PathBuf> = self.setup.secrets.iter().map(PathBuf::from).collect();
        let mut access = Access::to_system_and(own, &secrets);
        access.readable.push(self.home.join("input"));
        access.writable.push(writable.into());
        let folder = PathBuf::from(shared_memory::FOLDER);
        match self.setup.role {
            Role::Solutions(SharedMemory::Private) => access.writable.push(folder),
            Role::Solutions(SharedMemory::System) => access.shared = Some(folder),
            Role::Solutions(SharedMemory::Refused) | Role::Tools => {}
        }
        access
    }
}

fn fork(mut command: Command, input: File, restraints: Restraints) -> io::Result<Started> {
    command
        .stdin(input)
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    sys::before_exec(&mut command, move || restraints.apply());
    let mut child = command.spawn()?;
    let pipes = child.stdout.take().zip(child.stderr.take());
    let (stdout, stderr) = pipes.expect("both are piped");
    Ok(Started {
        pid: child.id() as i32,
        starter: None,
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
