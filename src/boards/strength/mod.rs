//! The mutation score of a set of tests: of the (mutant, subtask) pairs that some board can catch, how
//! many these tests do catch.

pub mod plan;
mod pools;
mod search;

use dots_and_boxes::game::mutants::{self, Output};
use dots_and_boxes::game::{Position, Rules};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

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

#[derive(Serialize, Deserialize)]
pub struct Strength {
    /// Each mutant's name, with its status in each subtask.
    pub mutants: Vec<(String, Vec<Status>)>,
    /// For each subtask, how witnesses were sought.
    pub methods: Vec<String>,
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
    pub fn rate(rules: &Rules, tests: &[Position], known: &[Position]) -> Strength {
        let mutants = mutants::all();
        let membership: Vec<Vec<bool>> = tests
            .iter()
            .map(|test| rules.membership(test).collect())
            .collect();
        let catches = |mutant: &mutants::Mutant| {
            let failed: Vec<&Vec<bool>> = tests
                .iter()
                .zip(&membership)
                .filter(|(test, _)| mutant.fails_on(test))
                .map(|(_, of)| of)
                .collect();
            let times = |subtask: usize| failed.iter().filter(|of| of[subtask]).count();
            (0..rules.subtasks.len())
                .map(times)
                .map(|times| {
                    if times > 0 {
                        Status::Caught(times)
                    } else {
                        Status::NoWitness
                    }
                })
                .collect()
        };
        let mut statuses: Vec<Vec<Status>> = mutants.par_iter().map(catches).collect();
        let methods = search::decide(rules, known, &mut statuses);
        Strength {
            mutants: mutants
                .iter()
                .map(|mutant| mutant.name.clone())
                .zip(statuses)
                .collect(),
            methods,
        }
    }

    /// Of one subtask, by its index, or of all.
    pub fn tally(&self, subtask: Option<usize>) -> Tally {
        let mut tally = Tally::default();
        for (_, _, status) in self
            .pairs()
            .filter(|&(_, id, _)| subtask.is_none_or(|index| index + 1 == id))
        {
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

#[cfg(test)]
mod tests;
