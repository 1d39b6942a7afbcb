//! The status of every (mutant, subtask) pair under a set of tests, and the totals.

use super::coverage::{self, Coverage};
use super::search::{self, Depth};
use super::status::Status;
use super::targets::{self, Figures};
use super::{catches, small_boards};
use crate::package::Package;
use crate::support::cache::Cache;
use crate::support::console;
use anyhow::Result;
use dots_and_boxes::game::{Conditions, Position, Rules};
use dots_and_boxes::mutants::{self, Output};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use std::collections::HashSet;

/// A mutant's name, and its status in each subtask.
type Row = (String, Vec<Status>);

/// The rating of a set of tests.
#[derive(Serialize, Deserialize)]
pub struct Strength {
    /// There is one row for each of `mutants::all()`, in that order.
    pub mutants: Vec<Row>,
    /// These rows are for the mutants that the targets stand for.
    target_mutants: Vec<Row>,
    /// This says for each subtask how witnesses were sought.
    pub methods: Vec<String>,
    pub behaviours: Behaviours,
    pub coverage: Vec<Coverage>,
    pub figures: Figures,
}

/// The number of pairs with each status.
#[derive(Default, Serialize)]
pub struct Tally {
    pub caught: usize,
    pub caught_twice: usize,
    pub catchable: usize,
    pub uncatchable: usize,
    pub no_witness: usize,
}

/// A pair that no test catches, with a board that would catch it.
#[derive(Serialize)]
pub struct Survivor {
    pub mutant: String,
    pub subtask: usize,
    pub witness: String,
    pub expected: i32,
    pub found: Output,
}

/// The totals when fixed mutants that fail on the same boards count as one.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Behaviours {
    pub distinct: usize,
    pub caught: usize,
    pub catchable: usize,
}

impl Strength {
    /// Rates the tests. The boards of `known` are tried as witnesses too, except for those that are
    /// tests, since a test cannot be the witness of a pair that no test catches.
    pub fn rate(rules: &Rules, tests: &[Position], known: &[Position], depth: Depth) -> Strength {
        let is_no_test = |known: &&Position| tests.iter().all(|test| test.board != known.board);
        let known: Vec<&Position> = known.iter().filter(is_no_test).collect();
        let boards: Vec<&Position> = tests.iter().chain(known.iter().copied()).collect();
        let failures = catches::failures(&boards);
        let mut statuses = caught_by(rules, tests, &failures);
        let methods = search::decide(rules, &known, depth, &mut statuses);
        let names = mutants::all().iter().map(|mutant| mutant.name.clone());
        let (target_mutants, figures) = rate_targets(rules, tests);
        Strength {
            behaviours: Behaviours::of(&failures, &statuses),
            coverage: coverage::measure(rules, tests),
            mutants: names.zip(statuses).collect(),
            target_mutants,
            methods,
            figures,
        }
    }

    /// Works like `rate`, but through the cache. `planned` makes the boards of the package's test
    /// plan, which serve as witnesses. It is called only if the rating is not cached.
    pub fn cached(
        cache: &Cache,
        package: &Package,
        rules: &Rules,
        tests: &[Position],
        depth: Depth,
        planned: impl FnOnce() -> Vec<Position>,
    ) -> Result<Strength> {
        let manifest = &package.manifest;
        let plan = manifest.tests.iter();
        let plan: Vec<_> = plan.map(|entry| (entry.words(), entry.count())).collect();
        let boards: Vec<String> = tests.iter().map(|test| test.board.to_string()).collect();
        let settings = format!("{rules:?} {depth:?}");
        cache.memo(&("strength", settings, manifest.seed, plan, boards), || {
            let _bar = console::progress("strength", 1).with_position(0);
            Ok(Strength::rate(rules, tests, &planned(), depth))
        })
    }

    pub fn mutant_count(&self) -> usize {
        self.mutants.len() + self.target_mutants.len()
    }

    /// Lists each pair as the mutant's name, the subtask's id and the status.
    pub fn pairs(&self) -> impl Iterator<Item = (&str, usize, &Status)> {
        let rows = self.mutants.iter().chain(&self.target_mutants);
        rows.flat_map(|(name, statuses)| {
            let with_ids = statuses.iter().zip(1..);
            with_ids.map(move |(status, id)| (name.as_str(), id, status))
        })
    }

