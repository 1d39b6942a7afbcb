//! `dab build`: the tests, every solution judged on them, the archive and the report.

use super::common::built::{self, Built};
use super::common::context::Context;
use super::common::output::Output;
use super::common::rating;
use crate::boards::strength::Tally;
use crate::pipeline::build::{Bound, SolutionResult, by_condition, subtask_headings};
use crate::pipeline::console::{BAD, GOOD, PLAIN};
use crate::pipeline::table::Table;
use crate::pipeline::text::{count, join};
use crate::pipeline::verdict::Verdict;
use crate::pipeline::{archive, pins, report};
use anyhow::{Error, Result, ensure};
use serde::Serialize;
use std::fmt;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Args {
    /// Gives other boards from the same plan [default: the seed in subtasks.toml]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Record the tests' hashes in tests/hashes.txt instead of checking them
    #[arg(long, conflicts_with = "seed")]
    pin: bool,
}

#[derive(Serialize)]
pub struct BuildSummary {
    seed: String,
    tests: usize,
    solutions: Vec<SolutionRow>,
    bounds: Vec<Bound>,
    strength: Option<Tally>,
    judging_seconds: f64,
    #[serde(skip)]
    strength_headline: Option<String>,
    #[serde(skip)]
    subtask_sizes: Vec<usize>,
    #[serde(skip)]
    written: Vec<PathBuf>,
    #[serde(skip)]
    faults: Vec<Error>,
}

#[derive(Serialize)]
struct SolutionRow {
    name: String,
    score: u32,
    declared: u32,
    /// Results that were not in the cache.
    runs: usize,
    subtasks: Vec<Cell>,
}

#[derive(Serialize)]
struct Cell {
    id: u32,
    verdict: Verdict,
    declared: Verdict,
    time_ms: u128,
}

pub fn run(args: Args, context: &Context) -> Result<BuildSummary> {
    ensure!(
        !args.pin || context.package_folder().is_some(),
        "--pin needs a package folder; the built-in package cannot change"
    );
    let (workspace, out) = (context.workspace()?, &context.out);
    let manifest = &workspace.package.manifest;
    let seed = args.seed.unwrap_or(manifest.seed);
    let Built { build, strength } = built::build(&workspace, out, seed, !args.pin)?;
    let passed = build.faults.is_empty();
    if args.pin && passed {
        pins::write(&workspace.package, &build)?;
    }
    let written = passed
        .then_some(archive::FILE)
        .into_iter()
        .chain([report::FILE]);
    let sizes = manifest
        .subtasks
        .iter()
        .map(|subtask| build.tests_of(subtask.id()).count());
    Ok(BuildSummary {
        seed: seed.to_string(),
        tests: build.tests.len(),
        solutions: build
            .solutions(manifest)
            .iter()
            .map(SolutionRow::of)
            .collect(),
        bounds: build.bounds.clone(),
        strength: strength.as_ref().map(|strength| strength.tally(None)),
        judging_seconds: build.judging.as_secs_f64(),
        strength_headline: strength.as_ref().map(rating::headline),
        subtask_sizes: sizes.collect(),
        written: written.map(|file| out.join(file)).collect(),
        faults: built::findings(&build),
    })
}

impl SolutionRow {
    fn of(result: &SolutionResult) -> SolutionRow {
        let cells = result.cells().map(|(subtask, declared)| Cell {
            id: subtask.id,
            verdict: subtask.verdict,
            declared,
            time_ms: subtask.cpu.as_millis(),
        });
        SolutionRow {
            name: result.solution.name(),
            score: result.score,
            declared: result.declared,
            runs: result.runs,
            subtasks: cells.collect(),
        }
    }
}

impl Output for BuildSummary {
    fn errors(&self) -> &[Error] {
        &self.faults
    }
}

impl fmt::Display for BuildSummary {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        if !self.bounds.is_empty() {
            writeln!(out, "{}\n", self.bounds_table())?;
        }
        let (tests, sizes) = (count(self.tests, "test"), join(&self.subtask_sizes, ", "));
        writeln!(
            out,
            "{tests} from seed {}; the subtasks have {sizes}",
            self.seed
        )?;
        if let Some(headline) = &self.strength_headline {
            writeln!(out, "strength: {headline}")?;
        }
        let rerun = self.solutions.iter().filter(|solution| solution.runs > 0);
        let rerun: Vec<&str> = rerun.map(|solution| &*solution.name).collect();
        if rerun.is_empty() {
            writeln!(out, "judged again: none, all cached")?;
        } else if rerun.len() < self.solutions.len() {
            writeln!(out, "judged again: {}", rerun.join(", "))?;
        }
        let written = join(self.written.iter().map(|path| path.display()), " and ");
        write!(out, "wrote {written}\n\n{}", self.solutions_table())
    }
}

impl BuildSummary {
    fn bounds_table(&self) -> Table {
        let subtasks = self.subtask_sizes.len();
        let first = ["bound reached, by test".into()].into_iter();
        let mut table = Table::new(first.chain(subtask_headings(subtasks)));
        for (condition, cells) in by_condition(&self.bounds, subtasks) {
            table.row(condition);
            for cell in cells {
                match cell.map(|bound| &bound.test) {
                    None => table.cell("."),
                    Some(Some(test)) => table.styled(test, GOOD),
                    Some(None) => table.styled("NOT REACHED", BAD),
                };
            }
        }
        table
    }

    fn solutions_table(&self) -> Table {
        let mut headings = vec!["solution".to_string()];
        headings.extend(subtask_headings(self.subtask_sizes.len()));
        headings.extend(["score", "declared", "slowest AC"].map(String::from));
        let mut table = Table::new(headings);
        for solution in &self.solutions {
            table.row(&solution.name);
            for &Cell {
                verdict, declared, ..
            } in &solution.subtasks
            {
                match verdict {
                    _ if verdict != declared => {
                        table.styled(format_args!("{verdict}, not {declared}"), BAD)
                    }
                    Verdict::Ac => table.styled(verdict, GOOD),
                    _ => table.cell(verdict),
                };
            }
            let style = if solution.score == solution.declared {
                PLAIN
            } else {
                BAD
            };
            table.styled(solution.score, style).cell(solution.declared);
            let passed = solution
                .subtasks
                .iter()
                .filter(|cell| cell.verdict == Verdict::Ac);
            let slowest = passed.map(|cell| cell.time_ms).max();
            table.cell(slowest.map_or("-".into(), |ms| format!("{ms} ms")));
        }
        table
    }
}
