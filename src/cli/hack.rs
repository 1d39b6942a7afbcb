//! `dab hack`: what one submitted input does to the solutions.

use super::shared::context::Context;
use super::shared::output::Output;
use super::shared::submitted;
use crate::package::manifest::{FILE, Manifest, edit};
use crate::package::verdict::Verdict;
use crate::pipeline::compile::Programs;
use crate::pipeline::suite;
use crate::pipeline::workspace::Workspace;
use crate::support::blob::Blob;
use crate::support::digest::Digest;
use crate::support::files;
use crate::support::table::Table;
use crate::support::text::{count, join, printable};
use crate::toolchain::Program;
use anyhow::{Result, ensure};
use rayon::prelude::*;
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
pub struct Hack {
    answer: String,
    subtasks: Vec<u32>,
    solutions: Vec<Attempt>,
    defeats: Vec<String>,
    /// The new file of the package.
    added: Option<String>,
    /// A test that it would repeat, which would fail the next build.
    #[serde(skip)]
    same_as: Option<String>,
    #[serde(skip)]
    programs_were_named: bool,
}

#[derive(Serialize)]
struct Attempt {
    name: String,
    verdict: Verdict,
    found: String,
    detail: String,
    #[serde(skip)]
    should_pass: bool,
}

struct Target<'a> {
    name: String,
    program: &'a Program,
    /// Whether its failure on this input would be news.
    should_pass: bool,
}

pub fn run(args: Args, context: &Context) -> Result<Hack> {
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
    let (input, facts) = submitted::valid_input(&workspace.validator(&programs), &file)?;
    let subtasks = manifest.subtasks_of(&facts);
    let answer = workspace.jury(&programs).reference.answer(&input)?;

    let compile = |path: &PathBuf| submitted::program(workspace.compiler(), path);
    let named: Vec<Program> = args.programs.iter().map(compile).collect::<Result<_>>()?;
    let targets = if named.is_empty() {
        own_solutions(manifest, &programs, &subtasks)
    } else {
        named_programs(&args.programs, &named)
    };
    let judge = workspace.jury(&programs).judge;
    let attempt = |target: Target| {
        let result = judge.one(target.program, &input, &answer)?;
        Ok(Attempt {
            name: target.name,
            verdict: result.verdict,
            found: result.found,
            detail: result.detail,
            should_pass: target.should_pass,
        })
    };
    let attempts = targets.into_par_iter().with_max_len(1).map(attempt);
    let solutions: Vec<Attempt> = attempts.collect::<Result<_>>()?;

    let defeated = solutions.iter().filter(|attempt| attempt.is_defeated());
    let mut hack = Hack {
        answer: answer.excerpt(60),
        subtasks,
        defeats: defeated.map(|attempt| attempt.name.clone()).collect(),
        solutions,
        added: None,
        same_as: None,
        programs_were_named: !named.is_empty(),
    };
    if args.add {
        ensure!(
            !hack.subtasks.is_empty(),
            "the input belongs to no subtask, so it cannot be a test"
        );
        let defeats = count(hack.defeats.len(), "solution");
        let default = format!("submitted hack; defeats {defeats}");
        let why = args.why.unwrap_or(default);
        ensure!(!why.trim().is_empty(), "--why must not be empty");
        let file = format!("tests/cases/hack-{}.in", &input.digest().to_string()[..12]);
        hack.same_as = same_test(context, &workspace, &programs, &input)?;
        if hack.same_as.is_none() {
            match add(&workspace, &file, &input, &why)? {
                true => hack.added = Some(file),
                false => hack.same_as = Some(file),
            }
        }
    }
    Ok(hack)
}

fn own_solutions<'a>(
    manifest: &Manifest,
    programs: &'a Programs,
    subtasks: &[u32],
) -> Vec<Target<'a>> {
    let mut targets = Vec::new();
    for solution in &manifest.solutions {
        let Some(program) = programs.get(&solution.source) else {
            continue;
        };
        let passes = |&id: &u32| solution.expect.get_ref()[id as usize - 1].is_accepted();
        targets.push(Target {
            name: solution.name(),
            program,
            should_pass: subtasks.iter().any(passes),
        });
    }
    targets
}

fn named_programs<'a>(paths: &[PathBuf], programs: &'a [Program]) -> Vec<Target<'a>> {
    let target = |(path, program): (&PathBuf, _)| Target {
        name: path.display().to_string(),
        program,
        should_pass: true,
    };
    paths.iter().zip(programs).map(target).collect()
}

/// The name of a test with this input, under the manifest's seed or the one in use.
fn same_test(
    context: &Context,
    workspace: &Workspace,
    programs: &Programs,
    input: &Blob,
) -> Result<Option<String>> {
    let package = &workspace.package;
    let mut seeds = vec![context.seed(package)?, package.manifest.seed];
    seeds.dedup();
    for seed in seeds {
        let tests = suite::prepare(workspace, programs, seed)?;
        if let Some(test) = tests.into_iter().find(|test| test.input == *input) {
            return Ok(Some(test.name));
        }
    }
    Ok(None)
}

/// False when another `dab hack` has added the same input since the package was opened.
fn add(workspace: &Workspace, file: &str, input: &Blob, why: &str) -> Result<bool> {
    let root = &workspace.package.root;
    let path = root.join(file);
    let _one_editor_at_a_time = files::lock(root)?;
    ensure!(
        !path.exists() || Digest::of_file(&path)? == input.digest(),
        "{file} exists and holds something else; rename it"
    );
    let manifest = Manifest::parse(&files::read(&root.join(FILE), files::MAX_TEXT)?)?;
    let mut listed = manifest.tests.iter().flat_map(|entry| &entry.file);
    if listed.any(|listed| listed.get_ref() == file) {
        return Ok(false);
    }
    files::replace(&path, |file| Ok(input.copy_to(file)?))?;
    edit::add_fixed_test(root, why, file)?;
    Ok(true)
}

impl Attempt {
    fn is_defeated(&self) -> bool {
        self.verdict != Verdict::Ac
    }
}

impl Hack {
    /// The programs that fail though they should not.
    fn surprises(&self) -> Vec<&str> {
        let is_surprise = |attempt: &&Attempt| attempt.should_pass && attempt.is_defeated();
        let surprises = self.solutions.iter().filter(is_surprise);
        surprises.map(|attempt| &*attempt.name).collect()
    }
}

impl Output for Hack {
    fn is_good(&self) -> bool {
        self.surprises().is_empty()
    }
}

impl fmt::Display for Hack {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let mut table = Table::new(["solution", "verdict", "found"]);
        for attempt in &self.solutions {
            let (verdict, found, detail) = (attempt.verdict, &attempt.found, &attempt.detail);
            table.row(&attempt.name).styled(verdict, verdict.style());
            table.cell(format!("{found} {detail}").trim());
        }
        writeln!(out, "valid; subtasks: {}", join(&self.subtasks, ", "))?;
        writeln!(out, "answer: {}\n\n{table}\n", self.answer)?;
        match &self.defeats[..] {
            [] => writeln!(out, "defeats: none")?,
            names => writeln!(out, "defeats: {}", printable(&names.join(", ")))?,
        }
        if !self.programs_were_named && !self.is_good() {
            let names = printable(&self.surprises().join(", "));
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
