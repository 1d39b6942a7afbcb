//! DMOJ: one batch for each subtask. The samples form no batch of their own, since a failed batch of
//! 0 points would skip all others.

use super::{BuiltPackage, Tree};
use crate::pipeline::archive;
use crate::pipeline::zip_file;
use anyhow::Result;
use serde_json::json;

pub fn fill(tree: &mut Tree, built: &BuiltPackage) -> Result<()> {
    let (manifest, build) = (built.manifest(), built.build);
    let batches = manifest.subtasks.iter().map(|subtask| {
        let cases = build
            .tests_of(subtask.id())
            .map(|test| json!({ "in": format!("{}.in", test.name), "out": format!("{}.ans", test.name) }));
        json!({ "points": subtask.points(), "batched": cases.collect::<Vec<_>>() })
    });
    tree.yaml(
        "init.yml",
        json!({ "archive": "data.zip", "test_cases": batches.collect::<Vec<_>>() }),
    )?;
    tree.file(
        "data.zip",
        zip_file::blob(&archive::test_files(&build.tests))?,
    );
    tree.markdown_statements("../statement", built.statements);

    tree.steps.push(
        "Unpack the zip into a folder that the judge's `problem_storage_globs` covers.".into(),
    );
    tree.steps.push(format!(
        "On the site, add the problem `{}` with {} s, {} KB and partial points allowed; the judge's files cannot set these.",
        manifest.problem.short_name,
        manifest.limits.seconds(),
        manifest.limits.memory_mib() << 10
    ));
    tree.steps
        .push("Paste the statement from dmoj/statement/, and upload its figures.".into());
    Ok(())
}
