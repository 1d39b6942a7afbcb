//! `dab strength`: which mutants a set of tests catches.

use super::shared::context::Context;
use super::shared::current_tests::current_tests;
use super::shared::output::Output;
use super::shared::rating::{self, Survivor};
use super::shared::submitted;
use crate::boards::{positions, rules};
use crate::pipeline::workspace::Workspace;
use crate::scoring::inputs;
use crate::strength::coverage::Coverage;
use crate::strength::{Behaviours, Depth, Status, Strength, Tally};
use crate::support::finding::Finding;
use crate::support::table::Table;
use crate::support::text::count;
use anyhow::{Error, Result, ensure};
use dots_and_boxes::game::Position;
use serde::Serialize;
use std::collections::HashSet;
use std::fmt;
use std::path::{Path, PathBuf};

const MOST_BOARDS: usize = 2000;
/// So many are named without `--verbose`, which keeps the result on one screen.
const SURVIVORS_SHOWN: usize = 3;

#[derive(clap::Args)]
pub struct Args {
    /// A zip or a folder of inputs [default: the package's own tests]
    #[arg(value_name = "ZIP or DIR")]
    tests: Option<PathBuf>,
    /// List every survivor with a witness, and every part that is not covered
    #[arg(short, long)]
    verbose: bool,
    /// As --verbose, and also list the pairs that cannot be caught and those with no witness
    #[arg(long)]
    all: bool,
}

#[derive(Serialize)]
pub struct Rating {
    #[serde(flatten)]
    tally: Tally,
    percent: f64,
    tests: usize,
    mutants: usize,
    behaviours: Behaviours,
    subtasks: Vec<SubtaskRating>,
    coverage: Vec<Coverage>,
    survivors: Vec<Survivor>,
    #[serde(skip_serializing_if = "Option::is_none")]
    uncatchable_pairs: Option<Vec<Pair>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    no_witness_pairs: Option<Vec<Pair>>,
    #[serde(skip)]
    strength: Strength,
    #[serde(skip)]
    verbose: bool,
    #[serde(skip)]
    invalid: Vec<Error>,
}

#[derive(Serialize)]
struct SubtaskRating {
    id: usize,
    #[serde(flatten)]
    tally: Tally,
    searched: String,
}

#[derive(Serialize)]
struct Pair {
    mutant: String,
    subtask: usize,
}

pub fn run(args: Args, context: &Context) -> Result<Rating> {
    let workspace = match args.tests {
        Some(_) => context.temporary_workspace()?,
        None => context.workspace()?,
    };
    let rules = rules::required(&workspace.package.manifest)?;
    let mut invalid = Vec::new();
    let tests = match &args.tests {
        Some(path) => read_boards(&workspace, path, &mut invalid)?,
        None => rating::positions_of(&current_tests(&workspace, context)?.tests)?,
    };
    let strength = rating::rate_to(Depth::Full, &workspace, &rules, &tests)?;
    let subtask = |(index, method): (usize, &String)| SubtaskRating {
        id: index + 1,
        tally: strength.tally(Some(index)),
        searched: method.clone(),
    };
    Ok(Rating {
        tally: strength.tally(None),
        percent: strength.tally(None).percent(),
        tests: tests.len(),
        mutants: strength.mutants.len(),
        subtasks: strength.methods.iter().enumerate().map(subtask).collect(),
        behaviours: strength.behaviours.clone(),
        coverage: strength.coverage.clone(),
        verbose: args.verbose || args.all,
        survivors: Survivor::all(&strength),
        uncatchable_pairs: args
            .all
            .then(|| pairs_with(&strength, &Status::Uncatchable)),
        no_witness_pairs: args.all.then(|| pairs_with(&strength, &Status::NoWitness)),
        strength,
        invalid,
    })
}

