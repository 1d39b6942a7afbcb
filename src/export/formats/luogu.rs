//! Luogu: a flat zip with one run of digits in each test's name. A test has one subtask there, and
//! subtasks cannot depend on each other, so a shared test is copied into each.

use crate::export::built::BuiltPackage;
use crate::export::checker::{self, Form, Needs, Protocol};
use crate::export::tree::Tree;
use crate::statement::Dialect;
use anyhow::Result;
use serde::Serialize;
use std::collections::BTreeMap;

const NEEDS: Needs = Needs {
    judge: "Luogu",
    protocol: Protocol::Words,
    standards: &["c++14"],
    form: Form::Cpp,
};

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Case {
    /// In milliseconds.
    time_limit: u64,
    /// In KiB.
    memory_limit: u64,
    score: u32,
    subtask_id: u32,
}

pub fn fill(tree: &mut Tree, built: &BuiltPackage) -> Result<()> {
    tree.flat_zip = true;
    let manifest = built.manifest();
    let mut config = BTreeMap::new();
    for subtask in &manifest.subtasks {
        for test in built.tests_of(subtask.id()) {
            let number = config.len() + 1;
            tree.test(&format!("{number:03}"), "out", test);
            tree.case(subtask.id(), number, test);
            let case = Case {
                time_limit: manifest.limits.time_ms(),
                memory_limit: manifest.limits.memory_mib() << 10,
                score: subtask.points(),
                subtask_id: subtask.id(),
            };
            config.insert(format!("{number:03}.in"), case);
        }
    }
    tree.step(format!(
        "Upload the zip as the problem's data, and check that all {} tests are listed. Shared \
         tests are copied; --max-tests lists fewer.",
        config.len()
    ));
    tree.step(
        "On the data page, set each subtask's scoring to the minimum (最小值) and the problem's to \
         the sum (加和). config.yml cannot say this, and without it the scores are wrong.",
    );
    tree.step("Give the problem the tag \"Special Judge\", or the checker is not used.");
    tree.statements_to_paste(built.statements, Dialect::Luogu)?;
    let checker = checker::ship(tree, built, &NEEDS)?;
    tree.file("checker.cpp", checker.into_file());
    tree.yaml("config.yml", &config)
}
