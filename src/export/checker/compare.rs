//! Compares the shipped checker with the package's checker, on right and nearly right outputs.

use super::CheckerProtocol;
use crate::export::built_package::BuiltPackage;
use crate::export::trial::TrialFolder;
use crate::package::test::Test;
use crate::package::verdict::Verdict;
use crate::support::blob::Blob;
use crate::support::finding::Finding;
use crate::toolchain::Program;
use anyhow::{Result, bail};

/// The comparison uses this many tests: the samples first, and then the smallest.
const TEST_COUNT: usize = 3;
/// Variants of an answer are made in memory, so a larger answer gets none.
const MAX_VARIED_BYTES: u64 = 1 << 20;

/// The checker that the shipped one must agree with.
#[derive(Clone, Copy)]
pub enum ReferenceChecker {
    Package,
    Tokens,
}

pub fn same_verdicts(
    trial: &TrialFolder,
    built: &BuiltPackage,
    original: ReferenceChecker,
    (shipped, protocol): (&Program, CheckerProtocol),
) -> Result<()> {
    let mut tests = built.tests.clone();
    tests.sort_by_key(|test| (!test.sample, test.input.size() + test.answer.size()));
    tests.truncate(TEST_COUNT);
    let judge = &built.jury.judge;
    for test in &tests {
        trial.write("input", &test.input)?;
        trial.write("answer", &test.answer)?;
        for output in outputs(test, &tests)? {
            let is_right = match original {
                ReferenceChecker::Tokens => output.has_tokens_of(&test.answer)?,
                ReferenceChecker::Package => {
                    match judge.check(&test.input, &output, &test.answer) {
                        // The package's checker gives no verdict, so there is none to match.
                        Err(error) if error.is::<Finding>() => continue,
                        checked => checked?.0 == Verdict::Ac,
                    }
                }
            };
            trial.write("output", &output)?;
            let stdin = (protocol == CheckerProtocol::Kattis).then_some(&output);
            let outcome = trial.run(shipped, &protocol.arguments(), stdin)?;
            if protocol.accepts(&outcome)? != Some(is_right) {
                bail!(
                    "the package {} the output `{}` on test {}, but the checker as it would be \
                     shipped does not ({})",
                    if is_right { "accepts" } else { "refuses" },
                    output.head(60)?.escape_ascii(),
                    test.name,
                    outcome.failure()
                );
            }
        }
    }
    Ok(())
}

/// Returns outputs to try: every test's answer, nothing at all, and variants of this test's answer.
fn outputs(test: &Test, all: &[&Test]) -> Result<Vec<Blob>> {
    let answers = all.iter().map(|other| other.answer.clone());
    let mut outputs: Vec<Blob> = answers.chain([Blob::default()]).collect();
    if test.answer.size() <= MAX_VARIED_BYTES {
        let answer = test.answer.read()?;
        let around = [
            ("", ""),
            ("\n \t", " \r\n\r\n"),
            ("\u{feff}", "\n"),
            ("0", "\n"),
            ("+", "\n"),
            ("", ".0\n"),
            ("", "\n0\n"),
        ];
        let wrap = |(before, after): (&str, &str)| {
            Blob::from([before.as_bytes(), answer.trim_ascii(), after.as_bytes()].concat())
        };
        outputs.extend(around.map(wrap));
        outputs.push(answer.to_ascii_lowercase().into());
    }
    Ok(outputs)
}
