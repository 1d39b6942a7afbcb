//! What one program scored, subtask by subtask.

use crate::package::manifest::{Manifest, Subtask};
use crate::package::test::Test;
use crate::package::verdict::Verdict;
use crate::pipeline::judge::{Results, TestResult};
use crate::support::table::Table;
use crate::support::text::{join, one_line};
use serde::Serialize;
use std::fmt;

#[derive(Serialize)]
pub struct Scorecard {
    pub score: u32,
    /// The points of the subtasks that have a test.
    pub possible: u32,
    pub subtasks: Vec<SubtaskRow>,
    first_failure: Option<Failure>,
    compile_error: Option<String>,
    /// Only on request.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub tests: Vec<TestRow>,
}

#[derive(Serialize)]
pub struct SubtaskRow {
    id: u32,
    /// `None` when it has no test, and so gives no points.
    pub verdict: Option<Verdict>,
    pub points: u32,
    time_ms: u128,
    memory_kib: u64,
    failed_test: Option<String>,
    #[serde(skip)]
    worth: u32,
}

#[derive(Serialize)]
pub struct TestRow {
    pub test: String,
    pub verdict: Verdict,
    subtasks: Vec<u32>,
    time_ms: u128,
    memory_kib: u64,
    #[serde(skip)]
    in_words: String,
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

impl Scorecard {
    pub fn new(
        manifest: &Manifest,
        tests: &[Test],
        results: &Results,
        each_test: bool,
    ) -> Scorecard {
        let row = |subtask| SubtaskRow::new(subtask, tests, results);
        let mut card = Scorecard::of_rows(manifest.subtasks.iter().map(row).collect());
        card.first_failure = results.failures(tests).next().map(Failure::new);
        if each_test {
            let run = tests.iter().zip(&results.0);
            let run = run.filter_map(|(test, result)| Some((test, result.as_ref()?)));
            card.tests = run.map(TestRow::new).collect();
        }
        card
    }

    pub fn not_compiled(manifest: &Manifest, message: String) -> Scorecard {
        let row = |subtask| SubtaskRow::not_run(subtask, Some(Verdict::Ce));
        Scorecard {
            compile_error: Some(message),
            ..Scorecard::of_rows(manifest.subtasks.iter().map(row).collect())
        }
    }

    fn of_rows(subtasks: Vec<SubtaskRow>) -> Scorecard {
        let tested = subtasks.iter().filter(|row| row.verdict.is_some());
        Scorecard {
            score: subtasks.iter().map(|row| row.points).sum(),
            possible: tested.map(|row| row.worth).sum(),
            subtasks,
            first_failure: None,
            compile_error: None,
            tests: Vec::new(),
        }
    }

    pub fn is_full(&self) -> bool {
        self.score == self.possible
    }

    /// Why points were lost, on one line.
    pub fn cause(&self) -> String {
        let Some(message) = &self.compile_error else {
            let failure = self.first_failure.as_ref();
            return failure.map(Failure::to_string).unwrap_or_default();
        };
        let is_error = |line: &&str| line.to_lowercase().contains("error");
        let mut errors = message.lines().filter(is_error);
        let telling = errors.next().or(message.lines().next()).unwrap_or_default();
        format!("CE: {}", telling.trim())
    }

    fn subtasks_table(&self) -> Table {
        let headings = [
            "subtask",
            "verdict",
            "points",
            "time",
            "memory",
            "failed test",
        ];
        let mut table = Table::new(headings);
        for row in &self.subtasks {
            let Some(verdict) = row.verdict else {
                table.row(row.id).cell("no test");
                continue;
            };
            table.row(row.id).styled(verdict, verdict.style());
            table.cell(format_args!("{}/{}", row.points, row.worth));
            table.cell(format_args!("{} ms", row.time_ms));
            table.cell(in_mib(row.memory_kib));
            table.cell(row.failed_test.as_deref().unwrap_or_default());
        }
        table
    }

    fn tests_table(&self) -> Table {
        let mut table = Table::new(["test", "verdict", "subtasks", "time", "memory"]);
        for row in &self.tests {
            table.row(&row.test);
            table.styled(row.verdict, row.verdict.style());
            table.cell(join(&row.subtasks, ", "));
            table.cell(format_args!("{} ms", row.time_ms));
            table.cell(in_mib(row.memory_kib));
            table.cell(&row.in_words);
        }
        table
    }
}

pub fn in_mib(kib: u64) -> String {
    format!("{:.1} MiB", kib as f64 / 1024.0)
}

/// What a score means where some subtasks have no test.
pub fn untested_in_words(ids: &[u32]) -> Option<String> {
    let subtasks = if ids.len() == 1 {
        "subtask"
    } else {
        "subtasks"
    };
    let ids = (!ids.is_empty()).then(|| join(ids, ", "))?;
    Some(format!(
        "there is no test for {subtasks} {ids}, whose points are not given"
    ))
}

impl SubtaskRow {
    fn new(subtask: &Subtask, tests: &[Test], results: &Results) -> SubtaskRow {
        let id = subtask.id();
        if !tests.iter().any(|test| test.subtasks.contains(&id)) {
            return SubtaskRow::not_run(subtask, None);
        }
        let result = results.subtask(tests, id);
        let passes = result.verdict == Verdict::Ac;
        SubtaskRow {
            points: if passes { subtask.points() } else { 0 },
            time_ms: result.cpu.as_millis(),
            memory_kib: result.memory_bytes >> 10,
            failed_test: result.failure.map(|(test, _)| test.name.clone()),
            ..SubtaskRow::not_run(subtask, Some(result.verdict))
        }
    }

    fn not_run(subtask: &Subtask, verdict: Option<Verdict>) -> SubtaskRow {
        SubtaskRow {
            id: subtask.id(),
            verdict,
            points: 0,
            time_ms: 0,
            memory_kib: 0,
            failed_test: None,
            worth: subtask.points(),
        }
    }
}

impl TestRow {
    fn new((test, result): (&Test, &TestResult)) -> TestRow {
        TestRow {
            test: test.name.clone(),
            verdict: result.verdict,
            subtasks: test.subtasks.clone(),
            time_ms: result.cpu.as_millis(),
            memory_kib: result.memory_bytes >> 10,
            in_words: match result.verdict {
                Verdict::Ac => String::new(),
                _ => result.against(&test.answer_text()),
            },
        }
    }
}

impl Failure {
    fn new((test, result): (&Test, &TestResult)) -> Failure {
        Failure {
            test: test.name.clone(),
            verdict: result.verdict,
            expected: test.answer_text(),
            found: result.found.clone(),
            detail: result.detail.clone(),
            in_words: result.against(&test.answer_text()),
        }
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let test = one_line(&self.test);
        write!(out, "{} on test {test}: {}", self.verdict, self.in_words)
    }
}

impl fmt::Display for Scorecard {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        if !self.tests.is_empty() {
            writeln!(out, "{}\n", self.tests_table())?;
        }
        writeln!(out, "{}\n", self.subtasks_table())?;
        writeln!(out, "score: {}/{}", self.score, self.possible)?;
        let untested = self.subtasks.iter().filter(|row| row.verdict.is_none());
        if let Some(words) = untested_in_words(&untested.map(|row| row.id).collect::<Vec<_>>()) {
            writeln!(out, "{words}")?;
        }
        if let Some(message) = &self.compile_error {
            writeln!(out, "the compiler says:\n{message}")?;
        }
        if let Some(failure) = &self.first_failure {
            writeln!(out, "first failure: {failure}")?;
        }
        Ok(())
    }
}
