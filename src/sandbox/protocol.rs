//! The messages between the driver and a supervisor, each sent as a length and a `postcard` body.
//!
//! The driver sends a `Setup`, and the supervisor answers whether it is ready. After that, the
//! driver sends one `Job` at a time and gets a `Reply` for each.

use super::job::Outcome;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use std::ffi::OsString;
use std::io::{self, Read, Write};

#[derive(Serialize, Deserialize)]
pub struct Setup {
    /// The supervisor's own temporary folder.
    pub folder: OsString,
    pub secrets: Vec<OsString>,
    pub kind: SupervisorKind,
    /// This number chooses the CPU to which the supervisor pins itself.
    pub cpu: Option<usize>,
}

/// Programs inherit their supervisor's seccomp filter and mounts, so trusted tools and solutions
/// need different supervisors.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum SupervisorKind {
    Tools,
    Solutions(SharedMemory),
}

/// What solutions find at `/dev/shm`, where the semaphores between their processes live.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum SharedMemory {
    /// They get an empty folder of their own.
    Private,
    /// They get the system's folder, where they can use files by name but cannot list them.
    System,
    /// They get no access, because secrets lie there.
    Refused,
}

#[derive(Serialize, Deserialize)]
pub struct Reply {
    pub outcome: Result<Outcome, String>,
    /// Notes for the user, mostly about limits that the system would not apply.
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
