//! Adds up the time and the memory that one run has used so far. The figures come from periodic
//! samples, and from the kernel's account of each process that has ended.

use super::job::{Job, Place};
use super::sys::EndedChild;
use super::usage::{self, RunProcesses, Usage};
use std::collections::HashMap;
use std::time::{Duration, Instant};

const SAMPLE_EVERY: Duration = Duration::from_millis(10);
/// A solution that has forked is sampled more often, so that few short-lived children go unseen.
const SAMPLE_FORKS_EVERY: Duration = Duration::from_millis(2);
/// Compilers and generators have generous limits, so rare samples are enough for them.
const SAMPLE_TOOLS_EVERY: Duration = Duration::from_millis(50);
/// A longer gap between samples means that the machine stood still, and not the program.
const LONGEST_GAP: Duration = Duration::from_millis(100);
/// After this many failures in a row to read the PSS, the summed resident memory counts instead.
const MAX_PSS_FAILURES: u32 = 5;

pub struct Meter {
    is_solution: bool,
    memory_limit: u64,
    period: Duration,
    last_sample: Instant,
    /// The summed resident memory at the last reading of the PSS, and the time of that reading.
    last_pss_reading: (u64, Instant),
    ended_cpu: Duration,
    /// The CPU time of the processes that were running at the last sample.
    running_cpu: Duration,
    /// The CPU time of every thread that was ever sampled. The kernel forgets the time of a child
    /// that no parent waits for.
    threads: HashMap<i32, Duration>,
    pss_failures: u32,
    pub asleep: Duration,
    pub memory_bytes: u64,
}

impl Meter {
    pub fn new(job: &Job) -> Meter {
        let is_solution = matches!(job.place, Place::Confined(_));
        Meter {
            is_solution,
            memory_limit: job.limits.memory_bytes,
            period: if is_solution {
                SAMPLE_EVERY
            } else {
                SAMPLE_TOOLS_EVERY
            },
            last_sample: Instant::now(),
            last_pss_reading: (0, Instant::now()),
            ended_cpu: Duration::ZERO,
            running_cpu: Duration::ZERO,
            threads: HashMap::new(),
            pss_failures: 0,
            asleep: Duration::ZERO,
            memory_bytes: 0,
        }
    }

    pub fn cpu(&self) -> Duration {
        let seen: Duration = self.threads.values().sum();
        seen.max(self.ended_cpu + self.running_cpu)
    }

    pub fn until_next_sample(&self) -> Duration {
        self.period.saturating_sub(self.last_sample.elapsed())
    }

    pub fn add_ended(&mut self, child: &EndedChild) {
        self.ended_cpu += child.cpu;
        self.running_cpu = Duration::ZERO;
        self.memory_bytes = self.memory_bytes.max(child.memory_bytes);
    }

    pub fn sample(&mut self, run: RunProcesses) {
        let usage = usage::sample(run);
        // A parent that waits for a child between two reads shows the child's time twice.
        self.running_cpu = if usage.pids.len() > 1 {
            usage.cpu.min(usage::sample(run).cpu)
        } else {
            usage.cpu
        };
        if self.is_solution && usage.pids.len() > 1 {
            self.period = SAMPLE_FORKS_EVERY;
        }
        self.threads.extend(usage.threads.iter().copied());
        if usage.resident_bytes > self.memory_bytes {
            self.memory_bytes = self.memory_bytes.max(self.memory_of(&usage));
        }
        if !usage.is_awake {
            self.asleep += self.last_sample.elapsed().min(LONGEST_GAP);
        }
        self.last_sample = Instant::now();
    }

    /// Returns the memory in use, with shared pages counted once, or 0 if this sample cannot tell.
    fn memory_of(&mut self, usage: &Usage) -> u64 {
        if usage.pids.len() <= 1 {
            return usage.resident_bytes;
        }
        // Reading the PSS slows the program down, so it is done only after memory has grown by a
        // quarter, or when the limit may be exceeded.
        let (last_bytes, last_time) = self.last_pss_reading;
        let has_grown = self.is_solution && usage.resident_bytes > last_bytes / 4 * 5;
        let may_be_over = usage.resident_bytes > self.memory_limit;
        if !(has_grown || may_be_over) || last_time.elapsed() < SAMPLE_EVERY {
            return 0;
        }
        let measure = || usage::proportional_bytes(&usage.pids);
        // Shares shift while a process forks or ends, so a new peak must show twice.
        let confirm = |first: u64| {
            if first > self.memory_bytes {
                Some(first.min(measure()?))
            } else {
                Some(first)
            }
        };
        let bytes = measure().and_then(confirm);
        self.last_pss_reading = (usage.resident_bytes, Instant::now());
        self.pss_failures = if bytes.is_some() {
            0
        } else {
            self.pss_failures + 1
        };
        bytes.unwrap_or(if self.pss_failures > MAX_PSS_FAILURES {
            usage.resident_bytes
        } else {
            0
        })
    }
}
