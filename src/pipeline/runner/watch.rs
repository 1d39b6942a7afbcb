//! Follows one started program to its end, and leaves none of its processes behind.

use super::protocol::{End, Limits, Outcome};
use super::sys::{self, Reaped};
use super::usage;
use crate::pipeline::blob::BlobWriter;
use anyhow::{Context, Result};
use signal_hook::consts::{SIGCHLD, SIGHUP, SIGINT, SIGKILL, SIGTERM, SIGXCPU};
use std::fs::File;
use std::io::{self, Read, Write};
use std::os::fd::{AsRawFd, OwnedFd, RawFd};
use std::os::unix::net::UnixStream;
use std::os::unix::process::ExitStatusExt;
use std::path::Path;
use std::process::Child;
use std::time::{Duration, Instant};

const SAMPLE_EVERY: Duration = Duration::from_millis(10);
/// Of a longer stderr, half of this is kept from each end.
const STDERR_BYTES: usize = 16 << 10;

/// Signals as descriptors, so that one `poll` waits for everything.
pub struct Events {
    child_ended: UnixStream,
    told_to_stop: UnixStream,
}

impl Events {
    pub fn new() -> io::Result<Events> {
        let listen = |signals: &[i32]| {
            let (read, write) = UnixStream::pair()?;
            for &signal in signals {
                signal_hook::low_level::pipe::register(signal, write.try_clone()?)?;
            }
            io::Result::Ok(read)
        };
        Ok(Events {
            child_ended: listen(&[SIGCHLD])?,
            told_to_stop: listen(&[SIGTERM, SIGINT, SIGHUP])?,
        })
    }

    /// Waits until the driver speaks; false when told to stop instead.
    pub fn wait_for_driver(&self) -> bool {
        loop {
            match sys::poll(
                [self.told_to_stop.as_raw_fd(), io::stdin().as_raw_fd()],
                None,
            ) {
                [true, _] => return false,
                [_, true] => return true,
                _ => {}
            }
        }
    }
}

/// A pipe from the program, until its end.
struct Stream(Option<File>);

impl Stream {
    fn new(pipe: Option<impl Into<OwnedFd>>) -> Stream {
        Stream(pipe.map(|pipe| pipe.into().into()))
    }

    fn descriptor(&self) -> RawFd {
        self.0.as_ref().map_or(-1, File::as_raw_fd)
    }

    fn read<'a>(&mut self, buffer: &'a mut [u8]) -> &'a [u8] {
        match self.0.as_mut().map(|pipe| pipe.read(buffer)) {
            Some(Ok(read @ 1..)) => return &buffer[..read],
            Some(Err(error)) if error.kind() == io::ErrorKind::Interrupted => {}
            _ => self.0 = None,
        }
        &[]
    }
}

struct Watch {
    leader: i32,
    limits: Limits,
    end: Option<End>,
    /// Of the processes that have ended.
    cpu: Duration,
    memory_bytes: u64,
    stdout: Stream,
    stderr: Stream,
    /// An error once the output could not be stored.
    output: io::Result<BlobWriter>,
    messages: Vec<u8>,
}

