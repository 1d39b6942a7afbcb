//! The driver's scratch folder and its supervisors. Both are cleaned up when the driver ends, even
//! after Ctrl-C or a closed terminal.

use super::sys;
use anyhow::{Context, Result};
use rustix::process::{Pid, Signal, kill_process};
use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};
use signal_hook::iterator::Signals;
use std::path::{Path, PathBuf};
use std::process::Child;
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

/// The context for every failure to write below `scratch`.
pub const SCRATCH_ERROR: &str = "cannot write to the temporary folder; TMPDIR says where";

static SCRATCH: OnceLock<PathBuf> = OnceLock::new();
static SUPERVISORS: Mutex<Vec<Child>> = Mutex::new(Vec::new());

fn supervisors() -> MutexGuard<'static, Vec<Child>> {
    SUPERVISORS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Returns the driver's private temporary folder. The first call creates it, and installs the
/// signal handlers that remove it.
pub fn scratch() -> Result<&'static Path> {
    let _only_one_creates_it = supervisors();
    if let Some(folder) = SCRATCH.get() {
        return Ok(folder);
    }
    let hang_up = (!sys::is_ignored(SIGHUP)).then_some(SIGHUP);
    let mut signals = Signals::new([SIGINT, SIGTERM].into_iter().chain(hang_up))?;
    std::thread::spawn(move || {
        if let Some(signal) = signals.forever().next() {
            // Holding the lock to the end stops the main thread from reporting the lost
            // supervisors.
            let mut held = supervisors();
            stop(&mut held);
            let _ = signal_hook::low_level::emulate_default_handler(signal);
        }
    });
    let private = std::os::unix::fs::PermissionsExt::from_mode(0o700);
    let mut builder = tempfile::Builder::new();
    let folder = builder.prefix("dab-").permissions(private).tempdir();
    let folder = folder.context(SCRATCH_ERROR)?;
    let folder = folder.keep().canonicalize()?;
    Ok(SCRATCH.get_or_init(|| folder))
}

/// Creates an empty folder below `scratch`, which is removed when the value is dropped.
pub fn scratch_subfolder() -> Result<tempfile::TempDir> {
    tempfile::tempdir_in(scratch()?).context(SCRATCH_ERROR)
}

/// Makes sure that this supervisor is stopped when the driver ends.
pub fn register_supervisor(supervisor: Child) {
    supervisors().push(supervisor);
}

/// Stops every supervisor and removes the scratch folder.
pub fn clean_up() {
    stop(&mut supervisors());
}

fn stop(supervisors: &mut Vec<Child>) {
    for supervisor in supervisors.iter() {
        let _ = kill_process(Pid::from_child(supervisor), Signal::TERM);
    }
    for mut supervisor in supervisors.drain(..) {
        // A supervisor kills its program before it ends. An error means that it has gone already.
        let _ = supervisor.wait();
    }
    if let Some(folder) = SCRATCH.get() {
        remove_folder(folder);
    }
}

/// Removes a folder, even if a program has made parts of it unreadable. Errors are ignored, because
/// the system clears its temporary folder sooner or later.
pub fn remove_folder(folder: &Path) {
    fn make_accessible(folder: &Path, depth: usize) {
        let _ =
            std::fs::set_permissions(folder, std::os::unix::fs::PermissionsExt::from_mode(0o700));
        for entry in std::fs::read_dir(folder).into_iter().flatten().flatten() {
            if depth < 64 && entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                make_accessible(&entry.path(), depth + 1);
            }
        }
    }
    if std::fs::remove_dir_all(folder).is_err() {
        make_accessible(folder, 0);
        let _ = std::fs::remove_dir_all(folder);
    }
}