/// The distinct boards that the package's validator accepts.
fn read_boards(
    workspace: &Workspace,
    path: &Path,
    invalid: &mut Vec<Error>,
) -> Result<Vec<Position>> {
    let manifest = &workspace.package.manifest;
    let programs = workspace.compiler().programs(manifest.jury())?;
    let (mut boards, mut seen) = (Vec::new(), HashSet::new());
    inputs::for_each(path, manifest.limits.input_bytes(), &mut |file| {
        match submitted::valid_input(&workspace.validator(&programs), &file) {
            Ok((input, _)) if seen.insert(input.digest()) => {
                let answer = workspace.jury(&programs).reference.answer(&input)?;
                boards.push(positions::of(&file.name, &input, &answer)?);
            }
            Ok(_) => {}
            Err(error) if error.is::<Finding>() => {
                invalid.push(error.context("one input does not count"))
            }
            Err(error) => return Err(error),
        }
        ensure!(
            boards.len() <= MOST_BOARDS,
            "{} holds more than the limit of {MOST_BOARDS} boards",
            path.display()
        );
        Ok(())
    })?;
    Ok(boards)
}

fn pairs_with(strength: &Strength, wanted: &Status) -> Vec<Pair> {
    let pairs = strength.pairs().filter(|&(.., status)| status == wanted);
    pairs
        .map(|(name, subtask, _)| Pair {
            mutant: name.into(),
            subtask,
        })
        .collect()
}

impl Output for Rating {
    fn is_good(&self) -> bool {
        self.survivors.is_empty()
    }

    fn errors(&self) -> &[Error] {
        &self.invalid
    }
}

impl Rating {
    fn details(&self, out: &mut fmt::Formatter) -> fmt::Result {
        for (pair, witness) in rating::survivors(&self.strength) {
            writeln!(out, "survives in {pair}\n    witness: {witness}")?;
        }
        let uncounted = [
            ("cannot be caught", &self.uncatchable_pairs),
            ("no witness found", &self.no_witness_pairs),
        ];
        for (words, pairs) in uncounted {
            for Pair { mutant, subtask } in pairs.iter().flatten() {
                writeln!(out, "{words} in subtask {subtask}: {mutant}")?;
            }
        }
        for gap in rating::uncovered(&self.strength) {
            writeln!(out, "not covered in {gap}")?;
        }
        writeln!(out)
    }

    fn first_survivors(&self, out: &mut fmt::Formatter) -> fmt::Result {
        for (pair, _) in rating::survivors(&self.strength).take(SURVIVORS_SHOWN) {
            writeln!(out, "survives in {pair}")?;
        }
        let (covered, parts) = rating::covered_parts(&self.strength);
        if !self.survivors.is_empty() || covered < parts {
            let survivors = count(self.survivors.len(), "survivor");
            writeln!(
                out,
                "{survivors}; --verbose gives each with a witness, and the parts not covered\n"
            )?;
        }
        Ok(())
    }
}

/// With only as many columns as there are headings.
fn table(headings: &[&str], rows: impl Iterator<Item = Vec<String>>) -> Table {
    let mut table = Table::new(headings);
    for row in rows {
        row[1..headings.len()]
            .iter()
            .fold(table.row(&row[0]), Table::cell);
    }
    table
}

impl fmt::Display for Rating {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let strength = &self.strength;
        // The last column, on how witnesses were sought, is too wide for a screen.
        let columns = rating::HEADINGS.len() - usize::from(!self.verbose);
        match self.verbose {
            true => self.details(out)?,
            false => self.first_survivors(out)?,
        }
        let pairs = table(&rating::HEADINGS[..columns], rating::rows(strength));
        let sizes = table(&rating::COVERAGE_HEADINGS, rating::coverage_rows(strength));
        writeln!(out, "{pairs}\n\n{sizes}\n")?;
        writeln!(out, "coverage: {}", rating::coverage(strength))?;
        writeln!(out, "mutants: {}", rating::behaviours(strength))?;
        let tests = count(self.tests, "test");
        write!(out, "{tests}: {}", rating::headline(strength))
    }
}
