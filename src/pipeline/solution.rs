//! Runs a solution once under the package's limits, and says which limit it broke, if any.

use crate::package::manifest::Manifest;
use crate::package::verdict::Verdict;
use crate::sandbox::{End, Limits, Outcome, Runner};
use crate::support::blob::Blob;
use crate::support::console;
use crate::support::digest::Digest;
use crate::toolchain::Program;
use anyhow::Result;
use std::time::Duration;

pub struct SolutionRunner<'a> {
    runner: &'a Runner,
    time_limit: Duration,
    limits: Limits,
    /// The phrases by which the languages' runtimes say that memory ran out.
    out_of_memory: Vec<String>,
}

impl<'a> SolutionRunner<'a> {
    pub fn new(manifest: &Manifest, runner: &'a Runner) -> SolutionRunner<'a> {
        let time_limit = Duration::from_millis(manifest.limits.time_ms());
        let limits = Limits {
            // A run may go a little over the limit, which tells a narrow miss from a clear one.
            cpu: time_limit * 6 / 5,
            wall: 2 * time_limit + Duration::from_secs(1),
            memory_bytes: manifest.limits.memory_mib() << 20,
            stdout_bytes: manifest.limits.output_bytes(),
        };
        SolutionRunner {
            runner,
            time_limit,
            limits,
            out_of_memory: manifest.languages.out_of_memory(),
        }
    }

    /// Returns a digest of everything that a run depends on, besides the program and the input.
    pub fn digest(&self) -> Digest {
        Digest::of(&(self.time_limit, self.limits, &self.out_of_memory))
    }

    /// Runs the program. If the load on the machine may have decided the result, it runs the
    /// program again and returns the second result.
    pub fn run(&self, program: &Program, input: &Blob) -> Result<Outcome> {
        let job = program.as_solution(input, self.limits);
        let outcome = self.runner.run(&job)?;
        if outcome.end.may_be_caused_by_machine() {
            return self.runner.run(&job);
        }
        // Other runs share the processor's caches, and so stretch even CPU time.
        if outcome.end == End::Exit(0) && outcome.cpu >= self.time_limit * 4 / 5 {
            console::notice("a time close to the limit was measured again, alone");
            return self.runner.run_alone(&job);
        }
        Ok(outcome)
    }

    /// Returns the verdict of a run that crashed or broke a limit. Returns `None` for a run that
    /// ended well, whose verdict is for the checker to give.
    pub fn failure(&self, outcome: &Outcome) -> Option<Verdict> {
        let said = String::from_utf8_lossy(&outcome.stderr);
        let ran_out = || self.out_of_memory.iter().any(|sign| said.contains(sign));
        match outcome.end {
            End::OverOutput => Some(Verdict::Ole),
            End::OverMemory => Some(Verdict::Mle),
            End::OverCpu | End::OverWall => Some(Verdict::Tle),
            _ if outcome.cpu > self.time_limit => Some(Verdict::Tle),
            End::Exit(0) => None,
            _ if ran_out() => Some(Verdict::Mle),
            _ => Some(Verdict::Re),
        }
    }
}
