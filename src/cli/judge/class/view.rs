//! A class's scores as text.

use super::{Class, Row};
use crate::cli::judge::scorecard::{Scorecard, untested_in_words};
use crate::package::verdict::Verdict;
use crate::support::table::Table;
use crate::support::text::{count, one_line, some_of};
use std::fmt;

/// JSON and CSV have all of a remark.
const REMARK_CHARACTERS: usize = 100;

impl fmt::Display for Class {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        writeln!(out, "{}\n", self.table())?;
        for row in &self.submissions {
            let tests = row.card().into_iter().flat_map(|card| &card.tests);
            let failed = tests.filter(|test| test.verdict != Verdict::Ac);
            let failed = failed.map(|test| format!("{} {}", test.test, test.verdict));
            let failed: Vec<String> = failed.collect();
            if !failed.is_empty() {
                let line = format!("{} fails {}", row.name, some_of(&failed, 10));
                writeln!(out, "{}", one_line(&line))?;
            }
        }
        for file in &self.skipped {
            writeln!(out, "{}", one_line(&file.to_string()))?;
        }
        if let Some(words) = untested_in_words(&self.untested) {
            writeln!(out, "{words}")?;
        }
        writeln!(out, "{}", self.summary())
    }
}

impl Class {
    fn table(&self) -> Table {
        let subtasks = self.subtasks.iter().map(u32::to_string);
        let mut table = Table::new(["name".into(), "score".into()].into_iter().chain(subtasks));
        for row in &self.submissions {
            table.row(&row.name);
            table.cell(row.card().map_or("-".into(), |card| card.score.to_string()));
            for (index, id) in self.subtasks.iter().enumerate() {
                let card = row.card().filter(|_| !self.untested.contains(id));
                match card.and_then(|card| card.subtasks[index].verdict) {
                    Some(verdict) => table.styled(verdict, verdict.style()),
                    None => table.cell("-"),
                };
            }
            let remarks = row.remarks();
            match remarks.char_indices().nth(REMARK_CHARACTERS) {
                Some((end, _)) if row.card().is_some() => {
                    table.cell(format_args!("{}...", &remarks[..end]))
                }
                _ => table.cell(remarks),
            };
        }
        table
    }

    fn summary(&self) -> String {
        let cards: Vec<&Scorecard> = self.submissions.iter().filter_map(Row::card).collect();
        let mut summary = format!("{} scored", count(cards.len(), "submission"));
        if !cards.is_empty() {
            let total: u32 = cards.iter().map(|card| card.score).sum();
            let mean = f64::from(total) / cards.len() as f64;
            let full = cards.iter().filter(|card| card.is_full()).count();
            summary += &format!(": {full} with all {} points, mean {mean:.1}", self.possible);
        }
        match self.submissions.len() - cards.len() {
            0 => summary,
            others => format!("{summary}; {others} not judged"),
        }
    }
}
