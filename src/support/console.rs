//! Prints results on stdout, and progress and notes on stderr. Colour is dropped for pipes and when
//! `NO_COLOR` is set.

use super::text::{one_line, printable, shorten_lines};
use anstyle::{AnsiColor, Style};
use anyhow::{Context, Result};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use std::collections::BTreeSet;
use std::fmt::Display;
use std::io::{ErrorKind, Write};
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};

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

/// Prints a line on stderr.
pub fn say(text: impl Display) {
    // With stderr gone there is nowhere left to complain.
    let _ = writeln!(anstream::stderr().lock(), "{text}");
}

/// Prints a note on stderr, unless this command has printed the same note already.
pub fn notice(text: impl Display) {
    static SAID: Mutex<BTreeSet<String>> = Mutex::new(BTreeSet::new());
    let text = printable(&shorten_lines(&text.to_string()));
    let mut said = SAID.lock().expect("no panics under this lock");
    if said.insert(text.clone()) {
        say(format_args!("note: {text}"));
    }
}

/// Starts a progress bar, which is shown only on a terminal.
pub fn progress(stage: &'static str, steps: usize) -> ProgressBar {
    let template = "{msg:>10} [{bar:30}] {pos}/{len}";
    let style = ProgressStyle::with_template(template).expect("a valid template");
    ProgressBar::new(steps as u64)
        .with_style(style.progress_chars("=> "))
        .with_message(stage)
        .with_finish(ProgressFinish::AndClear)
}

/// Shows the progress of long work. A terminal gets a bar, and a log gets one line for each step.
pub struct Steps {
    bar: ProgressBar,
    done: AtomicUsize,
    total: usize,
}

impl Steps {
    pub fn new(stage: &'static str, total: usize) -> Steps {
        let (bar, done) = (progress(stage, total), AtomicUsize::new(0));
        bar.tick();
        Steps { bar, done, total }
    }

    pub fn done(&self, what: impl Display) {
        let done = self.done.fetch_add(1, Ordering::Relaxed) + 1;
        self.bar.inc(1);
        if self.bar.is_hidden() {
            let what = one_line(&what.to_string());
            say(format_args!("[{done}/{}] {what}", self.total));
        }
    }
}
