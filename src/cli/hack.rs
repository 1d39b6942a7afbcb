//! `dab hack`: shows which programs one submitted input defeats.

use super::shared::context::Context;
use super::shared::output::Output;
use super::shared::submitted;
use crate::package::manifest::FILE;
use crate::package::verdict::Verdict;
use crate::scoring::{compile_program, valid_input};
use crate::stress::hack::{self, Addition, Target, TargetResult};
use crate::support::table::Table;
use crate::support::text::{count, join, printable};
use crate::toolchain::Program;
use anyhow::{Result, ensure};
use serde::Serialize;
use std::fmt;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Args {
    /// The input: a file, a test's name such as 037, or `-` for stdin
    file: PathBuf,
    /// Sources or executables to try [default: the package's solutions]
    #[arg(value_name = "PROGRAM")]
    programs: Vec<PathBuf>,
    /// Keep the input as a fixed test of the package
    #[arg(long)]
    add: bool,
    /// With --add, why the test exists
    #[arg(long, requires = "add", value_name = "TEXT")]
    why: Option<String>,
}

#[derive(Serialize)]
pub struct HackReport {
    answer: String,
    subtasks: Vec<u32>,
    solutions: Vec<SolutionRow>,
    defeats: Vec<String>,
    /// The file that `--add` has added to the package.
    added: Option<String>,
    /// The test that has the same input, so that `--add` has added nothing.
    #[serde(skip)]
    same_as: Option<String>,
    /// The defeated programs that are supposed to pass such an input.
    #[serde(skip)]
    surprises: Vec<String>,
    #[serde(skip)]
    programs_were_named: bool,
}

#[derive(Serialize)]
struct SolutionRow {
    name: String,
    verdict: Verdict,
    found: String,
    detail: String,
}

pub fn run(args: Args, context: &Context) -> Result<HackReport> {
    ensure!(
        !args.add || context.package_folder().is_some(),
        "--add needs a package folder: run it in one, or give --package; `dab init DIR` writes one"
    );
    let workspace = context.temporary_workspace()?;
    let manifest = &workspace.package.manifest;
    let file = submitted::input(context, manifest, &args.file)?;
    let programs = if args.add || args.programs.is_empty() {
        workspace.compiler().programs(manifest.programs())?
    } else {
        workspace.compiler().programs(manifest.jury())?
    };
    let jury = workspace.jury(&programs);
    let (input, facts) = valid_input(&jury.validator, &file)?;
    let subtasks = manifest.subtasks_of(&facts);
    let answer = jury.reference.answer(&input)?;

    let compile = |path: &PathBuf| compile_program(workspace.compiler(), path);
    let named: Vec<Program> = args.programs.iter().map(compile).collect::<Result<_>>()?;
    let targets = if named.is_empty() {
        hack::own_solutions(manifest, &programs, &subtasks)
    } else {
        named_targets(&args.programs, &named)
    };
    let results = hack::try_targets(&jury.judge, targets, &input, &answer)?;
    let defeated = || results.iter().filter(|target| target.is_defeated());
    let surprises = defeated().filter(|target| target.should_pass);
    let mut report = HackReport {
        answer: answer.excerpt(60),
        subtasks,
        defeats: defeated().map(|target| target.name.clone()).collect(),
        surprises: surprises.map(|target| target.name.clone()).collect(),
        solutions: results.into_iter().map(SolutionRow::new).collect(),
        added: None,
        same_as: None,
        programs_were_named: !named.is_empty(),
    };

    if args.add {
        ensure!(
            !report.subtasks.is_empty(),
            "the input belongs to no subtask, so it cannot be a test"
        );
        let defeats = count(report.defeats.len(), "solution");
        let default = format!("submitted hack; defeats {defeats}");
        let why = args.why.unwrap_or(default);
        ensure!(!why.trim().is_empty(), "--why must not be empty");
        let seed = context.seed(&workspace.package)?;
        match hack::add_test(&workspace, &programs, seed, &input, &why)? {
            Addition::Added(file) => report.added = Some(file),
            Addition::SameAs(test) => report.same_as = Some(test),
        }
    }
    Ok(report)
}

fn named_targets<'a>(paths: &[PathBuf], programs: &'a [Program]) -> Vec<Target<'a>> {
    let target = |(path, program): (&PathBuf, _)| Target {
        name: path.display().to_string(),
        program,
        should_pass: true,
    };
    paths.iter().zip(programs).map(target).collect()
}

impl SolutionRow {
    fn new(TargetResult { name, result, .. }: TargetResult) -> SolutionRow {
        SolutionRow {
            name,
            verdict: result.verdict,
            found: result.found,
            detail: result.detail,
        }
    }
}

impl Output for HackReport {
    fn is_good(&self) -> bool {
        self.surprises.is_empty()
    }
}

impl fmt::Display for HackReport {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let mut table = Table::new(["solution", "verdict", "found"]);
        for row in &self.solutions {
            let (verdict, found, detail) = (row.verdict, &row.found, &row.detail);
            table.row(&row.name).styled(verdict, verdict.style());
            table.cell(format!("{found} {detail}").trim());
        }
        writeln!(out, "valid; subtasks: {}", join(&self.subtasks, ", "))?;
        writeln!(out, "answer: {}\n\n{table}\n", self.answer)?;
        match &self.defeats[..] {
            [] => writeln!(out, "defeats: none")?,
            names => writeln!(out, "defeats: {}", printable(&names.join(", ")))?,
        }
        if !self.programs_were_named && !self.is_good() {
            let names = printable(&self.surprises.join(", "));
            writeln!(out, "declared to pass such an input: {names}")?;
        }
        if let Some(file) = &self.added {
            writeln!(out, "added {file} to {FILE}")?;
        }
        if let Some(test) = &self.same_as {
            writeln!(out, "not added: test {test} is the same already")?;
        }
        Ok(())
    }
}
