//! What the pipeline can ask of this problem.

use super::draw::{self, Label};
use super::{figures, wrong_ideas};
use crate::package::problem::{Check, Picture, Portrait, Problem, SolutionText, Tidied};
use anyhow::Result;
use dots_and_boxes::game::{Conditions, Position};

pub struct DotsAndBoxes {
    pub limits: Conditions,
    /// The package's checker, where `dab` has the same code inside.
    pub checker: Option<Check>,
}

impl Problem for DotsAndBoxes {
    fn tidy(&self, input: &mut Tidied) {
        input.mend_lines("spaces between digits", |index, line| match index {
            0 => line.into(),
            _ => line.replace(' ', ""),
        });
    }

    fn checker(&self) -> Option<Check> {
        self.checker
    }

    fn figure(&self, name: &str, samples: &[Vec<u8>]) -> Result<Picture> {
        figures::figure(name, samples, &self.limits)
    }

    fn passage(&self, name: &str, solutions: &[SolutionText]) -> Option<String> {
        (name == "wrong ideas").then(|| wrong_ideas::passage(solutions))
    }

    fn portrait(&self, input: &[u8]) -> Option<Portrait> {
        let position = Position::new(str::from_utf8(input).ok()?.parse().ok()?);
        let grid = position.board.grid();
        Some(Portrait {
            picture: draw::components(&position, draw::unit_for(grid, 300), Label::Size),
            summary: format!("{} x {}: {}", grid.rows, grid.cols, position.profile),
        })
    }

    fn legend(&self) -> &'static str {
        draw::LEGEND
    }
}
