//! The mutation score of a set of tests: of the (mutant, subtask) pairs that some board can catch,
//! how many these tests do catch.

pub mod coverage;
pub mod pools;
pub mod search;

use self::coverage::Coverage;
use dots_and_boxes::game::{Position, Rules};
use dots_and_boxes::mutants::{self, Mutant, Output};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use std::collections::HashSet;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Status {
    /// By this many tests of the subtask.
    Caught(usize),
    /// No test catches it, though this board would.
    Survives {
        witness: String,
        expected: i32,
        found: Output,
    },
    /// Right on every board of the subtask.
    Uncatchable,
    NoWitness,
}

/// How far to search a subtask of two components, whose profiles are many but can all be tried.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Depth {
    /// The small, the lopsided and the even ones. That is a tenth of them, and proves nothing.
    Quick,
    Full,
}

impl Status {
    fn is_open(&self) -> bool {
        matches!(self, Status::NoWitness)
    }

    fn is_catchable(&self) -> bool {
        matches!(self, Status::Caught(_) | Status::Survives { .. })
    }
}

/// The figures with mutants counted once if they fail on the same boards, of the tests and the
/// plan.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Behaviours {
    pub distinct: usize,
    pub caught: usize,
    pub catchable: usize,
}

#[derive(Serialize, Deserialize)]
pub struct Strength {
    /// Each mutant's name, with its status in each subtask.
    pub mutants: Vec<(String, Vec<Status>)>,
    /// For each subtask, how witnesses were sought.
    pub methods: Vec<String>,
    pub behaviours: Behaviours,
    pub coverage: Vec<Coverage>,
}

#[derive(Default, Serialize)]
pub struct Tally {
    pub caught: usize,
    pub caught_twice: usize,
    pub catchable: usize,
    pub uncatchable: usize,
    pub no_witness: usize,
}

impl Tally {
    /// Rounded down, so that 100 means all.
    pub fn percent(&self) -> f64 {
        (1000 * self.caught)
            .checked_div(self.catchable)
            .map_or(100.0, |per_mille| per_mille as f64 / 10.0)
    }
}

impl Strength {
    /// `known` are further boards to try as witnesses.
    pub fn rate(rules: &Rules, tests: &[Position], known: &[Position], depth: Depth) -> Strength {
        let is_other = |it: &&Position| tests.iter().all(|test| test.board != it.board);
        let boards: Vec<&Position> = tests.iter().chain(known.iter().filter(is_other)).collect();
        let failures = |mutant: &Mutant| boards.iter().map(|it| mutant.fails_on(it)).collect();
        let failures: Vec<Vec<bool>> = mutants::all().par_iter().map(failures).collect();

        let subtasks: Vec<Vec<u32>> = tests.iter().map(|test| rules.subtasks_of(test)).collect();
        let statuses = |failed: &Vec<bool>| {
            let mut times = vec![0; rules.subtasks.len()];
            for (ids, _) in subtasks.iter().zip(failed).filter(|(_, failed)| **failed) {
                ids.iter().for_each(|&id| times[id as usize - 1] += 1);
            }
            let status = |times| match times {
                0 => Status::NoWitness,
                _ => Status::Caught(times),
            };
            times.into_iter().map(status).collect()
        };
        let mut statuses: Vec<Vec<Status>> = failures.iter().map(statuses).collect();
        let methods = search::decide(rules, known, depth, &mut statuses);
        let names = mutants::all().iter().map(|mutant| mutant.name.clone());
        Strength {
            behaviours: Behaviours::of(&failures, &statuses),
            coverage: coverage::measure(rules, tests),
            mutants: names.zip(statuses).collect(),
            methods,
        }
    }

    /// Of one subtask, by its index, or of all.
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

    /// Each pair as the mutant's name, the subtask's id and the status.
    pub fn pairs(&self) -> impl Iterator<Item = (&str, usize, &Status)> {
        self.mutants.iter().flat_map(|(name, statuses)| {
            statuses
                .iter()
                .zip(1..)
                .map(move |(status, id)| (name.as_str(), id, status))
        })
    }
}

impl Behaviours {
    fn of(failures: &[Vec<bool>], statuses: &[Vec<Status>]) -> Behaviours {
        let (mut behaviours, mut seen) = (Behaviours::default(), HashSet::new());
        for (failed, row) in failures.iter().zip(statuses) {
            let catchable: Vec<bool> = row.iter().map(Status::is_catchable).collect();
            if seen.insert((failed, catchable)) {
                let count = |is: fn(&Status) -> bool| row.iter().filter(|it| is(it)).count();
                behaviours.distinct += 1;
                behaviours.caught += count(|status| matches!(status, Status::Caught(_)));
                behaviours.catchable += count(Status::is_catchable);
            }
        }
        behaviours
    }
}

#[cfg(test)]
mod tests;
