//! The tests to judge on: the package's, or those that `--tests` names.

use super::Args;
use crate::cli::shared::context::Context;
use crate::cli::shared::current_tests::current_tests;
use crate::package::test::Test;
use crate::pipeline::compile::Programs;
use crate::pipeline::workspace::Workspace;
use crate::scoring::foreign_test::Remark;
use crate::scoring::inputs::Layout;
use crate::scoring::test_set::{Data, TestSet};
use crate::support::console;
use crate::support::text::{count, join};
use anyhow::{Result, anyhow, ensure};
use std::path::Path;

const NAMED_FAULTS: usize = 5;

pub struct TestsInUse {
    pub tests: Vec<Test>,
    /// At least the package's jury.
    pub programs: Programs,
}

impl TestsInUse {
    /// Broken tests are not the solution's fault, so their errors are never a `Finding`.
    pub fn of(args: &Args, workspace: &Workspace, context: &Context) -> Result<TestsInUse> {
        if let Some(path) = &args.tests {
            return foreign(workspace, Layout::of(path)?, path, args.skip_bad_tests);
        }
        let current = current_tests(workspace, context);
        let current = current.map_err(|error| anyhow!("cannot build the tests: {error:#}"))?;
        Ok(TestsInUse {
            tests: current.tests,
            programs: current.programs,
        })
    }
}

pub fn foreign(
    workspace: &Workspace,
    layout: Layout,
    path: &Path,
    skip_bad_tests: bool,
) -> Result<TestsInUse> {
    let programs = workspace
        .compiler()
        .programs(workspace.package.manifest.jury())?;
    let set = TestSet::examine(&workspace.jury(&programs), &layout, Data::Keep)?;
    let notes = set.forms_in_words(&layout).into_iter();
    notes.chain(layout.leftovers()).for_each(console::notice);

    let faults = set.tests.iter().flat_map(|foreign| &foreign.fault);
    let faults: Vec<&Remark> = faults.collect();
    let (name, bad) = (path.display(), count(faults.len(), "bad test"));
    let named = join(faults.iter().take(NAMED_FAULTS), "\n  ");
    ensure!(
        faults.is_empty() || skip_bad_tests,
        "{name} has {bad}, so no score would be sure:\n  {named}\n\
         `dab audit` tells all; --skip-bad-tests judges on the others"
    );
    if !faults.is_empty() {
        console::notice(format_args!("{bad} left out:\n  {named}"));
    }
    let all = set.tests.into_iter();
    let sound = all.filter(|foreign| foreign.fault.is_none());
    let tests: Vec<Test> = sound.map(|foreign| foreign.test).collect();
    let can_score = tests.iter().any(|test| !test.subtasks.is_empty());
    ensure!(can_score, "{name} has no sound test in any subtask");
    Ok(TestsInUse { tests, programs })
}
