//! The pin file, `tests/hashes.txt`, which is to the tests what a lock file is to dependencies.
//!
//! It lists the hashes of each test's input and answer. A pin is keyed by the test's origin, which
//! is its file or its command, and not by its number, so adding a test disturbs no other pin.

use super::Package;
use super::manifest::{Conventions, Manifest};
use super::test::Test;
use crate::support::{files, text};
use anyhow::{Context, Result};
use serde::Serialize;
use std::collections::HashMap;

pub const FILE: &str = "tests/hashes.txt";
const HEADER: &str = "# SHA-256 of each input and of its answer, and where the input comes from. \
                      Written by `dab build --pin`.";
const LIMITS_PREFIX: &str = "# limits: ";

/// The contents of a pin file.
pub struct Pins {
    pins: Vec<Pin>,
    /// The limits under which the tests were pinned. Files of release 0.1.0 do not have them.
    limits: Option<String>,
}

struct Pin {
    input_hash: String,
    answer_hash: String,
    /// The test's origin, with quotes and control characters escaped.
    origin: String,
}

/// One way in which the tests of a build differ from the pinned ones.
#[derive(Serialize)]
pub struct Difference {
    pub change: Change,
    /// The test's number in the build. A removed test has none.
    pub test: Option<String>,
    pub origin: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Change {
    /// The same file or command gives another input.
    Input,
    /// The same input has another answer.
    Answer,
    /// The command is pinned with another seed.
    Seed,
    Added,
    Removed,
    /// The test has another place among the pinned tests.
    Moved,
}

impl Pin {
    fn of(test: &Test) -> Pin {
        Pin {
            input_hash: test.input.digest().to_string(),
            answer_hash: test.answer.digest().to_string(),
            origin: test.origin.escape_debug().to_string(),
        }
    }

    fn parse(line: &str) -> Option<Pin> {
        let (input_hash, rest) = line.split_once(char::is_whitespace)?;
        let (answer_hash, origin) = rest.trim_start().split_once(char::is_whitespace)?;
        let hash = |word: &str| {
            let is_hash = word.len() == 64 && word.chars().all(|c| c.is_ascii_hexdigit());
            is_hash.then(|| word.to_ascii_lowercase())
        };
        Some(Pin {
            input_hash: hash(input_hash)?,
            answer_hash: hash(answer_hash)?,
            origin: origin.trim_start().into(),
        })
    }
}

/// Describes the limits and the subtasks' conditions, as the generators are told them.
fn limits_of(manifest: &Manifest) -> String {
    let values = manifest.environment().iter().map(|(_, value)| value);
    text::join(values, ";")
}

/// Replaces the package's pin file by the pins of these tests.
pub fn write(package: &Package, tests: &[Test]) -> Result<()> {
    let limits = limits_of(&package.manifest);
    let mut text = format!("{HEADER}\n{LIMITS_PREFIX}{limits}\n");
    for pin in tests.iter().map(Pin::of) {
        text += &format!("{} {}  {}\n", pin.input_hash, pin.answer_hash, pin.origin);
    }
    files::write(&package.root.join(FILE), text.as_bytes())
}

impl Pins {
    /// Reads the package's pin file. Returns `None` if it has none.
    pub fn read(package: &Package) -> Result<Option<Pins>> {
        let path = package.root.join(FILE);
        if !path.exists() {
            return Ok(None);
        }
        let (mut pins, mut limits) = (Vec::new(), None);
        for (line, number) in files::read_text(&path)?.lines().map(str::trim).zip(1..) {
            if let Some(described) = line.strip_prefix(LIMITS_PREFIX) {
                limits = Some(described.into());
            } else if !line.is_empty() && !line.starts_with('#') {
                let mistake = || format!("{FILE}:{number}: expected two hashes and an origin");
                pins.push(Pin::parse(line).with_context(mistake)?);
            }
        }
        Ok(Some(Pins { pins, limits }))
    }

    /// Returns whether the limits are known to have changed since the tests were pinned.
    pub fn are_for_other_limits(&self, manifest: &Manifest) -> bool {
        let limits = self.limits.as_ref();
        limits.is_some_and(|limits| *limits != limits_of(manifest))
    }

    /// Lists every difference between the tests and the pins.
    pub fn differences(&self, manifest: &Manifest, tests: &[Test]) -> Vec<Difference> {
        let origins = self.pins.iter().map(|pin| &pin.origin);
        let index_by_origin: HashMap<&String, usize> = origins.zip(0..).collect();
        let mut is_matched = vec![false; self.pins.len()];
        let (mut differences, mut unpinned, mut unchanged) = (Vec::new(), Vec::new(), Vec::new());
        for test in tests {
            let now = Pin::of(test);
            let Some(&index) = index_by_origin.get(&now.origin) else {
                unpinned.push((test, now));
                continue;
            };
            is_matched[index] = true;
            if now.input_hash != self.pins[index].input_hash {
                differences.push(Difference::of(test, Change::Input));
            } else if now.answer_hash != self.pins[index].answer_hash {
                differences.push(Difference::of(test, Change::Answer));
            } else {
                unchanged.push((test, index));
            }
        }
        for pair in unchanged.windows(2).filter(|pair| pair[1].1 < pair[0].1) {
            differences.push(Difference::of(pair[1].0, Change::Moved));
        }

        let pins = self.pins.iter().zip(is_matched);
        let mut unmatched = Vec::from_iter(pins.filter_map(|(pin, used)| (!used).then_some(pin)));
        for (test, now) in unpinned {
            let command = without_seed(manifest, &now.origin);
            let is_same_command = |pin: &&Pin| without_seed(manifest, &pin.origin) == command;
            let change = match unmatched.iter().position(is_same_command) {
                Some(index) if has_seed(manifest, test) => {
                    unmatched.remove(index);
                    Change::Seed
                }
                _ => Change::Added,
            };
            differences.push(Difference::of(test, change));
        }
        differences.extend(unmatched.into_iter().map(|pin| Difference {
            change: Change::Removed,
            test: None,
            origin: pin.origin.clone(),
        }));
        differences
    }
}

/// Returns the words of a generator's command, without the seed that the build gave it.
fn without_seed<'a>(manifest: &Manifest, origin: &'a str) -> Vec<&'a str> {
    let words: Vec<&str> = origin.split(' ').collect();
    match (manifest.conventions, &words[..]) {
        (Conventions::Dab, [generator, "--seed", _, rest @ ..]) => [&[*generator], rest].concat(),
        (Conventions::Testlib, [command @ .., _seed]) if !command.is_empty() => command.into(),
        _ => words,
    }
}

/// Returns false for a test whose origin is just what an unseeded entry says.
fn has_seed(manifest: &Manifest, test: &Test) -> bool {
    let mut unseeded = manifest.tests.iter().filter(|entry| !entry.is_seeded());
    !unseeded.any(|entry| shlex::split(&test.origin).as_deref() == Some(entry.words()))
}

impl Difference {
    fn of(test: &Test, change: Change) -> Difference {
        Difference {
            change,
            test: Some(test.name.clone()),
            origin: test.origin.clone(),
        }
    }
}
