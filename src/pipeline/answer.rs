//! The answer to an input: what the package's reference prints.

use super::blob::Blob;
use super::finding::finding;
use super::programs::Programs;
use super::solution::SolutionRunner;
use super::workspace::Workspace;
use anyhow::Result;

/// The reference must be among `programs`.
pub fn answer(workspace: &Workspace, programs: &Programs, input: &Blob) -> Result<Blob> {
    let reference = workspace.package.manifest.reference();
    let (name, program) = (reference.name(), programs.needed(&reference.source));
    let runner = SolutionRunner::new(workspace);
    let key = ("answer", runner.digest(), program.digest, input.digest());
    workspace.cache.memo_blob(&key, || {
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
