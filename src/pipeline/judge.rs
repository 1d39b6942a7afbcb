//! Verdicts: one program on one test, and many programs on all tests.

use super::cache::Digest;
use super::console::{self, BAD, GOOD};
use super::programs::{Program, Programs, bundle};
use super::runner::{End, Limits, Outcome, scratch};
use super::suite::Test;
use super::workshop::Workshop;
use super::{finding, text};
use anyhow::{Context, Result};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Duration;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "UPPERCASE")]
pub enum Verdict {
    Ac,
    Wa,
    Tle,
    Mle,
    Ole,
    Re,
    Ce,
}

impl Verdict {
    pub fn style(self) -> anstyle::Style {
        if self == Verdict::Ac { GOOD } else { BAD }
    }
}

impl std::fmt::Display for Verdict {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.write_str(&format!("{self:?}").to_uppercase())
    }
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Judged {
    pub verdict: Verdict,
    pub cpu: Duration,
    pub memory_bytes: u64,
    /// The start of the output.
    pub found: String,
    /// The checker's message, or how the program ended.
    pub detail: String,
}

impl Judged {
    /// A failure in words.
    pub fn against(&self, expected: &str) -> String {
        let found = if self.found.is_empty() { "no output" } else { &self.found };
        let detail = if self.detail.is_empty() { String::new() } else { format!(" ({})", self.detail) };
        format!("expected {expected}, found {found}{detail}")
    }
}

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

/// A program's result on each test; `None` where it was not run, as no verdict could change.
pub struct Results(pub Vec<Option<Judged>>);

pub struct SubtaskResult<'a> {
    pub id: u32,
    /// That of the first test that fails.
    pub verdict: Verdict,
    pub failure: Option<(&'a Test, &'a Judged)>,
    pub cpu: Duration,
    pub memory_bytes: u64,
}

impl Results {
    pub fn failures<'a>(&'a self, tests: &'a [Test]) -> impl Iterator<Item = (&'a Test, &'a Judged)> {
        self.run(tests).filter(|(_, judged)| judged.verdict != Verdict::Ac)
    }

    fn run<'a>(&'a self, tests: &'a [Test]) -> impl Iterator<Item = (&'a Test, &'a Judged)> {
        tests.iter().zip(&self.0).filter_map(|(test, judged)| Some((test, judged.as_ref()?)))
    }

    pub fn subtask<'a>(&'a self, tests: &'a [Test], id: u32) -> SubtaskResult<'a> {
        let mut result =
            SubtaskResult { id, verdict: Verdict::Ac, failure: None, cpu: Duration::ZERO, memory_bytes: 0 };
        for (test, judged) in self.run(tests).filter(|(test, _)| test.subtasks.contains(&id)) {
            result.cpu = result.cpu.max(judged.cpu);
            result.memory_bytes = result.memory_bytes.max(judged.memory_bytes);
            if judged.verdict != Verdict::Ac {
                return SubtaskResult { verdict: judged.verdict, failure: Some((test, judged)), ..result };
            }
        }
        result
    }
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

    /// Judges each entrant on the tests, in parallel.
    pub fn all(&self, entrants: &[Entrant], tests: &[Test]) -> Result<Vec<Results>> {
        let bar = console::progress("judge", entrants.len() * tests.len());
        let slots: Vec<Vec<OnceLock<Judged>>> = entrants.iter().map(|_| vec![OnceLock::new(); tests.len()]).collect();
        let next_test: Vec<AtomicUsize> = entrants.iter().map(|_| AtomicUsize::new(0)).collect();
        // For each entrant and subtask, the first test known to end its judging.
        let subtasks = self.workshop.package.manifest.subtasks.len();
        let ended_at: Vec<Vec<AtomicUsize>> =
            entrants.iter().map(|_| (0..=subtasks).map(|_| usize::MAX.into()).collect()).collect();

        let work_on = |who: usize| {
            loop {
                let index = next_test[who].fetch_add(1, Relaxed);
                let Some(test) = tests.get(index) else { return anyhow::Ok(()) };
                let ended = || test.subtasks.iter().map(|&id| &ended_at[who][id as usize]);
                if test.subtasks.is_empty() || ended().any(|at| at.load(Relaxed) > index) {
                    let judged =
                        self.recall_or_run(&entrants[who], test).with_context(|| format!("test {}", test.name))?;
                    if entrants[who].stops_at(judged.verdict) {
                        ended().for_each(|at| _ = at.fetch_min(index, Relaxed));
                    }
                    slots[who][index].get_or_init(|| judged);
                }
                bar.inc(1);
            }
        };
        // An entrant that will time out gets one thread and an early start: two threads would each
        // wait out a timeout for the same subtask. Threads share the tests of the others.
        let (slow, quick): (Vec<usize>, Vec<usize>) =
            (0..entrants.len()).partition(|&who| entrants[who].expects_timeout());
        let next_slow = AtomicUsize::new(0);
        (0..rayon::current_num_threads()).into_par_iter().with_max_len(1).try_for_each(|_| {
            std::iter::from_fn(|| slow.get(next_slow.fetch_add(1, Relaxed)))
                .chain(&quick)
                .try_for_each(|&who| work_on(who))
        })?;
        Ok(slots.into_iter().map(|row| Results(row.into_iter().map(OnceLock::into_inner).collect())).collect())
    }

    fn recall_or_run(&self, entrant: &Entrant, test: &Test) -> Result<Judged> {
        let key = ("judge", self.digest, entrant.program.digest, &test.input, &test.answer);
        // A surprising timeout may be the machine's doing, and must not outlast it.
        let lasting = |judged: &Judged| {
            entrant.expected.is_some() && (judged.verdict != Verdict::Tle || entrant.expects_timeout())
        };
        if let Some(known) = self.workshop.cache.get(&key).filter(lasting) {
            return Ok(known);
        }
        entrant.runs.fetch_add(1, Relaxed);
        let judged = self.one(entrant.program, &test.input, &test.answer)?;
        if lasting(&judged) {
            self.workshop.cache.put(&key, &judged);
        }
        Ok(judged)
    }
}

pub struct Entrant<'a> {
    program: &'a Program,
    /// Declared verdicts. A submission has none, and its results are never cached.
    expected: Option<&'a [Verdict]>,
    runs: AtomicUsize,
}

impl<'a> Entrant<'a> {
    pub fn new(program: &'a Program, expected: Option<&'a [Verdict]>) -> Self {
        Entrant { program, expected, runs: AtomicUsize::new(0) }
    }

    /// How many of its results did not come from the cache.
    pub fn runs(&self) -> usize {
        self.runs.load(Relaxed)
    }

    fn expects_timeout(&self) -> bool {
        self.expected.is_some_and(|expected| expected.contains(&Verdict::Tle))
    }

    /// The package's solutions go on after a cheap failure, so that the report knows what each test defeats.
    fn stops_at(&self, verdict: Verdict) -> bool {
        match verdict {
            Verdict::Ac => false,
            Verdict::Wa | Verdict::Re => self.expected.is_none(),
            _ => true,
        }
    }
}
