//! The answer to an input: what the package's reference prints.

use super::compile::Programs;
use super::solution::SolutionRunner;
use crate::package::manifest::Manifest;
use crate::sandbox::Runner;
use crate::support::blob::Blob;
use crate::support::cache::Cache;
use crate::support::finding::finding;
use crate::toolchain::Program;
use anyhow::Result;

/// The solution that gives the answers.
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
            program: programs.needed(&solution.source),
            runner: SolutionRunner::new(manifest, runner),
            cache,
        }
    }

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
            match runner.fault(&outcome) {
                None if outcome.stdout.size() == 0 => {
                    Err(finding!("the reference, {name}, prints nothing"))
                }
                None => Ok(outcome.stdout),
                Some(verdict) => Err(finding!(
                    "the reference, {name}, gets {verdict}: {}",
                    outcome.failure()
                )),
            }
        })
    }
}
