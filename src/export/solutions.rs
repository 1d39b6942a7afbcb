//! Bundles each of the package's solutions into one file, and checks that the file works alone.

use super::built_package::{BuiltPackage, renamed};
use super::trial::{TrialFolder, TrialProgram};
use super::upload::Upload;
use crate::package::manifest::Solution;
use crate::package::test::Test;
use crate::package::verdict::Verdict;
use crate::support::blob::Blob;
use crate::support::finding::finding;
use anyhow::Result;
use rayon::prelude::*;
use std::collections::BTreeSet;

pub struct ShippedSolution<'a> {
    pub solution: &'a Solution,
    pub file: String,
    pub text: Blob,
    /// Each distinct failure that the build saw or the manifest declares. The first one is the
    /// verdict of the first subtask that the solution fails.
    pub failures: Vec<Verdict>,
}

/// Returns the solutions as they are shipped. Those that could not be tried are noted in `upload`.
pub fn ship<'a>(upload: &mut Upload, built: &BuiltPackage<'a>) -> Result<Vec<ShippedSolution<'a>>> {
    let (mut shipped, mut taken) = (Vec::new(), BTreeSet::new());
    for solution in &built.manifest().solutions {
        // rustc makes a crate's name from the file's.
        let name = solution.name();
        let mut stem = name.replace(|c: char| !c.is_ascii_alphanumeric(), "_");
        if !stem.starts_with(|c: char| c.is_ascii_alphanumeric()) || taken.contains(&stem) {
            stem = format!("s{}_{stem}", taken.len());
        }
        let declared = solution
            .expect
            .get_ref()
            .iter()
            .flat_map(|expected| expected.verdicts())
            .copied();
        let seen = verdicts(built, solution).into_iter();
        let seen = seen.map(|(_, verdict)| verdict);
        let mut failures = Vec::new();
        for verdict in first_failure(built, solution)
            .into_iter()
            .chain(declared)
            .chain(seen)
        {
            if verdict != Verdict::Ac && !failures.contains(&verdict) {
                failures.push(verdict);
            }
        }
        shipped.push(ShippedSolution {
            solution,
            file: renamed(solution.source.get_ref(), &stem),
            text: built.bundled(solution.source.get_ref())?.into(),
            failures,
        });
        taken.insert(stem);
    }
    let attempts = shipped.par_iter().map(|shipped| try_alone(built, shipped));
    for untried in attempts.collect::<Vec<_>>() {
        upload.untried.extend(untried?);
    }
    Ok(shipped)
}

/// The manifest may declare alternatives such as `TLE|MLE`, so this asks the build which it was.
fn first_failure(built: &BuiltPackage, solution: &Solution) -> Option<Verdict> {
    let rows = built.build.solutions(built.manifest());
    let row = rows
        .iter()
        .find(|row| std::ptr::eq(row.solution, solution))?;
    let mut verdicts = row.subtasks.iter().map(|subtask| subtask.verdict);
    verdicts.find(|&verdict| verdict != Verdict::Ac)
}

/// Returns the solution's verdict on each exported test that the build ran it on.
fn verdicts<'a>(built: &BuiltPackage<'a>, solution: &Solution) -> Vec<(&'a Test, Verdict)> {
    let rows = built.build.solutions(built.manifest());
    let Some(row) = rows.iter().find(|row| std::ptr::eq(row.solution, solution)) else {
        return Vec::new();
    };
    let exported: BTreeSet<&String> = built.tests.iter().map(|test| &test.name).collect();
    let results = built.build.tests.iter().zip(&row.results.0);
    let results = results.filter(|(test, _)| exported.contains(&test.name));
    let seen = results.filter_map(|(test, result)| Some((test, result.as_ref()?.verdict)));
    seen.collect()
}

/// Compiles and runs the shipped file, without the crates and neighbouring files that the build may
/// have given it. Returns the reason if it cannot be tried on this machine.
fn try_alone(built: &BuiltPackage, shipped: &ShippedSolution) -> Result<Option<String>> {
    let source = &shipped.solution.source;
    if (built.is_already_tested)(source.get_ref()) {
        return Ok(None);
    }
    let trial = TrialFolder::new(built.compiler)?;
    let program = match trial.source(&shipped.file, &shipped.text)? {
        TrialProgram::Ready(program) => program,
        TrialProgram::Untried(reason) => return Ok(Some(format!("{source}: {reason}"))),
        TrialProgram::CompileError(message) => {
            return Err(finding!(
                "{source} does not compile as one file:\n{message}"
            ));
        }
    };
    let passed = verdicts(built, shipped.solution).into_iter();
    let passed = passed.filter(|&(_, verdict)| verdict == Verdict::Ac);
    let tests = passed.map(|(test, _)| test);
    if let Some(test) = tests.min_by_key(|test| test.input.size()) {
        let judge = &built.jury.judge;
        let result = judge.one(&program, &test.input, &test.answer)?;
        if result.verdict != Verdict::Ac {
            return Err(finding!(
                "as one file, {source} gets {} on test {}: {}",
                result.verdict,
                test.name,
                result.against(&test.answer_text())
            ));
        }
    }
    Ok(None)
}
