//! `dab judge`: scores anyone's solution on the package's tests.

use super::common::context::Context;
use super::common::current_tests::current_tests;
use super::common::output::Output;
use crate::pipeline::judge::{Judge, Results, Submission};
use crate::pipeline::manifest::Manifest;
use crate::pipeline::programs::{Compiled, compile_submission};
use crate::pipeline::table::Table;
use crate::pipeline::test::Test;
use crate::pipeline::verdict::Verdict;
use anyhow::{Result, anyhow};
use serde::Serialize;
use std::fmt;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Args {
    /// C, C++, Rust, Python or Java source, or an executable
    program: PathBuf,
}

#[derive(Serialize)]
pub struct Scorecard {
    score: u32,
    subtasks: Vec<SubtaskRow>,
    first_failure: Option<Failure>,
    compile_error: Option<String>,
}

#[derive(Serialize)]
struct SubtaskRow {
    id: u32,
    verdict: Verdict,
    points: u32,
    time_ms: u128,
    memory_kib: u64,
    failed_test: Option<String>,
    #[serde(skip)]
    worth: u32,
}

#[derive(Serialize)]
struct Failure {
    test: String,
    verdict: Verdict,
    expected: String,
    found: String,
    detail: String,
    #[serde(skip)]
    in_words: String,
}

pub fn run(args: Args, context: &Context) -> Result<Scorecard> {
    let mut workspace = context.workspace()?;
    let program = match compile_submission(&workspace, &args.program)? {
        Compiled::Program(program) => program,
        Compiled::Error(message) => {
            let nothing = Results(Vec::new());
            return Ok(Scorecard::new(
                &workspace.package.manifest,
                &[],
                &nothing,
                Some(message),
            ));
        }
    };
    // Broken tests are not the solution's fault, so they must not give its exit code.
    let build = current_tests(&workspace, context);
    let build = build.map_err(|error| anyhow!("cannot build the tests: {error:#}"))?;
    workspace.unlock();

    let judge = Judge::new(&workspace, &build.programs);
    let results = judge.all(&[Submission::new(&program, None)], &build.tests)?;
    Ok(Scorecard::new(
        &workspace.package.manifest,
        &build.tests,
        &results[0],
        None,
    ))
}

impl Scorecard {
    fn new(
        manifest: &Manifest,
        tests: &[Test],
        results: &Results,
        compile_error: Option<String>,
    ) -> Scorecard {
        let mut subtasks = Vec::new();
        for subtask in &manifest.subtasks {
            let result = results.subtask(tests, subtask.id());
            let verdict = if compile_error.is_some() {
                Verdict::Ce
            } else {
                result.verdict
            };
            subtasks.push(SubtaskRow {
                id: subtask.id(),
                verdict,
                points: if verdict == Verdict::Ac {
                    subtask.points()
                } else {
                    0
                },
                time_ms: result.cpu.as_millis(),
                memory_kib: result.memory_bytes >> 10,
                failed_test: result.failure.map(|(test, _)| test.name.clone()),
                worth: subtask.points(),
            });
        }
        let first_failure = results
            .failures(tests)
            .next()
            .map(|(test, result)| Failure {
                test: test.name.clone(),
                verdict: result.verdict,
                expected: test.answer_text(),
                found: result.found.clone(),
                detail: result.detail.clone(),
                in_words: result.against(&test.answer_text()),
            });
        Scorecard {
            score: subtasks.iter().map(|row| row.points).sum(),
            subtasks,
            first_failure,
            compile_error,
        }
    }
}

impl Output for Scorecard {
    fn is_good(&self) -> bool {
        self.score == 100
    }
}

impl fmt::Display for Scorecard {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let mut table = Table::new([
            "subtask",
            "verdict",
            "points",
            "time",
            "memory",
            "failed test",
        ]);
        for row in &self.subtasks {
            table.row(row.id).styled(row.verdict, row.verdict.style());
            table.cell(format_args!("{}/{}", row.points, row.worth));
            table.cell(format_args!("{} ms", row.time_ms));
            table.cell(format_args!("{:.1} MiB", row.memory_kib as f64 / 1024.0));
            table.cell(row.failed_test.as_deref().unwrap_or_default());
        }
        writeln!(out, "{table}\n\nscore: {}/100", self.score)?;
        if let Some(message) = &self.compile_error {
            writeln!(out, "the compiler says:\n{message}")?;
        }
        if let Some(Failure {
            verdict,
            test,
            in_words,
            ..
        }) = &self.first_failure
        {
            writeln!(out, "first failure: {verdict} on test {test}: {in_words}")?;
        }
        Ok(())
    }
}
