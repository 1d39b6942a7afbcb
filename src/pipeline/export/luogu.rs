//! Luogu: a flat zip with one run of digits in each name. A test has one subtask there, so a shared
//! test is copied into each.

use super::{BuiltPackage, Tree};
use anyhow::Result;
use serde_json::{Map, json};

pub fn fill(tree: &mut Tree, built: &BuiltPackage) -> Result<()> {
    tree.flat_zip = true;
    let manifest = built.manifest();
    let listed = manifest.subtasks.iter().flat_map(|subtask| {
        built
            .build
            .tests_of(subtask.id())
            .map(move |test| (subtask, test))
    });
    let mut config = Map::new();
    for ((subtask, test), number) in listed.zip(1..) {
        tree.test(&format!("{number:03}"), "out", test);
        let settings = json!({
            "timeLimit": manifest.limits.time_ms(),
            "memoryLimit": manifest.limits.memory_mib() << 10,
            "score": subtask.points(),
            "subtaskId": subtask.id(),
        });
        config.insert(format!("{number:03}.in"), settings);
    }
    tree.markdown_statements("../statement", built.statements);
    tree.steps.push(format!(
        "Upload the zip as the problem's data, and check that all {} tests are listed.",
        config.len()
    ));
    tree.steps.push(
        "On the data page, set each subtask's scoring to the minimum (最小值) and the problem's to the sum (加和). \
         config.yml cannot say this, and without it the scores are wrong."
            .into(),
    );
    tree.steps
        .push("Paste the statement from luogu/statement/, and upload its figures.".into());
    tree.yaml("config.yml", config.into())
}
