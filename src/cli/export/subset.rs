//! `--max-tests`: which tests stay, and what that costs.

use crate::cli::shared::built::Built;
use crate::cli::shared::rating;
use crate::export::{Format, strongest_tests};
use crate::package::manifest::Manifest;
use crate::package::test::Test;
use crate::support::text::count;
use anyhow::Result;
use dots_and_boxes::mutants::{self, Mutant};
use rayon::prelude::*;
use serde::Serialize;
use std::fmt;

/// How many of the lost pairs the text names; the JSON has all.
const NAMED: usize = 5;

#[derive(Serialize)]
pub struct Subset {
    kept: Vec<String>,
    dropped: Vec<String>,
    /// The bounds under `reach` that no kept test reaches.
    bounds_lost: Vec<String>,
    /// `None` unless the tests are boards.
    strength: Option<Loss>,
}

/// In (mutant, subtask) pairs.
#[derive(Serialize)]
struct Loss {
    catchable: usize,
    caught_before: usize,
    caught: usize,
    lost: Vec<String>,
}

pub fn choose<'a>(
    format: Format,
    manifest: &Manifest,
    built: &'a Built,
    most: usize,
) -> Result<(Vec<&'a Test>, Subset)> {
    let all = &built.build.tests;
    let (names, catchers) = match built.strength {
        Some(_) => caught_pairs(manifest, all)?.into_iter().unzip(),
        None => (Vec::new(), Vec::new()),
    };
    let tests = strongest_tests(format, manifest, &built.build, most, &catchers)?;
    let kept: Vec<String> = tests.iter().map(|test| test.name.clone()).collect();
    let is_kept = |test: &Test| kept.binary_search(&test.name).is_ok();
    let strength = built.strength.as_ref().map(|strength| {
        let is_lost = |pair: &(&String, &Vec<usize>)| !pair.1.iter().any(|&at| is_kept(&all[at]));
        let lost = names.iter().zip(&catchers).filter(is_lost);
        let lost: Vec<String> = lost.map(|(name, _)| name.clone()).collect();
        Loss {
            catchable: strength.tally(None).catchable,
            caught_before: names.len(),
            caught: names.len() - lost.len(),
            lost,
        }
    });
    let dropped = all.iter().filter(|test| !is_kept(test));
    let subset = Subset {
        dropped: dropped.map(|test| test.name.clone()).collect(),
        bounds_lost: unreached(manifest, &tests),
        strength,
        kept,
    };
    Ok((tests, subset))
}

/// Each pair that some test catches: its name, and the indices of all that do.
fn caught_pairs(manifest: &Manifest, tests: &[Test]) -> Result<Vec<(String, Vec<usize>)>> {
    let positions = rating::positions_of(tests)?;
    let pairs = |mutant: &Mutant| {
        let failed = (0..tests.len()).filter(|&at| mutant.fails_on(&positions[at]));
        let failed: Vec<usize> = failed.collect();
        let mut pairs = Vec::new();
        for id in manifest.subtasks.iter().map(|subtask| subtask.id()) {
            let mut catchers = failed.clone();
            catchers.retain(|&at| tests[at].subtasks.contains(&id));
            if !catchers.is_empty() {
                pairs.push((format!("subtask {id}: {}", mutant.name), catchers));
            }
        }
        pairs
    };
    Ok(mutants::all().par_iter().flat_map_iter(pairs).collect())
}

fn unreached(manifest: &Manifest, tests: &[&Test]) -> Vec<String> {
    let mut lost = Vec::new();
    for subtask in &manifest.subtasks {
        let mut members = tests.to_vec();
        members.retain(|test| test.subtasks.contains(&subtask.id()));
        for bound in &subtask.reach {
            if !members.iter().any(|test| bound.holds(&test.facts)) {
                lost.push(format!("subtask {}: {bound}", subtask.id()));
            }
        }
    }
    lost
}

impl fmt::Display for Subset {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let all = count(self.kept.len() + self.dropped.len(), "test");
        let kept = self.kept.len();
        writeln!(
            out,
            "Kept {kept} of {all}. Every solution keeps its declared score."
        )?;
        if !self.bounds_lost.is_empty() {
            let bounds = count(self.bounds_lost.len(), "bound");
            writeln!(out, "No longer reached: {bounds}; --json names them.")?;
        }
        match &self.strength {
            Some(loss) => loss.fmt(out),
            None => writeln!(
                out,
                "The strength that was lost is not known for this problem."
            ),
        }
    }
}

impl fmt::Display for Loss {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        // Rounded down, so that 100 means all.
        let percent = |caught: usize| {
            let per_mille = (1000 * caught).checked_div(self.catchable);
            per_mille.map_or(100.0, |per_mille| per_mille as f64 / 10.0)
        };
        writeln!(
            out,
            "Strength: {}%, from {}%. Lost: {} of {} caught (mutant, subtask) pairs.",
            percent(self.caught),
            percent(self.caught_before),
            self.lost.len(),
            self.caught_before
        )?;
        for name in self.lost.iter().take(NAMED) {
            writeln!(out, "  {name}")?;
        }
        match self.lost.len().saturating_sub(NAMED) {
            0 => Ok(()),
            more => writeln!(out, "  and {more} more; --json names them"),
        }
    }
}
