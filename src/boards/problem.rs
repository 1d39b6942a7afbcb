//! The `Problem` trait for Dots and Boxes.

use super::{draw, figures, playable, wrong_ideas};
use crate::package::problem::{Check, Picture, Playable, Portrait, Problem, SolutionText, Tidied};
use anyhow::Result;
use dots_and_boxes::game::{Conditions, Position};

pub struct DotsAndBoxes {
    pub limits: Conditions,
    /// The package's checker as a function. It is set only if `dab` has the same code inside.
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

    fn playable(&self, figure: &str, samples: &[Vec<u8>]) -> Result<Option<Playable>> {
        let position = figures::subject(figure, samples, &self.limits)?;
        let has_moves = !position.components.is_empty();
        Ok(has_moves.then(|| Playable {
            element: playable::folded_element(&position.board).into_string(),
            assets: playable::ASSETS,
        }))
    }

    fn passage(&self, name: &str, solutions: &[SolutionText]) -> Option<String> {
        (name == "wrong ideas").then(|| wrong_ideas::passage(solutions))
    }

    fn portrait(&self, input: &[u8]) -> Option<Portrait> {
        let position = Position::new(str::from_utf8(input).ok()?.parse().ok()?);
        let grid = position.board.grid();
        Some(Portrait {
            picture: draw::portrait(&position),
            summary: format!("{} x {}: {}", grid.rows, grid.cols, position.profile),
        })
    }

    fn legend(&self) -> &'static str {
        draw::LEGEND
    }
}
