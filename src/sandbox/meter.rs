//! What one run has used so far, from samples and from the processes that have ended.

use super::protocol::{Job, Place};
use super::sys::EndedChild;
use super::usage::{self, Run, Usage};
use std::collections::HashMap;
use std::time::{Duration, Instant};

const SAMPLE_EVERY: Duration = Duration::from_millis(10);
/// Once a program has forked, so that little of a short-lived child goes unseen.
const SAMPLE_FORKS_EVERY: Duration = Duration::from_millis(2);
/// A compiler or a generator only must not hang or flood.
const SAMPLE_TOOLS_EVERY: Duration = Duration::from_millis(50);
/// A longer gap between samples means that the machine stood still, and not the program.
const LONGEST_GAP: Duration = Duration::from_millis(100);
/// Samples in a row on which shared pages could not be told apart, before they count twice.
const MOST_DOUBTS: u32 = 5;

pub struct Meter {
    is_solution: bool,
    memory_limit: u64,
    period: Duration,
    last_sample: Instant,
    /// The summed resident memory when shared pages were last told apart, and when that was.
    last_walk: (u64, Instant),
    ended_cpu: Duration,
    /// As the last sample saw it.
    running_cpu: Duration,
    /// The kernel forgets the time of a child that no parent waits for, so each is remembered here.
    threads: HashMap<i32, Duration>,
    doubts: u32,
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
            last_walk: (0, Instant::now()),
            ended_cpu: Duration::ZERO,
            running_cpu: Duration::ZERO,
            threads: HashMap::new(),
            doubts: 0,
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

    pub fn sample(&mut self, run: Run) {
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

    /// 0 when this sample does not tell.
    fn memory_of(&mut self, usage: &Usage) -> u64 {
        if usage.pids.len() <= 1 {
            return usage.resident_bytes;
        }
        // The walk slows the program down, so it waits for real growth, or for the limit.
        let (walked_bytes, walked_at) = self.last_walk;
        let has_grown = self.is_solution && usage.resident_bytes > walked_bytes / 4 * 5;
        let may_be_over = usage.resident_bytes > self.memory_limit;
        if !(has_grown || may_be_over) || walked_at.elapsed() < SAMPLE_EVERY {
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
        self.last_walk = (usage.resident_bytes, Instant::now());
        self.doubts = if bytes.is_some() { 0 } else { self.doubts + 1 };
        bytes.unwrap_or(if self.doubts > MOST_DOUBTS {
            usage.resident_bytes
        } else {
            0
        })
    }
}
