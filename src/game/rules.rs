//! Which boards are allowed, and in which subtasks.

use super::validator::conditions::facts;
use super::{Conditions, Survey};

#[derive(Debug)]
pub struct Rules {
    pub limits: Conditions,
    /// The first is subtask 1. Each includes the limits.
    pub subtasks: Vec<Conditions>,
}

impl Rules {
    /// For each subtask, whether the board is in it.
    pub fn membership(&self, survey: &Survey) -> impl Iterator<Item = bool> + use<'_> {
        let facts = facts(survey.board.grid(), &survey.components);
        self.subtasks.iter().map(move |subtask| subtask.admit(&facts))
    }

    /// The ids of the board's subtasks.
    pub fn subtasks_of(&self, survey: &Survey) -> Vec<u32> {
        self.membership(survey).zip(1..).filter_map(|(inside, id)| inside.then_some(id)).collect()
    }
}
