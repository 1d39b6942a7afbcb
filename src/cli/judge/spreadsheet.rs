//! Writes scores as CSV, in a form that Excel opens correctly.

use crate::scoring::{ClassScores, Scorecard, is_collection};
use crate::support::files;
use crate::support::text::one_line;
use crate::toolchain::Languages;
use anyhow::{Result, ensure};
use csv::{QuoteStyle, Terminator, WriterBuilder};
use std::path::Path;

/// Without this mark, Excel reads the file in the system's code page.
const BYTE_ORDER_MARK: &str = "\u{feff}";
/// A formula starts with one of these. Excel in East Asia also accepts the full-width forms.
const FORMULA_STARTS: [char; 8] = ['=', '+', '-', '@', '＝', '＋', '－', '＠'];
/// Excel shows a longer number as `2.02301E+11`.
const LONGEST_PLAIN_NUMBER: usize = 11;

/// One line of the file. What was not judged has empty cells, which no average takes for 0.
struct Line<'a> {
    name: &'a str,
    card: Option<&'a Scorecard>,
    note: String,
    /// The student's name and number, if the submission came from Moodle.
    moodle: Option<[&'a str; 2]>,
}

/// Refuses to replace a source or a zip, as the slip `dab judge --csv a.cpp b.cpp` would do.
pub fn check_target(path: &Path, languages: &Languages) -> Result<()> {
    let is_work = path.exists() && (is_collection(path) || languages.for_file(path).is_some());
    let name = path.display();
    ensure!(
        !is_work,
        "--csv would replace {name}; name a file such as scores.csv"
    );
    Ok(())
}

pub fn write_program(path: &Path, name: &str, card: &Scorecard) -> Result<()> {
    let subtasks: Vec<u32> = card.subtasks.iter().map(|subtask| subtask.id).collect();
    let line = Line {
        name,
        card: Some(card),
        note: card.cause(),
        moodle: None,
    };
    write(path, &subtasks, &[line])
}

pub fn write_class(path: &Path, class: &ClassScores) -> Result<()> {
    let students = class.submissions.iter().map(|row| Line {
        name: &row.name,
        card: row.card(),
        note: row.remarks(),
        moodle: row.moodle.as_ref().map(|student| {
            let id = student.id.as_deref().unwrap_or_default();
            [student.name.as_str(), id]
        }),
    });
    let skipped = class.skipped.iter().map(|file| Line {
        name: &file.name,
        card: None,
        note: format!("skipped: {}", file.reason),
        moodle: None,
    });
    write(
        path,
        &class.subtasks,
        &Vec::from_iter(students.chain(skipped)),
    )
}

fn write(path: &Path, subtasks: &[u32], lines: &[Line]) -> Result<()> {
    let all_tests = lines.iter().filter_map(|line| Some(&line.card?.tests[..]));
    let tests = all_tests
        .max_by_key(|tests| tests.len())
        .unwrap_or_default();
    let is_moodle = lines.iter().any(|line| line.moodle.is_some());

    let mut headings = vec!["name".to_string(), "score".into()];
    headings.extend(subtasks.iter().map(|id| format!("subtask {id}")));
    let note_column = headings.len();
    headings.push("note".into());
    headings.extend(tests.iter().map(|test| format!("test {}", test.test)));
    let student_column = headings.len();
    if is_moodle {
        headings.extend(["student".into(), "id".into()]);
    }

    let mut writer = WriterBuilder::new()
        .terminator(Terminator::CRLF)
        .quote_style(QuoteStyle::NonNumeric)
        .from_writer(Vec::from(BYTE_ORDER_MARK));
    writer.write_record(&headings)?;
    for line in lines {
        let mut cells = vec![as_text(line.name)];
        cells.extend(line.card.into_iter().flat_map(points));
        cells.resize(note_column, String::new());
        cells.push(as_text(&line.note));
        let tests = line.card.into_iter().flat_map(|card| &card.tests);
        cells.extend(tests.map(|test| test.verdict.to_string()));
        cells.resize(student_column, String::new());
        cells.extend(line.moodle.into_iter().flatten().map(as_text));
        cells.resize(headings.len(), String::new());
        writer.write_record(cells)?;
    }
    files::write(path, &writer.into_inner()?)
}

/// Returns the score, and then the points of each subtask.
fn points(card: &Scorecard) -> Vec<String> {
    let mut cells = vec![card.score.to_string()];
    for subtask in &card.subtasks {
        let points = subtask.verdict.map(|_| subtask.points.to_string());
        cells.push(points.unwrap_or_default());
    }
    cells
}

/// Puts an apostrophe before text that a spreadsheet would compute, or would change as a number.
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
