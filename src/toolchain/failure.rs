//! Works out why a compiler failed. A fault in the source is a compile error, but a fault of the
//! machine, such as a full disk, must never become a verdict.

use super::sources::BuildTree;
use crate::sandbox::{End, Outcome};
use crate::support::text;
use anyhow::{Result, bail, ensure};
use rustix::fs::{StatVfsMountFlags, statvfs};
use signal_hook::consts::{SIGABRT, SIGILL, SIGKILL, SIGSEGV, SIGTERM, SIGXFSZ};
use std::path::Path;

/// Each pair is a message that compilers give when the machine fails, and its cause in plain words.
const MACHINE_FAULTS: [(&str, &str); 18] = [
    ("No space left on device", FULL),
    ("Disk quota exceeded", FULL),
    ("File size limit exceeded", FILE_SIZE),
    ("File too large", FILE_SIZE),
    ("Read-only file system", "its folder cannot be written"),
    ("signal terminated program", KILLED),
    ("terminated with signal", KILLED),
    ("error: Killed", KILLED),
    ("command: Killed", KILLED),
    ("(signal: 9", KILLED),
    ("virtual memory exhausted", MEMORY),
    ("out of memory", MEMORY),
    ("Cannot allocate memory", MEMORY),
    ("memory allocation of", MEMORY),
    ("Could not reserve enough space", MEMORY),
    ("insufficient memory", MEMORY),
    ("Resource temporarily unavailable", EXHAUSTED),
    ("Too many open files", EXHAUSTED),
];
const FULL: &str = "the disk is full (no space left)";
const FILE_SIZE: &str = "the system limits the size of files";
const KILLED: &str = "the system killed it";
const MEMORY: &str = "the system gave it too little memory";
const EXHAUSTED: &str = "the system has run out of processes or files";
const MIN_FREE_BYTES: u64 = 1 << 20;

/// A failure of a compiler that the source may have caused.
#[derive(Clone)]
pub struct Rejection {
    pub end: End,
    pub message: String,
}

/// Returns `None` if the compiler succeeded, and an error if the machine stopped it.
pub fn classify(outcome: &Outcome, tree: &BuildTree, folder: &Path) -> Result<Option<Rejection>> {
    let complaint = match outcome.end {
        End::Exit(0) => return Ok(None),
        End::Exit(_) if !outcome.stderr.is_empty() => text::message(&outcome.stderr),
        _ => outcome.failure(),
    };
    let message = format!("{}\n{complaint}", text::message(&outcome.stdout.read()?));
    let prefix = format!("{}/", folder.display());
    let message = message.trim().replace(&prefix, "");
    let is_full = free_bytes(folder).is_some_and(|free| free < MIN_FREE_BYTES);
    let cause = cause_of_end(outcome.end).or_else(|| cause_in_message(&message, tree));
    if let Some(cause) = is_full.then_some(FULL).or(cause) {
        bail!(
            "the compiler failed in {}, because {cause}:\n{message}",
            folder.display()
        );
    }
    let end = outcome.end;
    Ok(Some(Rejection { end, message }))
}

fn cause_of_end(end: End) -> Option<&'static str> {
    match end {
        End::OverWall => Some("it stalled, or got no CPU"),
        // A source can make its compiler crash.
        End::Signal(SIGSEGV | SIGABRT | SIGILL) => None,
        End::Signal(SIGXFSZ) => Some(FILE_SIZE),
        End::Signal(_) => Some(KILLED),
        // A shell wrapper exits with 126 or 127 if it cannot start a program, and with 128 plus the
        // number of the signal if that program is killed.
        End::Exit(126 | 127) => Some("a program that it needs cannot be started"),
        End::Exit(code) if [SIGKILL, SIGTERM].contains(&(code - 128)) => Some(KILLED),
        _ => None,
    }
}

/// Looks for a fault of the machine in the message. A source can put any words there, as with
/// `#error`, so lines that quote the source do not count.
fn cause_in_message(message: &str, tree: &BuildTree) -> Option<&'static str> {
    let is_from_compiler = |line: &&str| {
        let is_about_output = line.contains("writing") || line.contains("closing");
        !line.starts_with(' ') && (is_about_output || !tree.is_cited_by(line))
    };
    // rustc indents what its linker says.
    let lines = message.lines().map(|line| line.trim_start_matches("  = "));
    let said: String = lines.filter(is_from_compiler).collect();
    let is_said = |sign: &str| said.contains(sign) && !tree.mentions(sign);
    let found = MACHINE_FAULTS.iter().find(|(sign, _)| is_said(sign));
    found.map(|&(_, cause)| cause)
}

/// Returns the free space on the disk, or `None` if the system does not report it.
pub fn free_bytes(folder: &Path) -> Option<u64> {
    let disk = statvfs(folder).ok().filter(|disk| disk.f_blocks > 0)?;
    Some(disk.f_bavail.saturating_mul(disk.f_frsize))
}

/// Fails if the path is on a disk that is mounted `noexec`. `remedy` ends the error message.
pub fn check_that_programs_start_in(place: &Path, remedy: &str) -> Result<()> {
    // This is Linux's `ST_NOEXEC`. Other systems do not report the flag here.
    const NOEXEC: StatVfsMountFlags = StatVfsMountFlags::from_bits_retain(8);
    let is_refused = statvfs(place).is_ok_and(|disk| disk.f_flag.contains(NOEXEC));
    ensure!(
        !(cfg!(target_os = "linux") && is_refused),
        "{} is on a disk that is mounted noexec, where no program can start; {remedy}",
        place.display()
    );
    Ok(())
}
