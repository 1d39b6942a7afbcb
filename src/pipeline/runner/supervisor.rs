//! The supervisor process: takes jobs on stdin, starts each, and replies on stdout.

use super::confine::Confinement;
use super::lifetime::remove_folder;
use super::protocol::{Job, Place, Reply, Setup, receive, send};
use super::sys::{self, Restraints};
use super::watch::{Events, watch};
use anyhow::{Context, Result};
use std::fs::{self, File};
use std::io::{self, Seek};
use std::os::fd::AsFd;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};

/// The driver's own executable becomes a supervisor when this is its argument.
pub const ARGUMENT: &str = "__supervise";

const SYSTEM_PATH: &str = "/usr/local/bin:/usr/bin:/bin";
/// The size of any one file that a confined program writes.
const FILE_BYTES: u64 = 16 << 20;

pub fn supervise() -> Result<()> {
    let events = Events::new()?;
    sys::adopt_orphans();
    // Unbuffered, so that `poll` tells the truth about them.
    let mut jobs = File::from(io::stdin().as_fd().try_clone_to_owned()?);
    let mut replies = File::from(io::stdout().as_fd().try_clone_to_owned()?);
    let Ok(Setup { folder, secrets }) = receive(&mut jobs) else {
        return Ok(());
    };
    let (folder, secrets) = (
        PathBuf::from(folder),
        secrets.into_iter().map(PathBuf::from).collect::<Vec<_>>(),
    );

    let mut kept = None;
    while events.wait_for_driver() {
        let Ok(job) = receive::<Job>(&mut jobs) else {
            break;
        };
        let mut notices = Vec::new();
        let started = WorkFolder::fresh(kept.take(), &folder, &secrets)
            .and_then(|work_folder| kept.insert(work_folder).start(&job, &mut notices));
        let outcome = match started.and_then(|child| watch(child, job.limits, &events, &folder)) {
            Ok(None) => break,
            Ok(Some(outcome)) => Ok(outcome),
            Err(error) => Err(format!("{error:#}")),
        };
        if send(&mut replies, &Reply { outcome, notices }).is_err() {
            break;
        }
    }
    remove_folder(&folder);
    Ok(())
}

/// An empty folder and an input file, used again for as long as programs leave them untouched.
struct WorkFolder {
    work: PathBuf,
    input_path: PathBuf,
    input: File,
    stamp: Option<(i64, i64, u32)>,
    confinement: Confinement,
}

fn stamp(path: &Path) -> Option<(i64, i64, u32)> {
    fs::metadata(path)
        .ok()
        .map(|meta| (meta.ctime(), meta.ctime_nsec(), meta.mode()))
}

impl WorkFolder {
    fn fresh(old: Option<WorkFolder>, folder: &Path, secrets: &[PathBuf]) -> Result<WorkFolder> {
        if let Some(old) = old {
            if stamp(&old.work) == old.stamp
                && fs::read_dir(&old.work).is_ok_and(|mut entries| entries.next().is_none())
            {
                return Ok(old);
            }
            remove_folder(old.work.parent().expect("made below"));
        }
        let create = || {
            let home = tempfile::tempdir_in(folder)?.keep();
            let (work, input_path) = (home.join("work"), home.join("input"));
            fs::create_dir(&work)?;
            let (input, confinement) = (
                File::create(&input_path)?,
                Confinement::new(&work, &input_path, secrets),
            );
            io::Result::Ok(WorkFolder {
                stamp: stamp(&work),
                work,
                input_path,
                input,
                confinement,
            })
        };
        create().context("cannot create a folder to run in; TMPDIR says where")
    }

    fn start(&mut self, job: &Job, notices: &mut Vec<String>) -> Result<Child> {
        // A file and not a pipe, as on real judges: a program may map it, seek in it or ignore it.
        let written = self
            .input
            .rewind()
            .and_then(|()| job.input.copy_to(&mut self.input));
        let written = written.and_then(|()| self.input.set_len(job.input.size()));
        let input = written
            .and_then(|()| File::open(&self.input_path))
            .context("cannot write to the temporary folder")?;
        let (program, arguments) = job.command.split_first().context("the command is empty")?;
        let mut command = Command::new(program);
        command
            .args(arguments)
            .stdin(input)
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());

        // The kernel counts whole seconds, so its limit is only a backstop.
        let mut restraints = Restraints {
            cpu_seconds: job.limits.cpu.as_secs() + 1,
            ..Restraints::default()
        };
        if let Place::Folder(folder) | Place::ConfinedFolder { folder, .. } = &job.place {
            command.current_dir(folder).env("LC_ALL", "C.UTF-8");
        } else {
            command
                .current_dir(&self.work)
                .env_clear()
                .env("PATH", SYSTEM_PATH)
                .env("LANG", "C.UTF-8");
            command.env("HOME", &self.work).env("TMPDIR", &self.work);
        }
        command.envs(job.environment.iter().cloned());
        if let Place::Confined(readable) = &job.place {
            let stack = job.limits.memory_bytes.min(sys::largest_stack());
            if stack < job.limits.memory_bytes {
                let mib = stack >> 20;
                notices
                    .push(format!("the system refuses a stack above {mib} MiB, which is less than the memory limit"));
            }
            restraints.stack_bytes = Some(stack);
            restraints.file_bytes = Some(FILE_BYTES);
            restraints.ruleset = self.confinement.ruleset(readable, notices)?;
        }
        // Open until the spawn.
        let mut compiler_rules;
        if let Place::ConfinedFolder { folder, readable } = &job.place {
            command.env("TMPDIR", folder);
            compiler_rules = Confinement::new(
                folder.as_ref(),
                &self.input_path,
                self.confinement.secrets(),
            );
            restraints.ruleset = compiler_rules.ruleset(readable, notices)?;
        }
        sys::restrain(&mut command, restraints);
        command
            .spawn()
            .with_context(|| format!("cannot start {}", program.display()))
    }
}
