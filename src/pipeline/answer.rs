//! Computes the answer to an input, by running the package's reference solution on it.

use super::compile::Programs;
use super::solution::SolutionRunner;
use crate::package::manifest::Manifest;
use crate::package::verdict::Verdict;
use crate::sandbox::Runner;
use crate::support::blob::Blob;
use crate::support::cache::Cache;
use crate::support::finding::finding;
use crate::toolchain::Program;
use anyhow::Result;

/// The solution that gives the answers, ready to run.
pub struct Reference<'a> {
    name: String,
    program: &'a Program,
    runner: SolutionRunner<'a>,
    cache: &'a Cache,
}

impl<'a> Reference<'a> {
    pub fn new(
        manifest: &Manifest,
        programs: &'a Programs,
        runner: &'a Runner,
        cache: &'a Cache,
    ) -> Reference<'a> {
        let solution = manifest.reference();
        Reference {
            name: solution.name(),
            program: programs.required(&solution.source),
            runner: SolutionRunner::new(manifest, runner),
            cache,
        }
    }

    /// Returns what the reference prints. It must stay within the limits, like any solution.
    pub fn answer(&self, input: &Blob) -> Result<Blob> {
        let Reference {
            name,
            program,
            runner,
            cache,
        } = self;
        let key = ("answer", runner.digest(), program.digest, input.digest());
        cache.memo_blob(&key, || {
            let outcome = runner.run(program, input)?;
            match runner.failure(&outcome) {
                None if outcome.stdout.size() == 0 => {
                    Err(finding!("the reference, {name}, prints nothing"))
                }
                None => Ok(outcome.stdout),
                Some(Verdict::Ole) => Err(finding!(
                    "the reference, {name}, gets OLE: its answer is over the output limit; \
                     `output_kib` under [limits] raises it"
                )),
                Some(verdict) => Err(finding!(
                    "the reference, {name}, gets {verdict}: {}",
                    outcome.failure()
                )),
            }
        })
    }
}
