//! Exports for Luogu, as a flat zip with one run of digits in each test's name. On Luogu a test has
//! one subtask, and subtasks cannot depend on each other. So a shared test is copied into each.

use crate::export::built_package::BuiltPackage;
use crate::export::checker::{self, CheckerForm, CheckerProtocol, CheckerRequirements};
use crate::export::upload::Upload;
use crate::statement::MarkdownDialect;
use anyhow::Result;
use serde::Serialize;
use std::collections::BTreeMap;

const CHECKER: CheckerRequirements = CheckerRequirements {
    judge: "Luogu",
    protocol: CheckerProtocol::Messages,
    standards: &["c++14"],
    form: CheckerForm::Cpp,
};

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct CaseSettings {
    /// The unit is the millisecond.
    time_limit: u64,
    /// The unit is the KiB.
    memory_limit: u64,
    score: u32,
    subtask_id: u32,
}

pub fn fill(upload: &mut Upload, built: &BuiltPackage) -> Result<()> {
    upload.flat_zip = true;
    let manifest = built.manifest();
    let mut config = BTreeMap::new();
    for subtask in &manifest.subtasks {
        for test in built.tests_of(subtask.id()) {
            let number = config.len() + 1;
            upload.test(&format!("{number:03}"), "out", test);
            upload.case(subtask.id(), number, test);
            let case = CaseSettings {
                time_limit: manifest.limits.time_ms(),
                memory_limit: manifest.limits.memory_mib() << 10,
                score: subtask.points(),
                subtask_id: subtask.id(),
            };
            config.insert(format!("{number:03}.in"), case);
        }
    }
    upload.step(format!(
        "Upload the zip as the problem's data, and check that all {} tests are listed. Shared \
         tests are copied; --max-tests lists fewer.",
        config.len()
    ));
    upload.step(
        "On the data page, set each subtask's scoring to the minimum (最小值) and the problem's to \
         the sum (加和). config.yml cannot say this, and without it the scores are wrong.",
    );
    upload.step("Give the problem the tag \"Special Judge\", or the checker is not used.");
    upload.step(
        "To replace an earlier upload, upload the new zip, and check the list of tests and the \
         scoring again: settings made on the page override config.yml.",
    );
    upload.statements_to_paste(built.statements, MarkdownDialect::Luogu)?;
    let checker = checker::ship(upload, built, &CHECKER)?;
    upload.file("checker.cpp", checker.into_file());
    upload.yaml("config.yml", &config)
}
