//! Writes an audit as text. It fits on one screen, unless `--all` is given.

use super::Audit;
use crate::cli::shared::output::Output;
use crate::cli::shared::rating::{self, FigureTable};
use crate::scoring::{Defect, DefectKind};
use crate::strength::Strength;
use crate::support::console::{BAD, GOOD};
use crate::support::table::Table;
use crate::support::text::{count, join, one_line, some_of};
use std::fmt;

const KINDS: [DefectKind; 4] = [
    DefectKind::InvalidInput,
    DefectKind::WrongAnswer,
    DefectKind::MissingAnswer,
    DefectKind::Duplicate,
];
/// The kinds of finding that occur share this many lines.
const FINDING_LINES: usize = 10;
const EXTREMES_SHOWN: usize = 2;
const NAMES_WIDTH: usize = 60;
const ALL_RIGHT: &str = "every input is valid and every answer right";

impl fmt::Display for Audit {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        writeln!(out, "{}", one_line(&self.heading()))?;
        for note in &self.notes {
            writeln!(out, "{}", one_line(note))?;
        }
        if self.list_all {
            writeln!(out, "\n{}", self.tests_table())?;
        }
        writeln!(out, "\n{}\n", self.subtasks_table())?;
        let by_kind = self.findings_by_kind();
        let most = match self.list_all {
            true => usize::MAX,
            false => FINDING_LINES / by_kind.len().max(1),
        };
        for findings in &by_kind {
            for finding in findings.iter().take(most) {
                writeln!(out, "{}", one_line(&finding.to_string()))?;
            }
            if findings.len() > most {
                writeln!(
                    out,
                    "  and {} more; --all lists them",
                    findings.len() - most
                )?;
            }
        }
        if let Some(strength) = &self.strength {
            self.write_strength(&strength.full, out)?;
        }
        let (word, style) = if self.is_good() {
            ("passed", GOOD)
        } else {
            ("failed", BAD)
        };
        let total = |alike: &Vec<&Defect>| count(alike.len(), alike[0].kind.noun());
        let totals = by_kind.iter().map(total);
        let all_right = self.is_good().then(|| ALL_RIGHT.into());
        let summary = join(all_right.into_iter().chain(totals), ", ");
        write!(out, "{style}{word}{style:#}: {summary}")
    }
}

impl Audit {
    fn write_strength(&self, strength: &Strength, out: &mut fmt::Formatter) -> fmt::Result {
        match FigureTable::of_cost(strength).filter(|_| self.list_all) {
            Some(cost) => writeln!(out, "{}\n", cost.text())?,
            None => rating::cost_lines(strength).try_for_each(|line| writeln!(out, "{line}"))?,
        }
        let most = if self.list_all {
            usize::MAX
        } else {
            EXTREMES_SHOWN
        };
        writeln!(
            out,
            "extremes: {}",
            rating::extremes_summary(strength, most)
        )?;
        writeln!(out, "strength: {}", rating::headline(strength))
    }

    fn heading(&self) -> String {
        let mut heading = count(self.tests.len(), "test");
        if let Some(format) = self.format {
            heading += &format!(" in a package for {format}");
        }
        let mut tests = self.tests.iter();
        let example = tests.find_map(|test| Some((&test.file, test.answer_file.as_ref()?)));
        if let Some((input, answer)) = example {
            heading += &format!(", such as {input} with {answer}");
        }
        if self.copies > 0 {
            heading += &format!("; {} for other groups", count(self.copies, "repeat"));
        }
        heading
    }

    fn findings_by_kind(&self) -> Vec<Vec<&Defect>> {
        let of_kind = |kind| -> Vec<&Defect> {
            let findings = self.findings.iter();
            findings.filter(|finding| finding.kind == kind).collect()
        };
        let all = KINDS.into_iter().map(of_kind);
        all.filter(|findings| !findings.is_empty()).collect()
    }

    fn tests_table(&self) -> Table {
        let mut table = Table::new(["test", "subtasks", "form"]);
        for test in &self.tests {
            table.row(&test.path);
            match (test.valid, &test.subtasks[..]) {
                (false, _) => table.styled("invalid", BAD),
                (true, []) => table.cell("none"),
                (true, subtasks) => table.cell(join(subtasks, ", ")),
            };
            table.cell(test.forms.join(", "));
        }
        table
    }

    fn subtasks_table(&self) -> Table {
        let mut table = Table::new(["subtask", "points", "tests", "inputs"]);
        for subtask in &self.subtasks {
            table.row(subtask.id);
            table.cell(subtask.points).cell(subtask.tests);
            let widths = subtask.paths.iter().map(|path| path.chars().count() + 2);
            match widths.max() {
                Some(width) => table.cell(some_of(&subtask.paths, (NAMES_WIDTH / width).max(1))),
                None => table.styled("no test", BAD),
            };
        }
        table
    }
}
