//! A board under construction. Components are placed small, and then simulated annealing grows them
//! to their sizes. Each step toggles one dot and never joins or splits components, so it costs O(1).

use super::Rng;
use crate::game::{Board, Dot, Grid, Position, Side};
use rand::RngExt;

#[derive(Clone)]
pub struct Canvas<'a> {
    pub grid: Grid,
    dots: &'a [Dot],
    missing: Vec<bool>,
    /// Each unfinished box has the index of its component here.
    owner: Vec<Option<usize>>,
    /// Each component still needs this many boxes. The number is negative when it has too many.
    need: Vec<i32>,
    /// This is the sum of the absolute values of `need`, so zero means that the profile is met.
    error: i32,
    /// The ends of a pinned component must stay on their sides of the board.
    pinned: Vec<bool>,
}

/// Boxes in walking order, each with the two sides whose edges are to be missing.
pub type Path = Vec<(usize, [Side; 2])>;

impl<'a> Canvas<'a> {
    pub fn new(grid: Grid, dots: &'a [Dot]) -> Self {
        let (missing, owner) = (vec![false; grid.edges()], vec![None; grid.boxes()]);
        Canvas {
            grid,
            dots,
            missing,
            owner,
            need: Vec::new(),
            error: 0,
            pinned: Vec::new(),
        }
    }

    /// Starts from an existing board, to reshape it. Every chain keeps the sides where it ends.
    pub fn of(position: &Position, dots: &'a [Dot]) -> Self {
        let mut canvas = Canvas::new(position.board.grid(), dots);
        canvas.missing = position.board.missing().to_vec();
        for (id, component) in position.components.iter().enumerate() {
            component
                .boxes
                .iter()
                .for_each(|&at| canvas.owner[at] = Some(id));
            canvas.need.push(0);
            canvas.pinned.push(true);
        }
        canvas
    }

    #[inline]
    pub fn is_free(&self, at: usize) -> bool {
        self.owner[at].is_none()
    }

    /// Starts a component on free boxes. Later steps grow it to `size`.
    pub fn plant(&mut self, path: &Path, size: i32, pinned: bool) {
        let id = self.need.len();
        for &(at, sides) in path {
            self.owner[at] = Some(id);
            for side in sides {
                self.missing[self.grid.edge(at, side)] = true;
            }
        }
        self.need.push(size - path.len() as i32);
        self.error += self.need[id].abs();
        self.pinned.push(pinned);
    }

    /// Changes the size that a component is to have.
    pub fn resize(&mut self, id: usize, change: i32) {
        self.error += (self.need[id] + change).abs() - self.need[id].abs();
        self.need[id] += change;
    }

    pub fn board(&self) -> Board {
        Board::new(self.grid, self.missing.clone()).expect("every step keeps the invariant")
    }

    /// Takes up to `steps` steps towards the profile and says whether it was met. A step away from
    /// it is allowed with a chance of `temperature` in 1024, which frees components that block each
    /// other.
    pub fn anneal(&mut self, steps: usize, temperature: u32, rng: &mut Rng) -> bool {
        let mut near = 0;
        for step in 0..steps {
            if self.error == 0 {
                break;
            }
            // On a crowded board only the dots near a free box matter, so work there in bursts.
            if step % 16 == 0 {
                let found = (0..64)
                    .map(|_| rng.random_range(0..self.grid.boxes()))
                    .find(|&at| self.is_free(at));
                near = found.unwrap_or(near);
            }
            let bits = rng.random::<u32>();
            let row = (near / self.grid.cols + (bits & 3) as usize)
                .saturating_sub(1)
                .min(self.grid.rows);
            let col = (near % self.grid.cols + (bits >> 2 & 3) as usize)
                .saturating_sub(1)
                .min(self.grid.cols);
            self.step(row * (self.grid.cols + 1) + col, bits >> 22 < temperature);
        }
        self.error == 0
    }

    /// Takes `steps` steps anywhere, so that shapes wind and wander.
    pub fn random_walk(&mut self, steps: usize, temperature: u32, rng: &mut Rng) {
        for _ in 0..steps {
            self.step(
                rng.random_range(0..self.dots.len()),
                rng.random_ratio(temperature, 1024),
            );
        }
    }

    /// Reshapes a canvas that meets its profile into another that does.
    pub fn shuffle_shapes(&mut self, rng: &mut Rng) {
        for round in 0..12 {
            let mut next = self.clone();
            next.random_walk(4 * self.dots.len(), 256 >> (round / 2), rng);
            next.random_walk(4 * self.dots.len(), 0, rng);
            if next.anneal(20 * self.dots.len(), 16, rng) {
                *self = next;
            }
        }
    }

    /// Toggles the edges at one dot, if that only changes the shape of a single component.
    fn step(&mut self, dot: usize, may_worsen: bool) {
        let dot = &self.dots[dot];
        let gap = |index: usize| u32::from(self.missing[dot.edges[index]]) << index;
        let gaps = match dot.edges.len() {
            4 => gap(0) | gap(1) | gap(2) | gap(3),
            3 => gap(0) | gap(1) | gap(2),
            _ => gap(0) | gap(1),
        };
        // Exactly one component must pass the dot, and only once. On the border it must end there.
        let reshapes = match dot.edges.len() {
            4 => !matches!(gaps, 0b0000 | 0b0101 | 0b1010 | 0b1111),
            3 => matches!(gaps, 0b001 | 0b011 | 0b110 | 0b100),
            _ => matches!(gaps, 0b01 | 0b10),
        };
        if !reshapes {
            return;
        }
        let gaps_of = |i: usize| (gaps | gaps << 4) >> i & 0b11;
        let (mut id, mut growth) = (0, 0);
        for (i, &at) in dot.boxes.iter().enumerate() {
            match (gaps_of(i), self.owner[at]) {
                (0b00, Some(_)) => return,
                (_, None) => growth += 1,
                (0b11, _) => growth -= 1,
                (_, Some(owner)) => id = owner,
            }
        }
        let change = (self.need[id] - growth).abs() - self.need[id].abs();
        if (change > 0 && !may_worsen) || (dot.boxes.len() == 1 && self.pinned[id]) {
            return;
        }
        dot.toggle(&mut self.missing);
        for (i, &at) in dot.boxes.iter().enumerate() {
            self.owner[at] = (gaps_of(i) != 0b11).then_some(id);
        }
        self.need[id] -= growth;
        self.error += change;
    }
}
