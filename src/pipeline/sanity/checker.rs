//! Probes the checker with outputs that are made from the answers, and whose verdict is known.
//!
//! A problem may have many right answers, so hardly any output is surely wrong on a single test.
//! The build therefore fails only if nonsense passes a whole subtask, and so would earn points.

use crate::package::test::Test;
use crate::package::verdict::Verdict;
use crate::pipeline::judge::{Checker, CheckerReply};
use crate::pipeline::jury::Jury;
use crate::support::blob::Blob;
use crate::support::finding::finding;
use crate::support::text;
use anyhow::{Context, Result};

/// A way to make an output from a test.
#[derive(Clone, Copy, PartialEq)]
enum Probe {
    Empty,
    Junk,
    Nan,
    OtherNumbers,
    ExtraWord,
    MissingWord,
    CopyOfInput,
    NoFinalNewline,
    TrailingSpace,
}

/// These outputs make no sense. The checker must refuse them, and without crashing.
const NONSENSE: [Probe; 3] = [Probe::Junk, Probe::Empty, Probe::Nan];
/// These outputs are wrong for most problems.
const DOUBTFUL: [Probe; 3] = [Probe::OtherNumbers, Probe::MissingWord, Probe::ExtraWord];
/// These outputs differ from the answer only in white space, which judges usually ignore.
const RIGHT: [Probe; 2] = [Probe::NoFinalNewline, Probe::TrailingSpace];

impl Probe {
    fn description(self) -> &'static str {
        match self {
            Probe::Empty => "an empty output",
            Probe::Junk => "junk (the word `junk?`)",
            Probe::Nan => "`nan` in place of each number",
            Probe::OtherNumbers => "-987654321 in place of each number",
            Probe::ExtraWord => "an answer with junk after it",
            Probe::MissingWord => "an answer without its last word",
            Probe::CopyOfInput => "a copy of the input",
            Probe::NoFinalNewline => "a right answer without its final newline",
            Probe::TrailingSpace => "a right answer with a space at the end of its line",
        }
    }

    /// Makes the output. Returns `None` if this probe does not apply to the test's answer.
    fn output(self, test: &Test) -> Result<Option<Blob>> {
        let Ok(answer) = String::from_utf8(test.answer.read()?) else {
            return Ok((self == Probe::Junk).then(|| "junk?\n".into()));
        };
        let trimmed = answer.trim_end();
        let output = match self {
            Probe::Empty => (!trimmed.is_empty()).then(String::new),
            Probe::Junk => Some("junk?\n".into()),
            Probe::Nan => with_numbers_replaced(&answer, "nan"),
            Probe::OtherNumbers => with_numbers_replaced(&answer, "-987654321"),
            Probe::ExtraWord => Some(format!("{trimmed}\njunk?\n")),
            Probe::MissingWord => {
                let parts = trimmed.trim_start().rsplit_once(char::is_whitespace);
                parts.map(|(rest, _last_word)| format!("{rest}\n"))
            }
            Probe::CopyOfInput => return Ok(Some(test.input.clone())),
            Probe::NoFinalNewline => answer.strip_suffix('\n').map(String::from),
            Probe::TrailingSpace => answer.strip_suffix('\n').map(|rest| format!("{rest} \n")),
        };
        Ok(output.map(Blob::from))
    }

    fn ask(self, checker: &Checker, test: &Test) -> Result<Option<CheckerReply>> {
        let ask = |output| checker.ask(&test.input, &output, &test.answer);
        self.output(test)?.map(ask).transpose()
    }
}

fn is_number(word: &str) -> bool {
    word.parse::<f64>().is_ok() && word.contains(|c: char| c.is_ascii_digit())
}

/// Returns `None` if the answer has no number that this would change.
fn with_numbers_replaced(answer: &str, replacement: &str) -> Option<String> {
    let replace = |word| if is_number(word) { replacement } else { word };
    let mut output = String::new();
    for line in answer.lines() {
        output += &text::join(line.split_whitespace().map(replace), " ");
        output.push('\n');
    }
    let is_changed = !output.split_whitespace().eq(answer.split_whitespace());
    is_changed.then_some(output)
}

