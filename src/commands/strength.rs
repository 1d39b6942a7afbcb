//! `dab strength`: which mutants a set of tests catches.

use super::common::context::Context;
use super::common::current_tests::current_tests;
use super::common::output::Output;
use super::common::{positions, rating, rules, submitted};
use crate::boards::strength::{Status, Strength, Tally};
use crate::pipeline::answer::answer;
use crate::pipeline::finding::Finding;
use crate::pipeline::inputs;
use crate::pipeline::programs::Programs;
use crate::pipeline::table::Table;
use crate::pipeline::text::count;
use crate::pipeline::workspace::Workspace;
use anyhow::{Error, Result, ensure};
use dots_and_boxes::game::Position;
use serde::Serialize;
use std::collections::HashSet;
use std::fmt;
use std::path::{Path, PathBuf};

const MOST_BOARDS: usize = 2000;

#[derive(clap::Args)]
pub struct Args {
    /// A zip or a folder of inputs [default: the package's own tests]
    #[arg(value_name = "ZIP or DIR")]
    tests: Option<PathBuf>,
    /// Also list the pairs that cannot be caught, and those with no witness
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
    subtasks: Vec<SubtaskRating>,
    survivors: Vec<Survivor>,
    #[serde(skip_serializing_if = "Option::is_none")]
    uncatchable_pairs: Option<Vec<Pair>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    no_witness_pairs: Option<Vec<Pair>>,
    #[serde(skip)]
    strength: Strength,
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

#[derive(Serialize)]
struct Survivor {
    #[serde(flatten)]
    pair: Pair,
    witness: String,
    expected: i32,
    found: Option<i32>,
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
    let strength = rating::rate(&workspace, &rules, &tests)?;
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
        survivors: survivors(&strength),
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
    let programs = Programs::compile(workspace, manifest.jury())?;
    let (mut boards, mut seen) = (Vec::new(), HashSet::new());
    inputs::for_each(path, manifest.limits.input_bytes(), &mut |file| {
        match submitted::valid_input(workspace, &programs, &file) {
            Ok((input, _)) if seen.insert(input.digest()) => {
                let answer = answer(workspace, &programs, &input)?;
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

fn survivors(strength: &Strength) -> Vec<Survivor> {
    let survivor = |(name, subtask, status): (&str, usize, &Status)| {
        let Status::Survives {
            witness,
            expected,
            found,
        } = status.clone()
        else {
            return None;
        };
        Some(Survivor {
            pair: Pair {
                mutant: name.into(),
                subtask,
            },
            witness,
            expected,
            found,
        })
    };
    strength.pairs().filter_map(survivor).collect()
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

impl fmt::Display for Rating {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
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
        if !self.survivors.is_empty() || self.uncatchable_pairs.is_some() {
            writeln!(out)?;
        }
        let mut table = Table::new(rating::HEADINGS);
        for row in rating::rows(&self.strength) {
            row[1..].iter().fold(table.row(&row[0]), Table::cell);
        }
        write!(
            out,
            "{table}\n\n{}: {}",
            count(self.tests, "test"),
            rating::headline(&self.strength)
        )
    }
}
