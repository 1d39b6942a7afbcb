//! The ICPC format 2025-09, pass-fail, for DOMjudge and BAPCtools.

use super::{BuiltPackage, Tree, kattis};
use crate::pipeline::verdict::Verdict;
use crate::pipeline::zip_file::Node;
use anyhow::Result;
use serde_json::json;

/// BAPCtools warns about a bare Rust validator, and takes a folder with a script.
const BUILD_SCRIPT: &str =
    "#!/bin/sh\ncd \"$(dirname \"$0\")\" && exec rustc -O -o run validator.rs\n";

pub fn fill(tree: &mut Tree, built: &BuiltPackage) -> Result<()> {
    tree.flat_zip = true;
    let mut problem = kattis::metadata(built);
    problem["problem_format_version"] = json!("2025-09");
    problem["type"] = json!("pass-fail");
    problem["limits"]["time_limit"] = json!(built.manifest().limits.seconds());
    let typeset = built
        .statements
        .iter()
        .filter(|statement| statement.suits_tex());
    problem["name"] = typeset
        .map(|statement| (statement.language.clone(), statement.title.clone()))
        .collect();
    tree.yaml("problem.yaml", problem)?;

    kattis::statements(tree, built, "statement");
    tree.file("problem.html", built.statements[0].html());
    let (name, validator) = kattis::validator(built)?;
    if name.ends_with(".rs") {
        tree.add(
            "input_validators/validator/build",
            Node::Script(BUILD_SCRIPT.into()),
        );
    }
    tree.file(format!("input_validators/validator/{name}"), validator);
    kattis::submissions(tree, built, |solution| {
        let mut failures = solution
            .expect
            .get_ref()
            .iter()
            .filter(|&&verdict| verdict != Verdict::Ac);
        let first = failures.next();
        if failures.all(|verdict| Some(verdict) == first) {
            kattis::folder_by_verdict(solution)
        } else {
            "rejected"
        }
    })?;
    for test in &built.build.tests {
        tree.test(
            &format!(
                "data/{}/{}",
                if test.sample { "sample" } else { "secret" },
                test.name
            ),
            "ans",
            test,
        );
    }
    let short_name = &built.manifest().problem.short_name;
    tree.steps
        .push(format!("DOMjudge names the problem after the zip; rename it to {short_name}.zip before you import it."));
    tree.steps.push(
        "This format is pass-fail: a solution must pass every test, whatever the statement says of subtasks.".into(),
    );
    Ok(())
}
