//! Lays out a requested profile at random, by simulated annealing with restarts. Each restart places
//! every component as a small shape, and then lets them all grow to their sizes.

use super::Rng;
use super::canvas::Canvas;
use super::initial_paths::{self, Placement};
use crate::game::{Board, Dot, Grid, Position, Profile, Side, Symmetry, dots};
use rand::RngExt;
use rand::seq::SliceRandom;

/// What a board is asked to have, whatever its layout.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Request {
    pub grid: Grid,
    pub profile: Profile,
    /// The longest chain must end on these sides, if any are given.
    pub ends: Option<[Side; 2]>,
}

/// How many steps a search may take.
#[derive(Clone, Copy)]
pub struct Effort(usize);

impl Effort {
    pub const QUICK: Effort = Effort(300_000);
    pub const FULL: Effort = Effort(6_000_000);

    /// Returns an effort that is enough for most profiles that fit the grid at all.
    pub fn for_grid(grid: Grid) -> Effort {
        Effort((1500 * grid.boxes()).min(Effort::FULL.0))
    }
}

impl Request {
    /// Asks for boards like this one. The longest chain's ends are kept where there are at most two
    /// components, since a solution's code for such boards often depends on them.
    pub fn of(position: &Position) -> Request {
        let components = position.components.iter();
        let chains = components.filter(|component| !component.is_loop());
        let longest = chains.max_by_key(|chain| chain.boxes.len());
        let is_simple = position.profile.count() <= 2;
        Request {
            grid: position.board.grid(),
            profile: position.profile.clone(),
            ends: longest.filter(|_| is_simple).and_then(|chain| chain.ends),
        }
    }

    /// Takes `cut` boxes off the longest component, if it can have the shorter size.
    pub fn shortened(&self, cut: i32) -> Option<Request> {
        let profile = self.profile.shortened(cut)?;
        Some(Request { profile, ..*self })
    }

    /// Finds a layout, or says why there is none. If the seeded search fails, a second search runs
    /// on a fixed stream and the seed only reshapes its result. So a request that the second search
    /// meets cannot fail for an unlucky seed.
    pub fn lay_out(&self, rng: &mut Rng) -> Result<Board, String> {
        let Request { grid, profile, .. } = self;
        let refusal = |reason| format!("cannot lay out {profile} on {grid}: {reason}");
        if let Some(obstacle) = profile.obstacle(*grid) {
            return Err(refusal(obstacle));
        }
        let dots = dots(self.grid);
        let found = self
            .search(&dots, Effort::FULL, rng)
            .or_else(|| self.search(&dots, Effort::FULL, &mut super::rng(0)));
        let canvas =
            found.ok_or_else(|| refusal("the search found no layout, though one may exist"))?;
        Ok(self.finish(canvas, rng))
    }

    /// Runs one seeded search. This suits callers that have other profiles to try if it fails.
    pub fn attempt(&self, effort: Effort, rng: &mut Rng) -> Option<Board> {
        Some(self.finish(self.search(&dots(self.grid), effort, rng)?, rng))
    }

    fn search<'a>(&self, dots: &'a [Dot], effort: Effort, rng: &mut Rng) -> Option<Canvas<'a>> {
        if self.profile.obstacle(self.grid).is_some() {
            return None;
        }
        let (mut spent, mut round) = (0, 0);
        while spent < effort.0 {
            round += 1;
            spent += dots.len() * (2 + self.profile.count()) / 2;
            // Packed boards look alike, so the first rounds scatter.
            let mut placement = || {
                if round > 2 && rng.random_ratio(2, 3) {
                    Placement::Packed
                } else {
                    Placement::Scattered
                }
            };
            let Some(mut canvas) = self.plant(dots, placement(), placement(), rng) else {
                continue;
            };
            // Most boards are done at once; a few rounds get the long time that a crowded one needs.
            let patience = 3 << (round as u32).trailing_zeros().min(6);
            for _ in 0..patience {
                canvas.random_walk(4 * dots.len(), 0, rng);
                if canvas.anneal(14 * dots.len(), 64, rng) || canvas.anneal(4 * dots.len(), 0, rng)
                {
                    return Some(canvas);
                }
                canvas.random_walk(2 * dots.len(), 24, rng);
                spent += 24 * dots.len();
            }
        }
        None
    }

    fn plant<'a>(
        &self,
        dots: &'a [Dot],
        chains: Placement,
        loops: Placement,
        rng: &mut Rng,
    ) -> Option<Canvas<'a>> {
        let mut canvas = Canvas::new(self.grid, dots);
        let mut sizes = self.profile.chains().to_vec();
        if self.ends.is_some() {
            let size = sizes.pop()?;
            let path = initial_paths::for_chain(
                &canvas,
                size as usize,
                self.ends,
                Placement::Scattered,
                rng,
            )?;
            canvas.plant(&path, size, true);
        }
        // The 1-chains come first, while the corners are free.
        let ones = sizes.partition_point(|&size| size == 1);
        if rng.random() {
            sizes[ones..].shuffle(rng);
        }
        for size in sizes {
            let path = initial_paths::for_chain(&canvas, size as usize, None, chains, rng)?;
            canvas.plant(&path, size, false);
        }
        let mut sizes = self.profile.loops().to_vec();
        if loops == Placement::Scattered {
            sizes.reverse();
        }
        for size in sizes {
            let path = initial_paths::for_loop(&canvas, size as usize, loops, rng)?;
            canvas.plant(&path, size, false);
        }
        Some(canvas)
    }

    /// Randomises the shapes and the orientation of a layout that meets the profile.
    fn finish(&self, mut canvas: Canvas, rng: &mut Rng) -> Board {
        canvas.shuffle_shapes(rng);
        let symmetries = match self.ends {
            Some(_) => 1,
            None if self.grid.rows == self.grid.cols => 8,
            None => 4,
        };
        Symmetry::numbered(rng.random_range(0..symmetries)).apply(&canvas.board())
    }
}
