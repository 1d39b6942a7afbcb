//! Shows the run on one test as text: the input, the output, the answer and stderr.

use super::scorecard::in_mib;
use crate::scoring::TestRun;
use crate::support::console::PLAIN;
use crate::support::text::{join, one_line, printable};
use std::fmt;

/// The text shows this many lines of each part. JSON has all that was kept.
const SHOWN_LINES: usize = 50;

pub fn write(out: &mut fmt::Formatter, run: &TestRun) -> fmt::Result {
    let parts = [
        ("input", run.input.first_lines(SHOWN_LINES)),
        ("output", run.output.first_lines(SHOWN_LINES)),
        ("answer", run.answer.first_lines(SHOWN_LINES)),
        ("stderr", run.stderr.all_lines()),
    ];
    let bold = PLAIN.bold();
    for (heading, text) in parts {
        match text.strip_suffix('\n').unwrap_or(&text) {
            "" => writeln!(out, "{bold}{heading}:{bold:#} nothing\n")?,
            text => writeln!(out, "{bold}{heading}:{bold:#}\n{}\n", printable(text))?,
        }
    }
    let (verdict, style, test) = (run.verdict, run.verdict.style(), one_line(&run.test));
    let (subtasks, memory) = (join(&run.subtasks, ", "), in_mib(run.memory_kib));
    write!(
        out,
        "{style}{verdict}{style:#} on test {test} (subtasks: {subtasks}), "
    )?;
    let reason = run.hint.as_ref().unwrap_or(&run.detail);
    writeln!(out, "in {} ms and {memory}\n{reason}", run.time_ms)
}