/// Fails if the package's checker refuses the answers, or lets nonsense earn points on these
/// tests. Returns notes on its lesser flaws.
pub fn require_sound_checker(jury: &Jury, tests: &[Test]) -> Result<Vec<String>> {
    let checker = &jury.judge.checker;
    let (Some(source), Some(first), Some(last)) = (checker.source(), tests.first(), tests.last())
    else {
        return Ok(Vec::new());
    };
    let describe = |test: &Test| (test.digests(), test.subtasks.clone());
    let described: Vec<_> = tests.iter().map(describe).collect();
    let key = ("checker's flaws", source, checker.digest(), described);
    checker.cache.memo(&key, || {
        let spot_checks = [first, last];
        for test in spot_checks {
            let own_answer = checker.check(&test.input, &test.answer, &test.answer);
            own_answer.with_context(|| format!("test {}", test.name))?;
        }
        for subtask in &jury.manifest.subtasks {
            let id = subtask.id();
            let own = Vec::from_iter(tests.iter().filter(|test| test.subtasks.contains(&id)));
            if let Some(probe) = nonsense_that_scores(checker, &own)? {
                let output = probe.description();
                let hint = match probe {
                    Probe::Empty => "It must refuse an output that ends too early",
                    Probe::Nan => "Every comparison with `nan` is false, so it needs its own check",
                    _ => Checker::PROTOCOL,
                };
                return Err(finding!(
                    "the checker {source} accepts {output} on every test of subtask {id}, \
                     so no score could be trusted\n{hint}"
                ));
            }
        }
        let flaws = flaws(checker, spot_checks)?.into_iter();
        Ok(Vec::from_iter(
            flaws.map(|flaw| format!("the checker {source} {flaw}")),
        ))
    })
}

/// Returns a nonsense output that the checker accepts on all of these tests, if there is one.
fn nonsense_that_scores(checker: &Checker, tests: &[&Test]) -> Result<Option<Probe>> {
    for probe in NONSENSE {
        if !is_always_accepted(probe, checker, tests)? {
            continue;
        }
        // If the task is to print any text of some kind, even junk may be right. A checker that
        // also takes a copy of the input cannot be excused in this way.
        if probe == Probe::Empty
            || answers_are_numbers(tests)?
            || is_always_accepted(Probe::CopyOfInput, checker, tests)?
        {
            return Ok(Some(probe));
        }
    }
    Ok(None)
}

/// Stops at the first test that refuses the probe, so a sound checker is run only once.
fn is_always_accepted(probe: Probe, checker: &Checker, tests: &[&Test]) -> Result<bool> {
    let mut was_accepted = false;
    for test in tests {
        match probe.ask(checker, test)? {
            Some(reply) if reply.verdict() == Some(Verdict::Ac) => was_accepted = true,
            Some(_) => return Ok(false),
            None => {}
        }
    }
    Ok(was_accepted)
}

fn answers_are_numbers(tests: &[&Test]) -> Result<bool> {
    for test in tests {
        let answer = test.answer.read()?;
        if !String::from_utf8_lossy(&answer)
            .split_whitespace()
            .all(is_number)
        {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Tries every probe on a few tests, and describes the first flaw of each sort.
fn flaws(checker: &Checker, tests: [&Test; 2]) -> Result<Vec<String>> {
    let (mut too_lax, mut too_strict, mut crash) = (None, None, None);
    for probe in NONSENSE.into_iter().chain(DOUBTFUL).chain(RIGHT) {
        for test in tests {
            let Some(reply) = probe.ask(checker, test)? else {
                continue;
            };
            let case = format!("{} on test {}", probe.description(), test.name);
            let is_accepted = reply.verdict() == Some(Verdict::Ac);
            if RIGHT.contains(&probe) {
                if !is_accepted {
                    let harm = "so it may fail a right solution";
                    too_strict.get_or_insert(format!("refuses {case}, {harm} ({reply})"));
                }
            } else if is_accepted {
                too_lax.get_or_insert(format!("accepts {case}; is that output right?"));
            } else if NONSENSE.contains(&probe) && reply.verdict().is_none() {
                let harm = "so such a solution would stop the judging";
                crash.get_or_insert(format!("gives no verdict for {case}, {harm} ({reply})"));
            } else if NONSENSE.contains(&probe) && reply.is_exception {
                let harm = "which counts as WA only because it exits with 1";
                crash.get_or_insert(format!("throws an exception for {case}, {harm} ({reply})"));
            }
        }
    }
    Ok([too_lax, too_strict, crash].into_iter().flatten().collect())
}
