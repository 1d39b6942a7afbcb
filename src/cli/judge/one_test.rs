//! `--test`: all that went into one run, and all that came out.

use super::Args;
use super::scorecard::in_mib;
use super::tests_in_use::{self, TestsInUse};
use crate::cli::shared::context::Context;
use crate::cli::shared::submitted;
use crate::package::test::Test;
use crate::package::verdict::Verdict;
use crate::pipeline::compile::Programs;
use crate::pipeline::workspace::Workspace;
use crate::scoring::inputs::{Layout, Pair};
use crate::scoring::test_names;
use crate::support::blob::Blob;
use crate::support::console::PLAIN;
use crate::support::text::{count, join, one_line, printable, some_of};
use anyhow::{Result, anyhow, bail};
use serde::{Serialize, Serializer};
use std::fmt;
use std::path::Path;

const SHOWN_BYTES: usize = 16 << 10;
/// On a terminal, where JSON has all that was kept.
const SHOWN_LINES: usize = 50;

#[derive(Serialize)]
pub struct OneTest {
    test: String,
    subtasks: Vec<u32>,
    verdict: Verdict,
    detail: String,
    time_ms: u128,
    memory_kib: u64,
    input: Shown,
    output: Shown,
    answer: Shown,
    stderr: Shown,
}

/// The start of a text, and a last line that says how much is left out.
struct Shown {
    start: String,
    more_bytes: u64,
}

pub fn run(
    args: &Args,
    name: &Path,
    workspace: &mut Workspace,
    context: &Context,
) -> Result<OneTest> {
    let (test, programs) = find(args, name, workspace, context)?;
    let program = submitted::program(workspace.compiler(), &args.program)?;
    workspace.unlock();
    let judge = workspace.jury(&programs).judge;
    let (result, outcome) = judge.with_outcome(&program, &test.input, &test.answer)?;
    Ok(OneTest {
        verdict: result.verdict,
        detail: result.detail,
        time_ms: result.cpu.as_millis(),
        memory_kib: result.memory_bytes >> 10,
        input: Shown::of(&test.input)?,
        output: Shown::of(&outcome.stdout)?,
        answer: Shown::of(&test.answer)?,
        // The runner has cut it already, and its end matters most.
        stderr: Shown {
            start: String::from_utf8_lossy(&outcome.stderr).into(),
            more_bytes: 0,
        },
        test: test.name,
        subtasks: test.subtasks,
    })
}

fn find(
    args: &Args,
    name: &Path,
    workspace: &Workspace,
    context: &Context,
) -> Result<(Test, Programs)> {
    if let Some(path) = &args.tests {
        let layout = only(Layout::of(path)?, &name.to_string_lossy())?;
        let mut in_use = tests_in_use::foreign(workspace, layout, path, args.skip_bad_tests)?;
        return Ok((in_use.tests.remove(0), in_use.programs));
    }
    if let Some(number) = test_names::number(name) {
        let TestsInUse {
            mut tests,
            programs,
        } = TestsInUse::of(args, workspace, context)?;
        let place = test_names::find(&tests, name, number)?;
        return Ok((tests.swap_remove(place), programs));
    }
    // A bad file is not the program's fault, so it must not give its exit code.
    of_file(name, workspace).map_err(|error| anyhow!("{error:#}"))
}

fn of_file(name: &Path, workspace: &Workspace) -> Result<(Test, Programs)> {
    let manifest = &workspace.package.manifest;
    let file = submitted::file(name, manifest.limits.input_bytes())?;
    let programs = workspace.compiler().programs(manifest.jury())?;
    let (input, facts) = submitted::valid_input(&workspace.validator(&programs), &file)?;
    let test = Test {
        name: file.name,
        answer: workspace.jury(&programs).reference.answer(&input)?,
        subtasks: manifest.subtasks_of(&facts),
        input,
        ..Test::default()
    };
    Ok((test, programs))
}

/// Narrows a set to the test whose input has this whole name, or else this file name or stem.
fn only(mut layout: Layout, name: &str) -> Result<Layout> {
    let inputs = |layout: &Layout| {
        let names: Vec<&String> = layout.pairs.iter().map(|pair| &pair.input.name).collect();
        some_of(&names, 4)
    };
    let all = inputs(&layout);
    let is_exact = |pair: &Pair| pair.input.name == name || pair.input.path == name;
    let is_close = |pair: &Pair| {
        let file = Path::new(pair.input.file_name());
        !pair.input.is_link && (file == name || file.file_stem().is_some_and(|stem| stem == name))
    };
    if layout.pairs.iter().any(is_exact) {
        layout.pairs.retain(is_exact);
    } else {
        layout.pairs.retain(is_close);
    }
    match layout.pairs.len() {
        0 => bail!("there is no test {name}; there are {all}"),
        1 => Ok(layout),
        _ => bail!("{name} may mean any of {}", inputs(&layout)),
    }
}

impl OneTest {
    pub fn passes(&self) -> bool {
        self.verdict == Verdict::Ac
    }
}

impl Shown {
    fn of(blob: &Blob) -> Result<Shown> {
        let start = blob.head(SHOWN_BYTES)?;
        Ok(Shown {
            more_bytes: blob.size() - start.len() as u64,
            start: String::from_utf8_lossy(&start).into(),
        })
    }

    fn first_lines(&self, most: usize) -> String {
        let start: String = self.start.split_inclusive('\n').take(most).collect();
        match self.start.len() - start.len() + self.more_bytes as usize {
            0 => start,
            more => format!(
                "{}\n... and {}\n",
                start.trim_end(),
                count(more, "more byte")
            ),
        }
    }
}

impl Serialize for Shown {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&self.first_lines(usize::MAX))
    }
}

impl fmt::Display for OneTest {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let parts = [
            ("input", self.input.first_lines(SHOWN_LINES)),
            ("output", self.output.first_lines(SHOWN_LINES)),
            ("answer", self.answer.first_lines(SHOWN_LINES)),
            ("stderr", self.stderr.first_lines(usize::MAX)),
        ];
        let bold = PLAIN.bold();
        for (heading, text) in parts {
            match text.strip_suffix('\n').unwrap_or(&text) {
                "" => writeln!(out, "{bold}{heading}:{bold:#} nothing\n")?,
                text => writeln!(out, "{bold}{heading}:{bold:#}\n{}\n", printable(text))?,
            }
        }
        let (verdict, style, test) = (self.verdict, self.verdict.style(), one_line(&self.test));
        let (subtasks, memory) = (join(&self.subtasks, ", "), in_mib(self.memory_kib));
        write!(
            out,
            "{style}{verdict}{style:#} on test {test} (subtasks: {subtasks}), "
        )?;
        writeln!(out, "in {} ms and {memory}\n{}", self.time_ms, self.detail)
    }
}
