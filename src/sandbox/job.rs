//! A request to run a program, and its result.

use crate::support::blob::Blob;
use crate::support::text;
use serde::{Deserialize, Serialize};
use std::ffi::OsString;
use std::time::Duration;

#[derive(Clone, Serialize, Deserialize)]
pub struct Job {
    pub command: Vec<OsString>,
    /// These variables are added to those that `place` gives. A later entry wins over an earlier.
    pub environment: Vec<(String, String)>,
    pub input: Blob,
    pub limits: Limits,
    pub place: Place,
}

#[cfg(target_os = "linux")]
impl Job {
    pub(super) fn differs_only_in_input(&self, other: &Job) -> bool {
        (&self.command, &self.environment) == (&other.command, &other.environment)
            && (self.limits, &self.place) == (other.limits, &other.place)
    }
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Limits {
    pub cpu: Duration,
    /// The limit on the time spent working or sleeping. Waiting for a free CPU does not count.
    pub wall: Duration,
    pub memory_bytes: u64,
    pub stdout_bytes: usize,
}

impl Limits {
    /// Returns generous limits, which only stop a generator, validator, checker or compiler that
    /// hangs or floods its output.
    pub fn for_tool(seconds: u64, stdout_bytes: usize) -> Limits {
        let cpu = Duration::from_secs(seconds);
        Limits {
            cpu,
            wall: 2 * cpu,
            memory_bytes: 4 << 30,
            stdout_bytes,
        }
    }
}

/// Where a program runs, and what it may touch.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub enum Place {
    /// A trusted program runs in this folder, with the user's environment.
    Folder(OsString),
    /// A submission's compiler runs in `folder`, with the user's environment. It can write only
    /// there, and read only that folder, the system's folders and `readable`.
    ConfinedFolder {
        folder: OsString,
        readable: Vec<OsString>,
    },
    /// A trusted program runs with a clean environment, in a folder that holds only copies of these
    /// files under their relative names.
    Clean(Vec<(OsString, Blob)>),
    /// A solution runs in an empty folder, with a clean environment and a large stack. It can read
    /// only the system's folders and these paths.
    Confined(Vec<OsString>),
}

/// How a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum End {
    Exit(i32),
    Signal(i32),
    OverCpu,
    OverWall,
    OverMemory,
    OverOutput,
}

impl End {
    /// Says whether the machine may have caused this end: a slow disk looks like sleep, and the
    /// kernel kills programs when memory runs short.
    pub fn may_be_caused_by_machine(self) -> bool {
        matches!(
            self,
            End::OverWall | End::Signal(signal_hook::consts::SIGKILL)
        )
    }
}

impl std::fmt::Display for End {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        match *self {
            End::Exit(code) => write!(out, "exit code {code}"),
            End::Signal(signal) => match signal_hook::low_level::signal_name(signal) {
                Some(name) => write!(out, "killed by {name}"),
                None => write!(out, "killed by signal {signal}"),
            },
            End::OverCpu => out.write_str("over the limit on CPU time"),
            End::OverWall => out.write_str("stopped by the wall-clock limit"),
            End::OverMemory => out.write_str("over the memory limit"),
            End::OverOutput => out.write_str("over the output limit"),
        }
    }
}

#[derive(Serialize, Deserialize)]
pub struct Outcome {
    pub end: End,
    /// The CPU time of the program and of every process that it started.
    pub cpu: Duration,
    pub memory_bytes: u64,
    pub stdout: Blob,
    /// A long stderr is cut in the middle, so the last line of a traceback is always here.
    pub stderr: Vec<u8>,
    /// The names of the first few files that a solution left in its folder.
    pub files_written: Vec<String>,
}

impl Outcome {
    /// Describes how the program ended, and what it said on stderr.
    pub fn failure(&self) -> String {
        match text::message(&self.stderr) {
            said if said.is_empty() => self.end.to_string(),
            said => format!("{}: {said}", self.end),
        }
    }
}
