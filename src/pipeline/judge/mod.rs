//! The verdict of one program on one test.

mod schedule;
mod verdict;

pub use self::schedule::Entrant;
pub use self::verdict::{Judged, Results, SubtaskResult, Verdict};

use super::cache::Digest;
use super::programs::{Program, Programs, bundle};
use super::runner::{End, Limits, Outcome, scratch};
use super::workshop::Workshop;
use super::{console, finding, text};
use anyhow::{Context, Result};
use std::time::Duration;

enum Checker<'a> {
    Tokens,
    Linked(super::package::LinkedChecker),
    Program(&'a Program),
}

pub struct Judge<'a> {
    workshop: &'a Workshop,
    programs: &'a Programs,
    checker: Checker<'a>,
    time_limit: Duration,
    limits: Limits,
    out_of_memory: Vec<String>,
    /// Of the checker, the limits and all else that a verdict depends on besides the program and the test.
    digest: Digest,
}

impl<'a> Judge<'a> {
    /// `programs` holds the package's checker, if it has one.
    pub fn new(workshop: &'a Workshop, programs: &'a Programs) -> Result<Judge<'a>> {
        let (package, manifest) = (&workshop.package, &workshop.package.manifest);
        let (checker, checker_digest) = match (&manifest.checker, package.linked_checker) {
            (None, _) => (Checker::Tokens, None),
            (Some(checker), Some(linked)) => (
                Checker::Linked(linked),
                Some(Digest::of_bytes(&bundle(&package.root.join(checker.source.get_ref()))?.bytes)),
            ),
            (Some(checker), None) => {
                (Checker::Program(programs.needed(&checker.source)), Some(programs.needed(&checker.source).digest))
            }
        };
        let time_limit = Duration::from_millis(manifest.limits.time_ms());
        let limits = Limits {
            // Running on a little tells a narrow miss from a clear one.
            cpu: time_limit * 6 / 5,
            wall: 2 * time_limit + Duration::from_secs(1),
            memory_bytes: manifest.limits.memory_mib() << 20,
            stdout_bytes: manifest.limits.output_bytes(),
        };
        let out_of_memory = manifest.languages.out_of_memory();
        let digest = Digest::of(&(checker_digest, time_limit, limits, &out_of_memory));
        Ok(Judge { workshop, programs, checker, time_limit, limits, out_of_memory, digest })
    }

    /// Runs a solution. A time that other runs may have pushed over the limit is measured again, alone.
    fn run(&self, program: &Program, input: &[u8]) -> Result<Outcome> {
        let job = program.as_solution(input, self.limits);
        let outcome = self.workshop.runner.run(&job)?;
        let doubtful = match outcome.end {
            End::Exit(0) => outcome.cpu >= self.time_limit * 4 / 5,
            // It was working and not asleep, so it may have been starved.
            End::OverWall => outcome.cpu >= self.time_limit / 4,
            _ => false,
        };
        if !doubtful {
            return Ok(outcome);
        }
        console::notice("a time close to the limit was measured again, alone");
        self.workshop.runner.run_alone(&job)
    }

    /// The verdict, unless it depends on the output.
    fn fault(&self, outcome: &Outcome) -> Option<Verdict> {
        let starved = || self.out_of_memory.iter().any(|sign| String::from_utf8_lossy(&outcome.stderr).contains(sign));
        match outcome.end {
            End::OverOutput => Some(Verdict::Ole),
            End::OverMemory => Some(Verdict::Mle),
            End::OverCpu | End::OverWall => Some(Verdict::Tle),
            _ if outcome.cpu > self.time_limit => Some(Verdict::Tle),
            End::Exit(0) => None,
            _ if starved() => Some(Verdict::Mle),
            _ => Some(Verdict::Re),
        }
    }

    /// What the reference prints, which must be among `programs`.
    pub fn answer(&self, input: &[u8]) -> Result<Vec<u8>> {
        let reference = self.workshop.package.manifest.reference().expect("the manifest was checked");
        let program = self.programs.needed(&reference.source);
        self.workshop.cache.memo(&("answer", self.digest, program.digest, input), || {
            let outcome = self.run(program, input)?;
            match self.fault(&outcome) {
                None if outcome.stdout.is_empty() => {
                    Err(finding!("the reference, {}, prints nothing", reference.name()))
                }
                None => Ok(outcome.stdout),
                Some(verdict) => {
                    Err(finding!("the reference, {}, gets {verdict}: {}", reference.name(), outcome.failure()))
                }
            }
        })
    }

    pub fn one(&self, program: &Program, input: &[u8], answer: &[u8]) -> Result<Judged> {
        let outcome = self.run(program, input)?;
        let (verdict, detail) = match self.fault(&outcome) {
            Some(Verdict::Tle) if outcome.end == End::Exit(0) => (Verdict::Tle, End::OverCpu.to_string()),
            Some(verdict) => (verdict, text::excerpt(outcome.failure().as_bytes(), 400)),
            None => self.check(input, &outcome.stdout, answer)?,
        };
        Ok(Judged {
            verdict,
            cpu: outcome.cpu,
            memory_bytes: outcome.memory_bytes,
            found: text::excerpt(&outcome.stdout, 60),
            detail,
        })
    }

    fn check(&self, input: &[u8], output: &[u8], answer: &[u8]) -> Result<(Verdict, String)> {
        let (end, message) = match self.checker {
            Checker::Tokens => {
                let [output, answer] =
                    [output, answer].map(|text| text.split(u8::is_ascii_whitespace).filter(|token| !token.is_empty()));
                (End::Exit(if output.eq(answer) { 0 } else { 1 }), String::new())
            }
            Checker::Linked(check) => {
                let (code, message) = check(output, answer);
                (End::Exit(code.into()), message)
            }
            Checker::Program(checker) => {
                self.workshop.cache.memo(&("check", checker.digest, input, output, answer), || {
                    let folder = tempfile::tempdir_in(scratch()?)?;
                    let paths = ["input", "output", "answer"].map(|name| folder.path().join(name));
                    for (path, bytes) in paths.iter().zip([input, output, answer]) {
                        std::fs::write(path, bytes).context("cannot write to the temporary folder")?;
                    }
                    let outcome = self.workshop.runner.run(&checker.as_tool(paths, b"", 64 << 10))?;
                    Ok((outcome.end, text::excerpt(&outcome.stderr, 400)))
                })?
            }
        };
        match end {
            End::Exit(0) => Ok((Verdict::Ac, String::new())),
            // This message would only say again what was expected and found.
            End::Exit(1) if message.starts_with("wrong answer expected") => Ok((Verdict::Wa, String::new())),
            End::Exit(1 | 2) => Ok((Verdict::Wa, message)),
            _ => Err(finding!("the checker reports a fault of the jury, and not of the solution ({end}): {message}")),
        }
    }
}