/// `None` when the driver has gone or has said to stop. A large output goes to `folder`.
pub fn watch(
    mut child: Child,
    limits: Limits,
    events: &Events,
    folder: &Path,
) -> Result<Option<Outcome>> {
    let (stdout, stderr) = (
        Stream::new(child.stdout.take()),
        Stream::new(child.stderr.take()),
    );
    let mut watch = Watch {
        leader: child.id() as i32,
        limits,
        end: None,
        cpu: Duration::ZERO,
        memory_bytes: 0,
        stdout,
        stderr,
        output: Ok(BlobWriter::new(folder)),
        messages: Vec::new(),
    };
    let started = Instant::now();
    let mut next_sample = started + SAMPLE_EVERY;
    while watch.end.is_none() {
        let [out, err] = [&watch.stdout, &watch.stderr].map(Stream::descriptor);
        // The driver is silent during a run, so its pipe is ready only once it has closed.
        let all = [
            out,
            err,
            events.child_ended.as_raw_fd(),
            events.told_to_stop.as_raw_fd(),
            io::stdin().as_raw_fd(),
        ];
        let [out, err, ended, stop, gone] = sys::poll(
            all,
            Some(next_sample.saturating_duration_since(Instant::now())),
        );
        if stop || gone {
            watch.kill_all();
            return Ok(None);
        }
        watch.read([out, err]);
        if ended && (&events.child_ended).read(&mut [0; 64]).is_ok() {
            watch.reap();
        }
        if watch.end.is_none() && Instant::now() >= next_sample {
            watch.sample(started.elapsed());
            next_sample = Instant::now() + SAMPLE_EVERY;
        }
    }
    watch.kill_all();
    // Only what is in the pipes now counts, so a process that got away cannot hold the run open.
    for _ in 0..512 {
        match sys::poll(
            [&watch.stdout, &watch.stderr].map(Stream::descriptor),
            Some(Duration::ZERO),
        ) {
            [false, false] => break,
            ready => watch.read(ready),
        }
    }
    let Watch {
        end,
        cpu,
        memory_bytes,
        output,
        messages,
        ..
    } = watch;
    let stdout = output.and_then(BlobWriter::finish);
    let stdout = stdout.context("cannot write to the temporary folder; TMPDIR says where")?;
    let end = match end.expect("the loop ended") {
        _ if stdout.size() > limits.stdout_bytes as u64 => End::OverOutput,
        _ if memory_bytes > limits.memory_bytes => End::OverMemory,
        _ if cpu >= limits.cpu => End::OverCpu,
        end => end,
    };
    Ok(Some(Outcome {
        end,
        cpu,
        memory_bytes,
        stdout,
        stderr: messages,
    }))
}

impl Watch {
    fn read(&mut self, [stdout, stderr]: [bool; 2]) {
        let mut buffer = [0; 32 << 10];
        if stdout {
            let more = self.stdout.read(&mut buffer);
            if let Ok(output) = &mut self.output {
                match output.write_all(more) {
                    Err(error) => self.output = Err(error),
                    Ok(()) if output.size() > self.limits.stdout_bytes as u64 => {
                        self.end = Some(End::OverOutput)
                    }
                    Ok(()) => {}
                }
            }
        }
        if stderr {
            self.messages.extend(self.stderr.read(&mut buffer));
            let excess = self.messages.len().saturating_sub(STDERR_BYTES);
            if excess > 0 {
                let middle = STDERR_BYTES / 2;
                self.messages
                    .splice(middle..middle + excess + 5, *b"\n...\n");
            }
        }
    }

    fn sample(&mut self, elapsed: Duration) {
        let usage = usage::sample(self.leader);
        self.memory_bytes = self.memory_bytes.max(usage.memory_bytes);
        if self.memory_bytes > self.limits.memory_bytes {
            self.end = Some(End::OverMemory);
        } else if self.cpu + usage.cpu >= self.limits.cpu {
            self.end = Some(End::OverCpu);
        } else if elapsed >= self.limits.wall {
            self.end = Some(End::OverWall);
        }
    }

    /// Collects every process that has ended, and says whether any is left.
    fn reap(&mut self) -> bool {
        loop {
            match sys::reap() {
                Reaped::NoneLeft => return false,
                Reaped::StillRunning => return true,
                Reaped::Child {
                    pid,
                    status,
                    cpu,
                    memory_bytes,
                } => {
                    self.cpu += cpu;
                    self.memory_bytes = self.memory_bytes.max(memory_bytes);
                    if pid == self.leader && self.end.is_none() {
                        self.end = Some(match status.signal() {
                            Some(SIGXCPU) => End::OverCpu,
                            Some(signal) => End::Signal(signal),
                            None => End::Exit(status.code().unwrap_or(-1)),
                        });
                    }
                }
            }
        }
    }

    fn kill_all(&mut self) {
        sys::signal(-self.leader, SIGKILL);
        // What left the group is adopted when its parent dies, and falls in a later round.
        while self.reap() {
            for pid in usage::sample(self.leader).pids {
                sys::signal(-pid, SIGKILL);
                sys::signal(pid, SIGKILL);
            }
            std::thread::sleep(Duration::from_millis(1));
        }
    }
}
