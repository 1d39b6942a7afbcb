//! Lays out a requested profile at random: plant each component, then let all grow to their sizes.

use super::Rng;
use super::canvas::Canvas;
use super::sprouts::{self, Placing};
use crate::game::{Board, Dot, Grid, Position, Profile, Side, Symmetry, dots};
use rand::RngExt;
use rand::seq::SliceRandom;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Request {
    pub grid: Grid,
    pub profile: Profile,
    /// Where the longest chain ends.
    pub ends: Option<[Side; 2]>,
}

/// How many steps a search may take.
#[derive(Clone, Copy)]
pub struct Effort(usize);

impl Effort {
    pub const QUICK: Effort = Effort(300_000);
    pub const FULL: Effort = Effort(6_000_000);

    /// Enough for most profiles that fit the grid at all.
    pub fn for_grid(grid: Grid) -> Effort {
        Effort((1500 * grid.boxes()).min(Effort::FULL.0))
    }
}

impl Request {
    /// For boards like this one. With few components it matters where a chain ends.
    pub fn of(position: &Position) -> Request {
        let chains = position.components.iter().filter(|it| !it.is_loop());
        let longest = chains.max_by_key(|chain| chain.boxes.len());
        let is_simple = position.profile.count() <= 2;
        Request {
            grid: position.board.grid(),
            profile: position.profile.clone(),
            ends: longest.filter(|_| is_simple).and_then(|chain| chain.ends),
        }
    }

    /// With `cut` boxes fewer in the longest component, if that leaves one.
    pub fn shortened(&self, cut: i32) -> Option<Request> {
        let profile = self.profile.shortened(cut)?;
        Some(Request { profile, ..*self })
    }

    /// If the seeded search fails, a second one runs on a fixed stream and the seed only reshapes
    /// its result. So a request that this one meets cannot fail for an unlucky seed.
    pub fn lay_out(&self, rng: &mut Rng) -> Result<Board, &'static str> {
        if let Some(obstacle) = self.profile.obstacle(self.grid) {
            return Err(obstacle);
        }
        let dots = dots(self.grid);
        let found = self
            .search(&dots, Effort::FULL, rng)
            .or_else(|| self.search(&dots, Effort::FULL, &mut super::rng(0)));
        let canvas = found.ok_or("the search found no layout, though one may exist")?;
        Ok(self.finish(canvas, rng))
    }

    pub fn refusal(&self, reason: &str) -> String {
        let Grid { rows, cols } = self.grid;
        format!(
            "cannot lay out {} on {rows} x {cols}: {reason}",
            self.profile
        )
    }

    /// One seeded search, for callers that have other profiles to try.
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
            let mut placing = || {
                if round > 2 && rng.random_ratio(2, 3) {
                    Placing::Packed
                } else {
                    Placing::Scattered
                }
            };
            let Some(mut canvas) = self.plant(dots, placing(), placing(), rng) else {
                continue;
            };
            // Most boards settle at once; a few rounds get the long time that a crowded one needs.
            let patience = 3 << (round as u32).trailing_zeros().min(6);
            for _ in 0..patience {
                canvas.churn(4 * dots.len(), 0, rng);
                if canvas.settle(14 * dots.len(), 64, rng) || canvas.settle(4 * dots.len(), 0, rng)
                {
                    return Some(canvas);
                }
                canvas.churn(2 * dots.len(), 24, rng);
                spent += 24 * dots.len();
            }
        }
        None
    }

    fn plant<'a>(
        &self,
        dots: &'a [Dot],
        chains: Placing,
        loops: Placing,
        rng: &mut Rng,
    ) -> Option<Canvas<'a>> {
        let mut canvas = Canvas::new(self.grid, dots);
        let mut sizes = self.profile.chains().to_vec();
        if self.ends.is_some() {
            let size = sizes.pop()?;
            let path =
                sprouts::for_chain(&canvas, size as usize, self.ends, Placing::Scattered, rng)?;
            canvas.plant(&path, size, true);
        }
        // The 1-chains come first, while the corners are free.
        let ones = sizes.partition_point(|&size| size == 1);
        if rng.random() {
            sizes[ones..].shuffle(rng);
        }
        for size in sizes {
            let path = sprouts::for_chain(&canvas, size as usize, None, chains, rng)?;
            canvas.plant(&path, size, false);
        }
        let mut sizes = self.profile.loops().to_vec();
        if loops == Placing::Scattered {
            sizes.reverse();
        }
        for size in sizes {
            let path = sprouts::for_loop(&canvas, size as usize, loops, rng)?;
            canvas.plant(&path, size, false);
        }
        Some(canvas)
    }

    fn finish(&self, mut canvas: Canvas, rng: &mut Rng) -> Board {
        canvas.stir(rng);
        let symmetries = match self.ends {
            Some(_) => 1,
            None if self.grid.rows == self.grid.cols => 8,
            None => 4,
        };
        Symmetry::numbered(rng.random_range(0..symmetries)).apply(&canvas.board())
    }
}
