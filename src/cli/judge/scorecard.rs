//! Shows one program's scorecard as text.

use crate::scoring::Scorecard;
use crate::support::table::Table;
use crate::support::text::join;
use std::fmt;

pub fn write(out: &mut fmt::Formatter, card: &Scorecard) -> fmt::Result {
    if !card.tests.is_empty() {
        writeln!(out, "{}\n", tests_table(card))?;
    }
    writeln!(out, "{}\n", subtasks_table(card))?;
    writeln!(out, "score: {}/{}", card.score, card.possible)?;
    let untested = card.subtasks.iter().filter(|row| row.verdict.is_none());
    write_untested(out, &Vec::from_iter(untested.map(|row| row.id)))?;
    if let Some(message) = &card.compile_error {
        writeln!(out, "the compiler says:\n{message}")?;
    }
    if let Some(failure) = &card.first_failure {
        writeln!(out, "first failure: {failure}")?;
    }
    Ok(())
}

/// Names the subtasks that have no test, if there are any.
pub fn write_untested(out: &mut fmt::Formatter, ids: &[u32]) -> fmt::Result {
    let noun = match ids.len() {
        0 => return Ok(()),
        1 => "subtask",
        _ => "subtasks",
    };
    let ids = join(ids, ", ");
    writeln!(
        out,
        "there is no test for {noun} {ids}, whose points are not given"
    )
}

pub fn in_mib(kib: u64) -> String {
    format!("{:.1} MiB", kib as f64 / 1024.0)
}

fn subtasks_table(card: &Scorecard) -> Table {
    let headings = [
        "subtask",
        "verdict",
        "points",
        "time",
        "memory",
        "failed test",
    ];
    let mut table = Table::new(headings);
    for row in &card.subtasks {
        let Some(verdict) = row.verdict else {
            table.row(row.id).cell("no test");
            continue;
        };
        table.row(row.id).styled(verdict, verdict.style());
        table.cell(format_args!("{}/{}", row.points, row.full_points));
        table.cell(format_args!("{} ms", row.time_ms));
        table.cell(in_mib(row.memory_kib));
        table.cell(row.failed_test.as_deref().unwrap_or_default());
    }
    table
}

fn tests_table(card: &Scorecard) -> Table {
    let mut table = Table::new(["test", "verdict", "subtasks", "time", "memory"]);
    for row in &card.tests {
        table.row(&row.test);
        table.styled(row.verdict, row.verdict.style());
        table.cell(join(&row.subtasks, ", "));
        table.cell(format_args!("{} ms", row.time_ms));
        table.cell(in_mib(row.memory_kib));
        table.cell(&row.description);
    }
    table
}
