//! Scores as CSV, in the form that Excel opens rightly.

use super::scorecard::Scorecard;
use crate::package::manifest::{Manifest, Subtask};
use crate::scoring::inputs::is_collection;
use crate::support::files;
use crate::support::text::one_line;
use crate::toolchain::Languages;
use anyhow::{Result, ensure};
use csv::{QuoteStyle, Terminator, WriterBuilder};
use std::path::Path;

/// Without it, Excel reads the file in the system's code page.
const BYTE_ORDER_MARK: &str = "\u{feff}";
/// Excel in East Asia also takes the full-width ones for the start of a formula.
const FORMULA_STARTS: [char; 8] = ['=', '+', '-', '@', '＝', '＋', '－', '＠'];
/// Excel shows a longer number as `2.02301E+11`.
const LONGEST_PLAIN_NUMBER: usize = 11;

pub struct Spreadsheet {
    subtasks: Vec<u32>,
    /// With `--each-test`, their names.
    tests: Vec<String>,
    rows: Vec<Vec<String>>,
}

/// `dab judge --csv a.cpp b.cpp` must not cost anyone their work.
pub fn check_target(path: &Path, languages: &Languages) -> Result<()> {
    let is_work = path.exists() && (is_collection(path) || languages.for_file(path).is_some());
    let name = path.display();
    ensure!(
        !is_work,
        "--csv would replace {name}; name a file such as scores.csv"
    );
    Ok(())
}

impl Spreadsheet {
    pub fn new(manifest: &Manifest) -> Spreadsheet {
        Spreadsheet {
            subtasks: manifest.subtasks.iter().map(Subtask::id).collect(),
            tests: Vec::new(),
            rows: Vec::new(),
        }
    }

    /// What was not judged has empty cells, which no average takes for 0.
    pub fn add(&mut self, name: &str, card: Option<&Scorecard>, note: &str) {
        let mut row = vec![as_text(name)];
        let Some(card) = card else {
            row.resize(self.subtasks.len() + 2, String::new());
            row.push(as_text(note));
            return self.rows.push(row);
        };
        row.push(card.score.to_string());
        for subtask in &card.subtasks {
            let points = subtask.verdict.map(|_| subtask.points.to_string());
            row.push(points.unwrap_or_default());
        }
        row.push(as_text(note));
        row.extend(card.tests.iter().map(|test| test.verdict.to_string()));
        if self.tests.is_empty() {
            self.tests = card.tests.iter().map(|row| row.test.clone()).collect();
        }
        self.rows.push(row);
    }

    pub fn write(self, path: &Path) -> Result<()> {
        let mut headings = vec!["name".to_string(), "score".into()];
        headings.extend(self.subtasks.iter().map(|id| format!("subtask {id}")));
        headings.push("note".into());
        headings.extend(self.tests.iter().map(|name| format!("test {name}")));

        let mut writer = WriterBuilder::new()
            .terminator(Terminator::CRLF)
            .quote_style(QuoteStyle::NonNumeric)
            .from_writer(Vec::from(BYTE_ORDER_MARK));
        writer.write_record(&headings)?;
        for mut row in self.rows {
            row.resize(headings.len(), String::new());
            writer.write_record(row)?;
        }
        files::write(path, &writer.into_inner()?)
    }
}

/// With an apostrophe before what a spreadsheet would compute, or change as a number.
fn as_text(text: &str) -> String {
    let text = one_line(text).replace('\t', " ");
    let is_digits = text.len() > 1 && text.bytes().all(|byte| byte.is_ascii_digit());
    let would_change = is_digits && (text.starts_with('0') || text.len() > LONGEST_PLAIN_NUMBER);
    // Where Excel splits at semicolons, what follows one starts a cell.
    let mut cells = text.split(';').map(String::from).collect::<Vec<_>>();
    for cell in &mut cells {
        if would_change || cell.trim_start().starts_with(FORMULA_STARTS) {
            cell.insert(0, '\'');
        }
    }
    cells.join(";")
}

#[cfg(test)]
mod tests {
    use super::as_text;

    #[test]
    fn text_stays_text() {
        for text in [
            "=1+1.py",
            "+1",
            "-2.c",
            "@SUM(A1)",
            " =1",
            "＝1",
            "007",
            "202301010101",
        ] {
            assert_eq!(as_text(text), format!("'{text}"));
        }
        for text in ["王小明.cpp", "a=b", "2023001", "0", ""] {
            assert_eq!(as_text(text), text);
        }
        assert_eq!(as_text("a;=1\r\n=2"), "a;'=1\\r\\n=2");
    }
}
