//! Results on stdout; progress and notices on stderr. Colour is dropped for pipes and `NO_COLOR`.

use anstyle::{AnsiColor, Style};
use anyhow::{Context, Result};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use std::collections::BTreeSet;
use std::fmt::Display;
use std::io::{ErrorKind, Write};
use std::sync::Mutex;

pub const GOOD: Style = AnsiColor::Green.on_default();
pub const BAD: Style = AnsiColor::Red.on_default().bold();
pub const PLAIN: Style = Style::new();

/// Prints a result and a newline. A reader that has left, such as `head`, is no error.
pub fn print(text: impl Display) -> Result<()> {
    match writeln!(anstream::stdout().lock(), "{text}") {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        other => other.context("cannot write to stdout"),
    }
}

pub fn print_json(value: &impl serde::Serialize) -> Result<()> {
    print(serde_json::to_string_pretty(value)?)
}

pub fn say(text: impl Display) {
    // With stderr gone there is nowhere left to complain.
    let _ = writeln!(anstream::stderr().lock(), "{text}");
}

/// Says each distinct text once.
pub fn notice(text: impl Display) {
    static SAID: Mutex<BTreeSet<String>> = Mutex::new(BTreeSet::new());
    if SAID.lock().expect("no panics under this lock").insert(text.to_string()) {
        say(format_args!("note: {text}"));
    }
}

/// Shown only on a terminal.
pub fn progress(stage: &'static str, steps: usize) -> ProgressBar {
    let style = ProgressStyle::with_template("{msg:>10} [{bar:30}] {pos}/{len}").expect("a valid template");
    ProgressBar::new(steps as u64)
        .with_style(style.progress_chars("=> "))
        .with_message(stage)
        .with_finish(ProgressFinish::AndClear)
}

pub fn count(number: usize, noun: &str) -> String {
    let plural = if noun.ends_with('x') { "es" } else { "s" };
    format!("{number} {noun}{}", if number == 1 { "" } else { plural })
}

pub fn join<T: Display>(items: impl IntoIterator<Item = T>, between: &str) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(between)
}

/// Text in aligned columns.
pub struct Table(Vec<Vec<(String, Style)>>);

impl Table {
    pub fn new<T: Display>(headings: impl IntoIterator<Item = T>) -> Table {
        let mut table = Table(vec![Vec::new()]);
        for heading in headings {
            table.styled(heading, PLAIN.bold());
        }
        table
    }

    pub fn row(&mut self, first: impl Display) -> &mut Table {
        self.0.push(Vec::new());
        self.cell(first)
    }

    pub fn cell(&mut self, text: impl Display) -> &mut Table {
        self.styled(text, PLAIN)
    }

    pub fn styled(&mut self, text: impl Display, style: Style) -> &mut Table {
        self.0.last_mut().expect("the headings are a row").push((super::text::printable(&text.to_string()), style));
        self
    }
}

impl Display for Table {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        let width =
            |column: usize| self.0.iter().filter_map(|row| row.get(column)).map(|cell| cell.0.chars().count()).max();
        let widths: Vec<usize> = (0..).map_while(width).collect();
        let line = |row: &Vec<(String, Style)>| {
            let padded = row.iter().zip(&widths).map(|((text, style), width)| {
                format!("{style}{text}{style:#}{}", " ".repeat(width - text.chars().count()))
            });
            join(padded, "  ").trim_end().to_string()
        };
        out.write_str(&join(self.0.iter().map(line), "\n"))
    }
}
