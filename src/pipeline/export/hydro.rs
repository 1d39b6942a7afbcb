//! Hydro's import format.

use super::{BuiltPackage, Tree};
use anyhow::Result;
use serde_json::json;
use std::collections::BTreeSet;

/// What Hydro allows until its settings are changed.
const DEFAULT_CASES: usize = 100;
const DEFAULT_TOTAL_SECONDS: u64 = 60;
const DEFAULT_FILES: usize = 100;

pub fn fill(tree: &mut Tree, built: &BuiltPackage) -> Result<()> {
    let (manifest, build) = (built.manifest(), built.build);
    tree.yaml(
        "problem.yaml",
        json!({ "pid": manifest.problem.short_name.get_ref(), "title": manifest.problem.title }),
    )?;
    for statement in built.statements {
        tree.file(
            format!("problem_{}.md", statement.language),
            statement.markdown(|figure| format!("file://{figure}.svg")),
        );
        tree.svg_figures("additional_file", statement);
    }
    for test in &build.tests {
        tree.test(&format!("testdata/{}", test.name), "ans", test);
    }

    // A subtask that contains an earlier one depends on it, and does not list those tests again.
    let members = |id: u32| {
        build
            .tests_of(id)
            .map(|test| test.name.as_str())
            .collect::<BTreeSet<_>>()
    };
    let (mut subtasks, mut listed) = (Vec::new(), 0);
    for subtask in &manifest.subtasks {
        let all = members(subtask.id());
        let (mut own, mut needs) = (all.clone(), Vec::new());
        for earlier in (1..subtask.id()).filter(|&earlier| members(earlier).is_subset(&all)) {
            let rest = &own - &members(earlier);
            // It must keep a test of its own.
            if !rest.is_empty() {
                own = rest;
                needs.push(earlier);
            }
        }
        listed += own.len();
        let cases: Vec<_> = own
            .iter()
            .map(|name| json!({ "input": format!("{name}.in"), "output": format!("{name}.ans") }))
            .collect();
        subtasks
            .push(json!({ "id": subtask.id(), "score": subtask.points(), "type": "min", "if": needs, "cases": cases }));
    }
    let time_ms = manifest.limits.time_ms();
    let time = if time_ms.is_multiple_of(1000) {
        format!("{}s", time_ms / 1000)
    } else {
        format!("{time_ms}ms")
    };
    let memory = format!("{}m", manifest.limits.memory_mib());
    tree.yaml(
        "testdata/config.yaml",
        json!({ "type": "default", "time": time, "memory": memory, "subtasks": subtasks }),
    )?;

    tree.steps
        .push("Upload the zip under Problems, Import From Hydro.".into());
    if listed > DEFAULT_CASES {
        tree.steps
            .push(format!("Raise the judge's `testcases_max` to at least {listed}; the default is {DEFAULT_CASES}."));
    }
    let seconds = (listed as u64 * time_ms).div_ceil(1000);
    if seconds > DEFAULT_TOTAL_SECONDS {
        tree.steps.push(format!(
            "Raise the judge's `total_time_limit` to at least {seconds}; the default is {DEFAULT_TOTAL_SECONDS}."
        ));
    }
    if 2 * build.tests.len() >= DEFAULT_FILES {
        tree.steps.push(format!(
            "To add files later without admin rights, raise `limit.problem_files_max` (default {DEFAULT_FILES})."
        ));
    }
    Ok(())
}