    /// Counts the pairs of the subtask with this index, or of all subtasks.
    pub fn tally(&self, subtask: Option<usize>) -> Tally {
        let mut tally = Tally::default();
        let is_wanted = |id| subtask.is_none_or(|index| index + 1 == id);
        for (_, _, status) in self.pairs().filter(|&(_, id, _)| is_wanted(id)) {
            match *status {
                Status::Caught(times) => {
                    tally.caught += 1;
                    tally.caught_twice += usize::from(times > 1);
                    tally.catchable += 1;
                }
                Status::Survives { .. } => tally.catchable += 1,
                Status::Uncatchable => tally.uncatchable += 1,
                Status::NoWitness => tally.no_witness += 1,
            }
        }
        tally
    }

    pub fn survivors(&self) -> Vec<Survivor> {
        let survivor = |(name, subtask, status): (&str, usize, &Status)| match status {
            Status::Survives {
                witness,
                expected,
                found,
            } => Some(Survivor {
                mutant: name.into(),
                subtask,
                witness: witness.clone(),
                expected: *expected,
                found: *found,
            }),
            _ => None,
        };
        self.pairs().filter_map(survivor).collect()
    }
}

/// Marks the pairs that the tests catch, and leaves the others undecided. Each row of `failures`
/// begins with the tests.
fn caught_by(rules: &Rules, tests: &[Position], failures: &[Vec<bool>]) -> Vec<Vec<Status>> {
    let members = |conditions: &Conditions| -> Vec<usize> {
        (0..tests.len())
            .filter(|&index| conditions.contains(&tests[index]))
            .collect()
    };
    let subtasks: Vec<Vec<usize>> = rules.subtasks.iter().map(members).collect();
    let row = |failed: &Vec<bool>| {
        let status =
            |members: &Vec<usize>| match members.iter().filter(|&&test| failed[test]).count() {
                0 => Status::NoWitness,
                times => Status::Caught(times),
            };
        subtasks.iter().map(status).collect()
    };
    failures.iter().map(row).collect()
}

fn rate_targets(rules: &Rules, tests: &[Position]) -> (Vec<Row>, Figures) {
    let without_target = |conditions| match small_boards::are_all_boards_of(conditions) {
        true => Status::Uncatchable,
        false => Status::NoWitness,
    };
    let blank_row: Vec<Status> = rules.subtasks.iter().map(without_target).collect();
    let targets: Vec<_> = rules.subtasks.par_iter().map(targets::required).collect();
    let (mut rows, mut figures) = (Vec::<Row>::new(), Figures::default());
    for (subtask, conditions) in rules.subtasks.iter().enumerate() {
        let tests: Vec<&Position> = tests
            .iter()
            .filter(|test| conditions.contains(test))
            .collect();
        for target in &targets[subtask] {
            figures.add(subtask + 1, target, &tests);
            let name = target.mutant_name();
            let row = rows
                .iter()
                .position(|row| row.0 == name)
                .unwrap_or_else(|| {
                    rows.push((name, blank_row.clone()));
                    rows.len() - 1
                });
            rows[row].1[subtask] = match tests.iter().filter(|test| target.is_met_by(test)).count()
            {
                0 => Status::survives(&target.witness, None),
                times => Status::Caught(times),
            };
        }
    }
    (rows, figures)
}

impl Tally {
    /// Gives the share of the catchable pairs that are caught. It is rounded down, so that 100
    /// means all.
    pub fn percent(&self) -> f64 {
        (1000 * self.caught)
            .checked_div(self.catchable)
            .map_or(100.0, |per_mille| per_mille as f64 / 10.0)
    }
}

impl Behaviours {
    fn of(failures: &[Vec<bool>], statuses: &[Vec<Status>]) -> Behaviours {
        let (mut behaviours, mut seen) = (Behaviours::default(), HashSet::new());
        for (failed, row) in failures.iter().zip(statuses) {
            let catchable: Vec<bool> = row.iter().map(Status::is_catchable).collect();
            if seen.insert((failed, catchable)) {
                behaviours.distinct += 1;
                behaviours.caught += row.iter().filter(|status| status.is_caught()).count();
                behaviours.catchable += row.iter().filter(|status| status.is_catchable()).count();
            }
        }
        behaviours
    }
}

#[cfg(test)]
mod tests;
