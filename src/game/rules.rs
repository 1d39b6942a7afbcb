//! Which boards are allowed, and in which subtasks.

use super::{Conditions, Position};

#[derive(Clone, Debug)]
pub struct Rules {
    pub limits: Conditions,
    /// Subtask 1 comes first. Each subtask's conditions include the limits.
    pub subtasks: Vec<Conditions>,
}

impl Rules {
    /// Tells for each subtask whether the board is in it.
    pub fn membership(&self, position: &Position) -> impl Iterator<Item = bool> + use<'_> {
        let facts = position.profile.facts(position.board.grid());
        self.subtasks
            .iter()
            .map(move |subtask| subtask.admit(&facts))
    }

    /// Lists the ids of the subtasks that the board is in.
    pub fn subtasks_of(&self, position: &Position) -> Vec<u32> {
        self.membership(position)
            .zip(1..)
            .filter_map(|(inside, id)| inside.then_some(id))
            .collect()
    }
}
