//! Follows one started program to its end, and leaves none of its processes behind.

use super::events::{Events, poll};
use super::meter::Meter;
use super::protocol::{End, Job, Limits, Outcome};
use super::sys::{self, Reaped};
use super::usage::{self, Run};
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

/// Of a longer stderr, half of this is kept from each end.
const STDERR_BYTES: usize = 16 << 10;
/// A run that has waited this many times its wall limit for a CPU is given up, with no verdict.
const PATIENCE: u32 = 40;
const LEAST_PATIENCE: Duration = Duration::from_secs(120);

pub struct Started {
    pub pid: i32,
    /// A child of the supervisor that is no part of the run.
    pub starter: Option<i32>,
    pub stdout: File,
    pub stderr: File,
}

/// A pipe from the program, until its end.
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
    run: Run,
    limits: Limits,
    end: Option<End>,
    meter: Meter,
    stdout: Stream,
    stderr: Stream,
    output: BlobWriter,
    messages: Vec<u8>,
}

/// `None` when the driver has gone or has said to stop. A large output goes to `folder`.
pub fn watch(child: Started, job: &Job, events: &Events, folder: &Path) -> Result<Option<Outcome>> {
    let mut watch = Watch {
        run: Run {
            leader: child.pid,
            starter: child.starter,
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

const NOT_STORED: &str =
    "cannot write a program's output to the temporary folder; TMPDIR says where";

impl Watch {
    fn follow(&mut self, events: &Events) -> Result<Option<End>> {
        let started = Instant::now();
        let patience = LEAST_PATIENCE.max(PATIENCE * self.limits.wall);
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
                self.end = self.broken_limit();
                if started.elapsed() > patience {
                    let (cpu, waited) = (self.meter.cpu().as_millis(), patience.as_secs());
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
        let broken = self.broken_limit().filter(|&limit| limit != End::OverWall);
        Ok(Outcome {
            end: broken.unwrap_or(end),
            cpu: self.meter.cpu(),
            memory_bytes: self.meter.memory_bytes,
            stdout: self.output.finish().context(NOT_STORED)?,
            stderr: self.messages,
            files_written: Vec::new(),
        })
    }

    fn broken_limit(&self) -> Option<End> {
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
            self.output.write_all(more).context(NOT_STORED)?;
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
        // A target that has ended already is no error.
        let kill_group = |pid| _ = kill_process_group(pid, Signal::KILL);
        Pid::from_raw(self.run.leader)
            .into_iter()
            .for_each(kill_group);
        // What left the group is adopted when its parent dies, and falls in a later round.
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
