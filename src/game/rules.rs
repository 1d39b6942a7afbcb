//! Which boards are allowed, and in which subtasks.

use super::{Conditions, Position};

#[derive(Clone, Debug)]
pub struct Rules {
    pub limits: Conditions,
    /// The first is subtask 1. Each includes the limits.
    pub subtasks: Vec<Conditions>,
}

impl Rules {
    /// For each subtask, whether the board is in it.
    pub fn membership(&self, position: &Position) -> impl Iterator<Item = bool> + use<'_> {
        let facts = position.profile.facts(position.board.grid());
        self.subtasks
            .iter()
            .map(move |subtask| subtask.admit(&facts))
    }

    /// The ids of the board's subtasks.
    pub fn subtasks_of(&self, position: &Position) -> Vec<u32> {
        self.membership(position)
            .zip(1..)
            .filter_map(|(inside, id)| inside.then_some(id))
            .collect()
    }
}
