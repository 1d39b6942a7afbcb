//! `--case`: the named boards of a subtask. Each is made on the subtask's largest grid, so it
//! follows the limits.

use super::vary::reshaped;
use super::{Effort, Request, Rng};
use crate::game::{Board, Grid, Position, Profile};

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
    pub fn board(&self, grid: Grid, rng: &mut Rng) -> Result<Board, String> {
        if grid.rows.min(grid.cols) < 3 {
            return Err(format!("a case needs at least 3 x 3 boxes, not {grid}"));
        }
        match self.source {
            CaseSource::Fixed(build) => {
                Ok(reshaped(&Position::new(build(grid)), 0, &|_| true, rng))
            }
            CaseSource::Random(draw) => (0..MOST_DRAWS)
                .find_map(|_| try_layout(grid, draw(grid, rng)?, rng))
                .ok_or_else(|| format!("found no board of the case {} on {grid}", self.name)),
        }
    }
}

fn try_layout(grid: Grid, profile: Profile, rng: &mut Rng) -> Option<Board> {
    let request = Request {
        grid,
        profile,
        ends: None,
    };
    request.attempt(Effort::for_grid(grid), rng)
}
