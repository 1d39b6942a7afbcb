//! Follows one started program to its end, and leaves none of its processes behind.

use super::cleanup::SCRATCH_ERROR;
use super::events::{Events, poll};
use super::job::{End, Job, Limits, Outcome};
use super::meter::Meter;
use super::sys::{self, Reaped};
use super::usage::{self, RunProcesses};
use crate::support::blob::BlobWriter;
use anyhow::{Context, Result, bail};
use rustix::process::{Pid, Signal, kill_process, kill_process_group};
use signal_hook::consts::SIGXCPU;
use std::fs::File;
use std::io::{self, Read, Write};
use std::os::fd::{AsFd, BorrowedFd};
use std::os::unix::process::ExitStatusExt;
use std::path::Path;
use std::time::{Duration, Instant};

/// If stderr is longer than this, its start and its end are kept in equal parts.
const STDERR_BYTES: usize = 16 << 10;
/// A run that has waited this many times its wall limit for a CPU is given up, with no verdict.
const DEADLINE_FACTOR: u32 = 40;
const MIN_DEADLINE: Duration = Duration::from_secs(120);

pub struct StartedProgram {
    pub pid: i32,
    /// The pid of the fork server, if one started the program.
    pub fork_server: Option<i32>,
    pub stdout: File,
    pub stderr: File,
}

/// A pipe from the program. It becomes `None` when the program has closed it.
struct Stream(Option<File>);

impl Stream {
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
    run: RunProcesses,
    limits: Limits,
    end: Option<End>,
    meter: Meter,
    stdout: Stream,
    stderr: Stream,
    output: BlobWriter,
    messages: Vec<u8>,
}

/// Returns `None` if the driver has gone or has asked the supervisor to stop. A large output is
/// stored in `folder`.
pub fn watch(
    child: StartedProgram,
    job: &Job,
    events: &Events,
    folder: &Path,
) -> Result<Option<Outcome>> {
    let mut watch = Watch {
        run: RunProcesses {
            leader: child.pid,
            fork_server: child.fork_server,
        },
        limits: job.limits,
        end: None,
        meter: Meter::new(job),
        stdout: Stream(Some(child.stdout)),
        stderr: Stream(Some(child.stderr)),
        output: BlobWriter::new(folder),
        messages: Vec::new(),
    };
    let end = watch.follow(events);
    watch.kill_all();
    end?.map(|end| watch.finish(end)).transpose()
}

impl Watch {
    fn follow(&mut self, events: &Events) -> Result<Option<End>> {
        let started = Instant::now();
        let deadline = MIN_DEADLINE.max(DEADLINE_FACTOR * self.limits.wall);
        while self.end.is_none() {
            let ready = events.wait_during_run(self.streams(), self.meter.until_next_sample());
            if ready.must_stop {
                return Ok(None);
            }
            self.read(ready.streams)?;
            if ready.child_ended {
                self.reap();
            }
            if self.end.is_none() && self.meter.until_next_sample().is_zero() {
                self.meter.sample(self.run);
                self.end = self.exceeded_limit();
                if started.elapsed() > deadline {
                    let (cpu, waited) = (self.meter.cpu().as_millis(), deadline.as_secs());
                    bail!(
                        "the machine is too busy: a program got {cpu} ms of CPU time in {waited} s"
                    );
                }
            }
        }
        Ok(self.end)
    }

    fn finish(mut self, end: End) -> Result<Outcome> {
        // Only what is in the pipes now counts, so a process that got away cannot hold the run
        // open.
        for _ in 0..512 {
            match poll(self.streams(), Some(Duration::ZERO)) {
                [false, false] => break,
                ready => self.read(ready)?,
            }
        }
        let exceeded = self
            .exceeded_limit()
            .filter(|&limit| limit != End::OverWall);
        Ok(Outcome {
            end: exceeded.unwrap_or(end),
            cpu: self.meter.cpu(),
            memory_bytes: self.meter.memory_bytes,
            stdout: self.output.finish().context(SCRATCH_ERROR)?,
            stderr: self.messages,
            files_written: Vec::new(),
        })
    }

    fn exceeded_limit(&self) -> Option<End> {
        let (meter, limits) = (&self.meter, self.limits);
        if self.output.size() > limits.stdout_bytes as u64 {
            Some(End::OverOutput)
        } else if meter.memory_bytes > limits.memory_bytes {
            Some(End::OverMemory)
        } else if meter.cpu() >= limits.cpu {
            Some(End::OverCpu)
        } else {
            (meter.cpu() + meter.asleep >= limits.wall).then_some(End::OverWall)
        }
    }

    fn streams(&self) -> [Option<BorrowedFd<'_>>; 2] {
        [&self.stdout, &self.stderr].map(|stream| stream.0.as_ref().map(File::as_fd))
    }

    fn read(&mut self, [stdout, stderr]: [bool; 2]) -> Result<()> {
        let mut buffer = [0; 4096];
        if stdout {
            let more = self.stdout.read(&mut buffer);
            self.output.write_all(more).context(SCRATCH_ERROR)?;
            if self.output.size() > self.limits.stdout_bytes as u64 {
                self.end = Some(End::OverOutput);
            }
        }
        if stderr {
            self.messages.extend(self.stderr.read(&mut buffer));
            let excess = self.messages.len().saturating_sub(STDERR_BYTES);
            if excess > 0 {
                let middle = STDERR_BYTES / 2;
                let dropped = middle..middle + excess + 5;
                self.messages.splice(dropped, *b"\n...\n");
            }
        }
        Ok(())
    }

    /// Collects every process that has ended, and says whether any is left.
    fn reap(&mut self) -> bool {
        loop {
            let child = match sys::reap() {
                Reaped::NoneLeft => return false,
                Reaped::StillRunning => return true,
                Reaped::Child(child) => child,
            };
            self.meter.add_ended(&child);
            if child.pid == self.run.leader && self.end.is_none() {
                self.end = Some(match child.status.signal() {
                    Some(SIGXCPU) => End::OverCpu,
                    Some(signal) => End::Signal(signal),
                    None => End::Exit(child.status.code().unwrap_or(-1)),
                });
            }
        }
    }

    fn kill_all(&mut self) {
        // Errors are ignored, because a target may have ended already.
        let kill_group = |pid| _ = kill_process_group(pid, Signal::KILL);
        Pid::from_raw(self.run.leader)
            .into_iter()
            .for_each(kill_group);
        // A process that left the group is adopted when its parent dies, and killed in a later
        // round.
        while self.reap() {
            let pids = usage::sample(self.run).pids;
            for pid in pids.into_iter().filter_map(Pid::from_raw) {
                kill_group(pid);
                let _ = kill_process(pid, Signal::KILL);
            }
            std::thread::sleep(Duration::from_millis(1));
        }
    }
}
