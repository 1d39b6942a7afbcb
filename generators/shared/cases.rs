//! `--case`: the named boards of a subtask. Each is made on the subtask's largest grid, so it
//! follows the limits.

use super::vary::{Requirements, reshaped};
use super::{Effort, Options, Request, Rng, allowed_grids, rng};
use crate::game::{Board, Conditions, Grid, Position, Profile};

/// A random case gives up after drawing this many profiles that have no layout.
const MOST_DRAWS: usize = 2000;

pub struct Case {
    pub name: &'static str,
    /// `--help` shows this text.
    pub about: &'static str,
    pub source: CaseSource,
}

/// Where the board of a case comes from.
pub enum CaseSource {
    /// The function builds a template board, and the seed only changes the shapes of its
    /// components. So the answer is the same on every seed.
    Fixed(fn(Grid) -> Board),
    /// The function draws a profile, which is then laid out. It is called again if it rejects its
    /// own draw or if the profile does not fit.
    Random(fn(Grid, &mut Rng) -> Option<Profile>),
}

impl Case {
    pub(super) fn board(
        &self,
        options: &Options,
        conditions: &Conditions,
    ) -> Result<Board, String> {
        let (name, grid) = (self.name, largest_grid(options, conditions)?);
        let rng = &mut rng(options.seed);
        let board = match self.source {
            CaseSource::Fixed(build) => {
                let template = Position::new(build(grid));
                let requirements = Requirements::new(options, &template, conditions);
                reshaped(&template, 0, &|next| requirements.are_met(next), rng)
            }
            CaseSource::Random(_) if options.keep_coverage => {
                return Err(format!(
                    "--keep-coverage needs a fixed case, and {name} is random"
                ));
            }
            CaseSource::Random(draw) => (0..MOST_DRAWS)
                .find_map(|_| try_layout(grid, draw(grid, rng)?, rng))
                .ok_or_else(|| format!("found no board of the case {name} on {grid}"))?,
        };
        let outside = |reason| format!("the case {name} is outside this subtask: {reason}");
        conditions.check(&board).map_err(outside)?;
        Ok(board)
    }

    /// Returns the board that every seed reshapes, if this is a fixed case.
    pub fn template(&self, options: &Options, conditions: &Conditions) -> Option<Board> {
        match self.source {
            CaseSource::Fixed(build) => largest_grid(options, conditions).ok().map(build),
            CaseSource::Random(_) => None,
        }
    }
}

/// Finds the largest grid that the subtask, `-n` and `-m` allow.
fn largest_grid(options: &Options, conditions: &Conditions) -> Result<Grid, String> {
    let shorter_side = |grid: &Grid| grid.rows.min(grid.cols);
    let grids = allowed_grids(options, conditions)?.into_iter();
    let grids = grids.filter(|grid| shorter_side(grid) >= 3);
    let largest = grids.max_by_key(|grid| (grid.boxes(), shorter_side(grid), grid.cols));
    largest.ok_or("a named case needs at least 3 rows and 3 columns".into())
}

fn try_layout(grid: Grid, profile: Profile, rng: &mut Rng) -> Option<Board> {
    let request = Request {
        grid,
        profile,
        ends: None,
    };
    request.attempt(Effort::for_grid(grid), rng)
}
