//! What the driver and a supervisor say to each other.

use crate::support::blob::Blob;
use crate::support::text;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use std::ffi::OsString;
use std::io::{self, Read, Write};
use std::time::Duration;

/// The first message to a supervisor. It answers whether it could take the role.
#[derive(Serialize, Deserialize)]
pub struct Setup {
    pub folder: OsString,
    pub secrets: Vec<OsString>,
    pub role: Role,
    /// Chooses the CPU that it stays on.
    pub seat: Option<usize>,
}

/// What a supervisor gives up for itself, its programs lack as well. So each has one kind of job.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum Role {
    Tools,
    Solutions(SharedMemory),
}

/// What solutions find at `/dev/shm`, where the semaphores between their processes live.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum SharedMemory {
    /// An empty folder of their own.
    Private,
    /// The system's folder, where they can use the files that they can name.
    System,
    /// Nothing, because secrets lie there.
    Refused,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Job {
    pub command: Vec<OsString>,
    /// Beside those that its place gives it.
    pub environment: Vec<(String, String)>,
    pub input: Blob,
    pub limits: Limits,
    pub place: Place,
}

#[cfg(target_os = "linux")]
impl Job {
    pub fn differs_only_in_input(&self, other: &Job) -> bool {
        (&self.command, &self.environment) == (&other.command, &other.environment)
            && (self.limits, &self.place) == (other.limits, &other.place)
    }
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Limits {
    pub cpu: Duration,
    /// On the time that it works or sleeps. Waiting for a free CPU does not count.
    pub wall: Duration,
    pub memory_bytes: u64,
    pub stdout_bytes: usize,
}

impl Limits {
    /// For generators, validators, checkers and compilers, which only must not hang or flood.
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

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub enum Place {
    /// In this folder with the user's environment, for what is trusted.
    Folder(OsString),
    /// The same, but able to write only there, and to read only that, the system and `readable`.
    ConfinedFolder {
        folder: OsString,
        readable: Vec<OsString>,
    },
    /// In an empty folder with a clean environment.
    Clean,
    /// The same, with a large stack, and able to read only the system and these paths.
    Confined(Vec<OsString>),
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum End {
    Exit(i32),
    Signal(i32),
    OverCpu,
    OverWall,
    OverMemory,
    OverOutput,
}

#[derive(Serialize, Deserialize)]
pub struct Outcome {
    pub end: End,
    /// Of the program and all that it started.
    pub cpu: Duration,
    pub memory_bytes: u64,
    pub stdout: Blob,
    /// The start and the end of it.
    pub stderr: Vec<u8>,
    /// The first few that a confined program left in its folder.
    pub files_written: Vec<String>,
}

impl End {
    /// A slow disk looks like sleep, and the kernel kills programs when memory runs short.
    pub fn may_be_the_machines(self) -> bool {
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

impl Outcome {
    /// How it ended, and what it said on stderr.
    pub fn failure(&self) -> String {
        match text::message(&self.stderr) {
            said if said.is_empty() => self.end.to_string(),
            said => format!("{}: {said}", self.end),
        }
    }
}

#[derive(Serialize, Deserialize)]
pub struct Reply {
    pub outcome: Result<Outcome, String>,
    /// Limits that the system would not apply.
    pub notices: Vec<String>,
}

pub fn send(pipe: &mut impl Write, message: &impl Serialize) -> io::Result<()> {
    let mut frame = postcard::to_extend(message, vec![0; 8]).map_err(io::Error::other)?;
    let length = frame.len() as u64 - 8;
    frame[..8].copy_from_slice(&length.to_le_bytes());
    pipe.write_all(&frame)
}

pub fn receive<T: DeserializeOwned>(pipe: &mut impl Read) -> io::Result<T> {
    let mut length = [0; 8];
    pipe.read_exact(&mut length)?;
    let mut body = Vec::with_capacity(1024);
    let length = u64::from_le_bytes(length);
    pipe.take(length).read_to_end(&mut body)?;
    postcard::from_bytes(&body).map_err(io::Error::other)
}
