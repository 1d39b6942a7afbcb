//! Runs the package's validator on an input, and reads the facts that it reports.

use crate::package::manifest::{Condition, Conventions, Manifest};
use crate::package::problem::Problem;
use crate::package::test::Facts;
use crate::sandbox::Runner;
use crate::sandbox::{End, Outcome};
use crate::support::blob::Blob;
use crate::support::cache::Cache;
use crate::support::text::{self, Tidied};
use crate::toolchain::Program;
use anyhow::{Context, Result, bail};
use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize)]
pub enum Validation {
    Valid(Facts),
    /// The input is invalid, for this reason.
    Invalid(String),
}

/// The validator's verdict on a user's file, which takes into account whether tidying would help.
pub enum Diagnosis {
    Valid(Facts),
    /// The file is invalid, but becomes valid when its encoding and white space are tidied.
    Fixable {
        reason: String,
        tidied: Tidied,
        facts: Facts,
    },
    Invalid(String),
}

/// A package's validator, ready to run.
pub struct Validator<'a> {
    pub manifest: &'a Manifest,
    pub(super) program: &'a Program,
    pub(super) problem: &'a dyn Problem,
    pub(super) runner: &'a Runner,
    pub(super) cache: &'a Cache,
}

impl Validator<'_> {
    /// Checks the input byte for byte, as a judge would.
    ///
    /// The cache holds only the facts. Subtasks are derived from them in every build, so a changed
    /// condition never meets a stale result.
    pub fn validate(&self, input: &Blob) -> Result<Validation> {
        let manifest = self.manifest;
        let limits = &manifest.limits.input;
        let validation = match manifest.conventions {
            Conventions::Dab => {
                let arguments = [vec!["--facts".into()], limits.words()].concat();
                self.ask(&arguments, input)?
            }
            Conventions::Testlib => self.ask_each_group(input)?,
        };
        if let Validation::Valid(facts) = &validation {
            check_facts(manifest, [limits], facts)?;
            if let Some(breach) = limits.breach(facts) {
                return Ok(Validation::Invalid(breach));
            }
        }
        Ok(validation)
    }

    /// A testlib validator reports no facts, but takes the subtask as `--group`. An input is valid
    /// when some group accepts it.
    fn ask_each_group(&self, input: &Blob) -> Result<Validation> {
        let (mut facts, mut last_reason) = (Facts::new(), String::new());
        for subtask in &self.manifest.subtasks {
            let arguments = ["--testset", "tests", "--group", &subtask.group()].map(String::from);
            let validation = self.ask(&arguments, input)?;
            facts.insert(
                subtask.group_fact(),
                matches!(validation, Validation::Valid(_)).into(),
            );
            match validation {
                Validation::Valid(printed) => facts.extend(printed),
                Validation::Invalid(reason) => last_reason = reason,
            }
        }
        let accepted = facts.values().any(|&value| value != 0);
        Ok(if accepted {
            Validation::Valid(facts)
        } else {
            Validation::Invalid(last_reason)
        })
    }

    /// Runs the validator with these arguments, unless the cache has the result.
    fn ask(&self, arguments: &[String], input: &Blob) -> Result<Validation> {
        let manifest = self.manifest;
        let environment = manifest.environment();
        let key = (
            "validate",
            self.program.digest,
            arguments,
            environment,
            input.digest(),
        );
        self.cache.memo(&key, || {
            let mut job = self.program.as_tool(arguments, input, 64 << 10);
            job.environment.extend_from_slice(environment);
            read_outcome(&self.runner.run(&job)?, manifest.conventions)
        })
    }

    /// Validates a user's file, and tries a tidied copy if the file itself is invalid.
    pub fn diagnose(&self, input: &Blob) -> Result<Diagnosis> {
        let reason = match self.validate(input)? {
            Validation::Valid(facts) => return Ok(Diagnosis::Valid(facts)),
            Validation::Invalid(reason) => reason,
        };
        let mut tidied = match Tidied::new(&input.read()?) {
            Ok(tidied) => tidied,
            Err(error) => return Ok(Diagnosis::Invalid(format!("{reason}; {error}"))),
        };
        self.problem.tidy(&mut tidied);
        if tidied.causes.is_empty() {
            return Ok(Diagnosis::Invalid(reason));
        }
        Ok(match self.validate(&tidied.text.as_str().into())? {
            Validation::Valid(facts) => Diagnosis::Fixable {
                reason,
                tidied,
                facts,
            },
            Validation::Invalid(deeper) if deeper == reason => Diagnosis::Invalid(reason),
            Validation::Invalid(deeper) => {
                let causes = tidied.causes.join(", ");
                Diagnosis::Invalid(format!("{reason}; and after undoing {causes}: {deeper}"))
            }
        })
    }
}

fn read_outcome(outcome: &Outcome, conventions: Conventions) -> Result<Validation> {
    match (outcome.end, conventions) {
        // DOMjudge's copy of testlib exits with 42 for a valid input and 43 for an invalid one.
        (End::Exit(0), _) | (End::Exit(42), Conventions::Testlib) => {
            let printed = outcome.stdout.read()?;
            let printed = String::from_utf8_lossy(&printed);
            let facts = printed.lines().map(read_fact);
            // A testlib validator was not written to print facts, so its other output is no
            // mistake.
            let facts = facts.filter(|fact| fact.is_ok() || conventions == Conventions::Dab);
            Ok(Validation::Valid(facts.collect::<Result<_>>()?))
        }
        (End::Exit(1), Conventions::Dab) | (End::Exit(1 | 3 | 43), Conventions::Testlib) => {
            let said = text::message(&outcome.stderr);
            let reason = match said.strip_prefix("error: ").unwrap_or(&said) {
                "" => "the validator refuses it, and gives no reason",
                reason => reason,
            };
            Ok(Validation::Invalid(reason.into()))
        }
        _ => bail!("the validator failed: {}", outcome.failure()),
    }
}

fn read_fact(line: &str) -> Result<(String, i64)> {
    let (name, value) = line.split_once(' ').unwrap_or_default();
    let found = || text::excerpt(line.as_bytes(), 60);
    let value = value.trim().parse().ok();
    let value = value.with_context(|| {
        format!(
            "expected `NAME NUMBER` from the validator, found `{}`",
            found()
        )
    })?;
    Ok((name.into(), value))
}

/// Fails if a condition names a fact that the validator does not report. That is a mistake in the
/// manifest, and not in a test.
pub fn check_facts<'a>(
    manifest: &Manifest,
    conditions: impl IntoIterator<Item = &'a Condition>,
    facts: &Facts,
) -> Result<()> {
    for (fact, _) in conditions.into_iter().flat_map(Condition::ranges) {
        if !facts.contains_key(fact.get_ref()) {
            let known = text::join(facts.keys(), ", ");
            let what = format!("the validator reports no fact `{fact}`; there are: {known}");
            return Err(manifest.mistake(fact, what));
        }
    }
    Ok(())
}
