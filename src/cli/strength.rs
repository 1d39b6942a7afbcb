//! `dab strength` shows which mutants a set of tests catches.

use super::shared::context::Context;
use super::shared::output::Output;
use super::shared::rating::{self, FigureTable};
use crate::boards::rules;
use crate::strength::coverage::Coverage;
use crate::strength::targets::Figures;
use crate::strength::{self, Behaviours, Depth, Status, Strength, Survivor, Tally};
use crate::support::text::count;
use anyhow::{Error, Result};
use serde::Serialize;
use std::fmt;
use std::path::PathBuf;

/// These limits keep the result on one screen, unless `--verbose` is given.
const SURVIVORS_SHOWN: usize = 2;
const EXTREMES_SHOWN: usize = 2;

#[derive(clap::Args)]
pub struct Args {
    /// A zip or a folder of inputs [default: the package's own tests]
    #[arg(value_name = "ZIP or DIR")]
    tests: Option<PathBuf>,
    /// List every survivor with a witness, every cost, and every part that is not covered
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
    #[serde(flatten)]
    figures: Figures,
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
    are_own_tests: bool,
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
    let manifest = &workspace.package.manifest;
    let rules = rules::required(manifest)?;
    let mut own_tests = Vec::new();
    let (tests, invalid) = match &args.tests {
        Some(path) => {
            let programs = workspace.compiler().programs(manifest.jury())?;
            strength::read_positions(&workspace.jury(&programs), path)?
        }
        None => {
            own_tests = context.current_tests(&workspace)?.tests;
            (strength::positions_of(&own_tests)?, Vec::new())
        }
    };
    let strength = rating::rate(&workspace, &rules, &tests, &own_tests, Depth::Full)?;
    let subtask = |(index, method): (usize, &String)| SubtaskRating {
        id: index + 1,
        tally: strength.tally(Some(index)),
        searched: method.clone(),
    };
    let listed = |status| args.all.then(|| pairs_with(&strength, &status));
    Ok(Rating {
        tally: strength.tally(None),
        percent: strength.tally(None).percent(),
        tests: tests.len(),
        mutants: strength.mutant_count(),
        subtasks: strength.methods.iter().enumerate().map(subtask).collect(),
        behaviours: strength.behaviours.clone(),
        coverage: strength.coverage.clone(),
        figures: strength.figures.clone(),
        survivors: strength.survivors(),
        uncatchable_pairs: listed(Status::Uncatchable),
        no_witness_pairs: listed(Status::NoWitness),
        verbose: args.verbose || args.all,
        are_own_tests: args.tests.is_none(),
        strength,
        invalid,
    })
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
    fn write_in_full(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let strength = &self.strength;
        for survivor in &self.survivors {
            writeln!(out, "survives in {}", rating::pair_in_words(survivor))?;
            writeln!(out, "    witness: {}", rating::witness_in_words(survivor))?;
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
        for gap in rating::coverage_gaps(strength) {
            writeln!(out, "not covered in {gap}")?;
        }
        writeln!(out, "\n{}\n", FigureTable::of_pairs(strength).text())?;
        writeln!(out, "{}\n", FigureTable::of_coverage(strength).text())?;
        if let Some(cost) = FigureTable::of_cost(strength) {
            writeln!(out, "{}\n", cost.text())?;
        }
        writeln!(
            out,
            "extremes: {}",
            rating::extremes_summary(strength, usize::MAX)
        )
    }

    fn write_in_short(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let strength = &self.strength;
        for survivor in self.survivors.iter().take(SURVIVORS_SHOWN) {
            writeln!(out, "survives in {}", rating::pair_in_words(survivor))?;
        }
        if !self.survivors.is_empty() || rating::coverage_gaps(strength).next().is_some() {
            let survivors = count(self.survivors.len(), "survivor");
            writeln!(
                out,
                "{survivors}; --verbose gives each with a witness, and the parts not covered\n"
            )?;
        }
        // The last column says how witnesses were sought, and is too wide for a screen.
        let pairs = FigureTable::of_pairs(strength).without_last_column();
        writeln!(out, "{}\n", pairs.text())?;
        writeln!(out, "{}\n", FigureTable::of_coverage(strength).text())?;
        for line in rating::cost_lines(strength) {
            writeln!(out, "{line}")?;
        }
        writeln!(
            out,
            "extremes: {}",
            rating::extremes_summary(strength, EXTREMES_SHOWN)
        )
    }
}

impl fmt::Display for Rating {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self.verbose {
            true => self.write_in_full(out)?,
            false => self.write_in_short(out)?,
        }
        let strength = &self.strength;
        writeln!(out, "coverage: {}", rating::coverage_summary(strength))?;
        writeln!(out, "mutants: {}", rating::behaviours_summary(strength))?;
        if self.are_own_tests && !self.is_good() {
            writeln!(
                out,
                "`dab plan --write` searches for tests that close these gaps"
            )?;
        }
        let tests = count(self.tests, "test");
        write!(out, "{tests}: {}", rating::headline(strength))
    }
}
