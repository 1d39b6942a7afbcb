//! The status of one (mutant, subtask) pair.

use dots_and_boxes::game::{Position, Rules};
use dots_and_boxes::mutants::{Mutant, Output};
use serde::{Deserialize, Serialize};

/// What is known of one (mutant, subtask) pair.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Status {
    /// The mutant fails on this many tests of the subtask.
    Caught(usize),
    /// The mutant passes every test of the subtask, but fails on the board `witness`.
    Survives {
        witness: String,
        expected: i32,
        found: Output,
    },
    /// The mutant is right on every board of the subtask.
    Uncatchable,
    /// No board was found on which the mutant fails, but not every board was tried.
    NoWitness,
}

impl Status {
    pub(super) fn survives(witness: &Position, found: Output) -> Status {
        Status::Survives {
            witness: witness.board.to_string(),
            expected: witness.answer,
            found,
        }
    }

    pub(super) fn is_undecided(&self) -> bool {
        matches!(self, Status::NoWitness)
    }

    pub(super) fn is_caught(&self) -> bool {
        matches!(self, Status::Caught(_))
    }

    pub(super) fn is_catchable(&self) -> bool {
        matches!(self, Status::Caught(_) | Status::Survives { .. })
    }
}

/// Gives the witness to the mutant's undecided pairs in all the subtasks that contain it. `row`
/// has the mutant's status in each subtask.
pub(super) fn record_witness(
    mutant: &Mutant,
    witness: &Position,
    rules: &Rules,
    row: &mut [Status],
) {
    for (status, inside) in row.iter_mut().zip(rules.membership(witness)) {
        if inside && status.is_undecided() {
            *status = Status::survives(witness, mutant.run(witness));
        }
    }
}
