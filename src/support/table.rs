//! Text in columns that line up on a terminal, also with wide characters and colour.

use super::console::PLAIN;
use super::text::one_line;
use anstyle::Style;
use std::fmt::{self, Display};
use std::io::Write;
use tabwriter::TabWriter;

pub struct Table {
    rows: Vec<Vec<String>>,
}

impl Table {
    pub fn new<T: Display>(headings: impl IntoIterator<Item = T>) -> Table {
        let mut table = Table {
            rows: vec![Vec::new()],
        };
        for heading in headings {
            table.styled(heading, PLAIN.bold());
        }
        table
    }

    pub fn row(&mut self, first: impl Display) -> &mut Table {
        self.rows.push(Vec::new());
        self.cell(first)
    }

    pub fn cell(&mut self, text: impl Display) -> &mut Table {
        self.styled(text, PLAIN)
    }

    pub fn styled(&mut self, text: impl Display, style: Style) -> &mut Table {
        let text = one_line(&text.to_string()).replace('\t', " ");
        let row = self.rows.last_mut().expect("the headings are a row");
        row.push(format!("{style}{text}{style:#}"));
        self
    }
}

impl Display for Table {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let columns = self.rows.iter().map(Vec::len).max().unwrap_or(0);
        let mut writer = TabWriter::new(Vec::new()).ansi(true).minwidth(0).padding(2);
        for row in &self.rows {
            // Short rows are filled up, because the writer ends a column at a row that lacks it.
            let filling = "\t".repeat(columns - row.len());
            writeln!(writer, "{}{filling}", row.join("\t")).map_err(|_| fmt::Error)?;
        }
        let aligned = writer.into_inner().map_err(|_| fmt::Error)?;
        let aligned = String::from_utf8_lossy(&aligned);
        let lines: Vec<&str> = aligned.lines().map(str::trim_end).collect();
        out.write_str(&lines.join("\n"))
    }
}

#[cfg(test)]
mod tests {
    use super::Table;

    #[test]
    fn columns_line_up_with_chinese_text() {
        let mut table = Table::new(["name", "score"]);
        table.row("王小明").cell(40).row("bo").cell(100);
        let plain = anstream::adapter::strip_str(&table.to_string()).to_string();
        assert_eq!(plain, "name    score\n王小明  40\nbo      100");
    }
}
