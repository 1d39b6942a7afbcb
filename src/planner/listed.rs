//! The tests that the manifest lists itself. The search adds only what these miss.

use super::command::GeneratorCommand;
use super::goals::{Evaluation, Goals};
use super::mutant_set::caught_by_profile;
use dots_and_boxes::game::Position;
use dots_and_boxes::generators::Request;

pub enum ListedTest {
    /// The test is a fixed file.
    Board(Box<Position>),
    Command(Box<GeneratorCommand>),
}

impl ListedTest {
    /// Lists every size and profile that the test may have. The list is empty for a command that
    /// leaves either of them to chance.
    pub(super) fn requests(&self, goals: &Goals) -> Vec<Request> {
        match self {
            ListedTest::Board(position) => vec![Request::of(position)],
            ListedTest::Command(command) => command.requests(goals.rules),
        }
    }

    /// Works out what the test does on every seed. The planner cannot add flags to a listed command,
    /// so it counts only what follows from the command's sizes and profiles, and the misreadings of
    /// a named case with `--keep-coverage`. It counts nothing for a command that fails, or that
    /// leaves the profile to chance.
    pub(super) fn evaluate(&self, goals: &Goals) -> Option<Evaluation> {
        let command = match self {
            ListedTest::Board(position) => {
                return Some(goals.evaluate(position, &caught_by_profile(&position.profile)));
            }
            ListedTest::Command(command) => command,
        };
        command.run(goals.rules, 0)?;
        let evaluate = |Request { grid, profile, .. }| {
            goals.evaluate_profile(grid, &profile, &caught_by_profile(&profile))
        };
        let evaluations = self.requests(goals).into_iter().map(evaluate);
        let mut sure = evaluations.reduce(Evaluation::intersection)?;
        if command.options.keep_coverage
            && let Some(template) = command.case_template(goals.rules)
        {
            let shown = goals.misreadings_shown(&Position::new(template));
            sure.board_goals.extend(shown);
        }
        Some(sure)
    }
}
