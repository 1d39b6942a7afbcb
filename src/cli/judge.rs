//! `dab judge`: scores anyone's solution on the package's tests.

use super::{Answer, Context, build};
use crate::pipeline::console::Table;
use crate::pipeline::judge::{Entrant, Judge, Results, Verdict};
use crate::pipeline::programs::{Program, Unusable};
use crate::pipeline::workshop::Workshop;
use anyhow::{Context as _, Result};
use serde_json::json;
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct Args {
    /// C, C++, Rust, Python or Java source, or an executable
    program: PathBuf,
}

/// The program, or the compiler's message.
pub fn submit(workshop: &Workshop, path: &Path) -> Result<Result<Program, String>> {
    match Program::submitted(workshop, path).map_err(anyhow::Error::downcast) {
        Ok(program) => Ok(Ok(program)),
        Err(Ok(Unusable::CompileError(message))) => Ok(Err(message)),
        Err(Ok(missing)) => Err(missing).with_context(|| format!("cannot compile {}", path.display())),
        Err(Err(error)) => Err(error),
    }
}

pub fn run(args: Args, context: &Context) -> Result<Answer> {
    let mut workshop = context.workshop()?;
    let program = submit(&workshop, &args.program)?;
    // Broken tests are not the solution's fault, so they must not give its exit code.
    let build = program.is_ok().then(|| build::for_tests(&workshop, context)).transpose();
    let build = build.map_err(|error| anyhow::anyhow!("cannot build the tests: {error:#}"))?.map(|(build, _)| build);
    workshop.unlock();

    let manifest = &workshop.package.manifest;
    let (tests, results) = match (&program, &build) {
        (Ok(program), Some(build)) => {
            let judge = Judge::new(&workshop, &build.programs)?;
            (&build.tests[..], judge.all(&[Entrant::new(program, None)], &build.tests)?.remove(0))
        }
        _ => (&[][..], Results(Vec::new())),
    };

    let mut table = Table::new(["subtask", "verdict", "points", "time", "memory", "failed test"]);
    let (mut subtasks, mut score) = (Vec::new(), 0);
    for subtask in &manifest.subtasks {
        let result = results.subtask(tests, subtask.id());
        let verdict = if program.is_ok() { result.verdict } else { Verdict::Ce };
        let points = if verdict == Verdict::Ac { subtask.points() } else { 0 };
        score += points;
        let (ms, kib, failed) =
            (result.cpu.as_millis(), result.memory_bytes >> 10, result.failure.map(|(test, _)| &test.name));
        table.row(subtask.id()).styled(verdict, verdict.style()).cell(format_args!("{points}/{}", subtask.points()));
        table
            .cell(format_args!("{ms} ms"))
            .cell(format_args!("{:.1} MiB", kib as f64 / 1024.0))
            .cell(failed.map_or("", |name| name));
        subtasks.push(json!({ "id": subtask.id(), "verdict": verdict, "points": points, "time_ms": ms, "memory_kib": kib, "failed_test": failed }));
    }

    let mut text = format!("{table}\n\nscore: {score}/100");
    let mut json =
        json!({ "score": score, "subtasks": subtasks, "first_failure": null, "compile_error": program.as_ref().err() });
    if let Err(message) = &program {
        text += &format!("\nthe compiler says:\n{message}");
    }
    if let Some((test, judged)) = results.failures(tests).next() {
        let expected = test.answer_text();
        text += &format!("\nfirst failure: {} on test {}: {}", judged.verdict, test.name, judged.against(&expected));
        json["first_failure"] = json!({ "test": test.name, "verdict": judged.verdict, "expected": expected, "found": judged.found, "detail": judged.detail });
    }
    Ok(Answer::new(score == 100, text, json))
}
