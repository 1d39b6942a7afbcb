//! Shows a class's scores as text.

use super::scorecard::write_untested;
use crate::package::verdict::Verdict;
use crate::scoring::ClassScores;
use crate::support::table::Table;
use crate::support::text::{one_line, some_of};
use std::fmt;

pub fn write(out: &mut fmt::Formatter, class: &ClassScores) -> fmt::Result {
    writeln!(out, "{}\n", table(class))?;
    for row in &class.submissions {
        let tests = row.card().into_iter().flat_map(|card| &card.tests);
        let failed = tests.filter(|test| test.verdict != Verdict::Ac);
        let failed = failed.map(|test| format!("{} {}", test.test, test.verdict));
        let failed: Vec<String> = failed.collect();
        if !failed.is_empty() {
            let line = format!("{} fails {}", row.label(), some_of(&failed, 10));
            writeln!(out, "{}", one_line(&line))?;
        }
    }
    for file in &class.skipped {
        writeln!(out, "{}", one_line(&file.to_string()))?;
    }
    write_untested(out, &class.untested)?;
    writeln!(out, "{}", class.summary())
}

fn table(class: &ClassScores) -> Table {
    let subtasks = class.subtasks.iter().map(u32::to_string);
    let mut table = Table::new(["name".into(), "score".into()].into_iter().chain(subtasks));
    for row in &class.submissions {
        table.row(row.label());
        table.cell(row.card().map_or("-".into(), |card| card.score.to_string()));
        for verdict in class.verdicts_of(row) {
            match verdict {
                Some(verdict) => table.styled(verdict, verdict.style()),
                None => table.cell("-"),
            };
        }
        table.cell(row.short_remarks());
    }
    table
}
