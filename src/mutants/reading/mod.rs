//! Slips in finding the components on the board. What a mutant has found, it plays rightly.

mod arrays;
mod extras;
mod finished_boxes;
mod flood_fill;
mod kinds;
mod order;
mod parts;
mod sides;
mod union_find;
mod walks;

pub use self::extras::add as add_extras;
pub use self::parts::{Misreading, misreadings};

use super::Output;
use super::family::{Family, Shared};
use crate::game::{Component, Grid, Position, Side, value};

pub fn add(family: &mut Family) {
    sides::add(family);
    kinds::add(family);
    walks::add(family);
    flood_fill::add(family);
    union_find::add(family);
    arrays::add(family);
    finished_boxes::add(family);
    order::add(family);
}

/// The sizes of the chains and of the loops, as a mutant believes them to be.
#[derive(Default)]
struct Belief([Vec<i32>; 2]);

impl Belief {
    fn add(&mut self, size: usize, is_loop: bool) {
        self.0[usize::from(is_loop)].push(size as i32);
    }

    fn add_as_it_is(&mut self, component: &Component) {
        self.add(component.boxes.len(), component.is_loop());
    }

    fn answer(mut self, position: &Position) -> Output {
        self.0.iter_mut().for_each(|list| list.sort_unstable());
        let [chains, loops] = &self.0;
        // Most beliefs are right, and then the DP has been run already.
        let is_right = chains == position.profile.chains() && loops == position.profile.loops();
        Some(if is_right {
            position.answer
        } else {
            value(chains, loops)
        })
    }
}

/// Best play on components given as a size and whether it is a loop.
fn solve(position: &Position, components: impl Iterator<Item = (i32, bool)>) -> Output {
    let mut belief = Belief::default();
    components.for_each(|(size, is_loop)| belief.add(size as usize, is_loop));
    belief.answer(position)
}

/// What becomes of a component that is misread.
#[derive(Clone, Copy)]
enum Fate {
    OtherKind,
    Lost,
    Twice,
    Resized(isize),
    /// Walked one way only from its first box, as a loop may be, and so found in two pieces.
    Split,
}

impl Fate {
    /// What is printed when it befalls the components that `which` picks.
    fn befalls(self, position: &Position, which: impl Fn(&Component) -> bool) -> Output {
        if !position.components.iter().any(&which) {
            return Some(position.answer);
        }
        let mut belief = Belief::default();
        for component in &position.components {
            let (size, is_loop) = (component.boxes.len(), component.is_loop());
            match self {
                _ if !which(component) => belief.add(size, is_loop),
                Fate::OtherKind => belief.add(size, !is_loop),
                Fate::Lost => {}
                Fate::Split => {
                    let before = (0..size).min_by_key(|&index| component.boxes[index])?;
                    let before = if before + 1 == size { 0 } else { before };
                    let pieces = [before, size - before].into_iter();
                    pieces
                        .filter(|&size| size > 0)
                        .for_each(|size| belief.add(size, true));
                }
                Fate::Twice => (0..2).for_each(|_| belief.add(size, is_loop)),
                Fate::Resized(change) => belief.add(size.saturating_add_signed(change), is_loop),
            }
        }
        belief.answer(position)
    }
}

impl Family {
    fn misreads(
        &mut self,
        name: impl Into<String>,
        fate: Fate,
        which: impl Fn(&Component, &Position) -> bool + Shared,
    ) {
        self.misreads_on(name, |_| true, fate, which);
    }

    fn misreads_on(
        &mut self,
        name: impl Into<String>,
        grids: impl Fn(Grid) -> bool + Shared,
        fate: Fate,
        which: impl Fn(&Component, &Position) -> bool + Shared,
    ) {
        self.board_on(name, grids, move |position| {
            fate.befalls(position, |component| which(component, position))
        });
    }
}

/// Words, and the grids that they mean.
type Grids = (&'static str, fn(Grid) -> bool);

const TALL: Grids = ("when N is above M", |grid| grid.rows > grid.cols);
const WIDE: Grids = ("when N is below M", |grid| grid.rows < grid.cols);
const NOT_SQUARE: Grids = ("when N is not M", |grid| grid.rows != grid.cols);
const TWENTY_ROWS: Grids = ("when N is 20", |grid| grid.rows == 20);
const TWENTY_COLUMNS: Grids = ("when M is 20", |grid| grid.cols == 20);
const LARGEST: Grids = ("on 20 x 20", |grid| grid.rows == 20 && grid.cols == 20);

const CORNERS: [&str; 4] = ["top left", "top right", "bottom left", "bottom right"];

/// The boxes, in the order of `CORNERS`.
fn corners(grid: Grid) -> [usize; 4] {
    [0, grid.cols - 1, grid.boxes() - grid.cols, grid.boxes() - 1]
}

fn on_side(position: &Position, at: usize, side: Side) -> bool {
    position.board.grid().behind(at, side).is_none()
}

fn touches(component: &Component, position: &Position, side: Side) -> bool {
    component
        .boxes
        .iter()
        .any(|&at| on_side(position, at, side))
}

fn on_border(component: &Component, position: &Position) -> bool {
    Side::ALL
        .iter()
        .any(|&side| touches(component, position, side))
}

fn ends_on(component: &Component, sides: &[Side]) -> bool {
    component
        .ends
        .is_some_and(|ends| ends.iter().all(|end| sides.contains(end)))
}

fn has_exit(component: &Component, side: Side) -> bool {
    component.ends.is_some_and(|ends| ends.contains(&side))
}

fn size(component: &Component) -> i32 {
    component.boxes.len() as i32
}

fn seen(component: &Component) -> (i32, bool) {
    (size(component), component.is_loop())
}

fn first_box(component: &Component) -> usize {
    component.boxes.iter().copied().min().unwrap_or(0)
}

fn end_boxes(component: &Component) -> (usize, usize) {
    (
        component.boxes[0],
        component.boxes[component.boxes.len() - 1],
    )
}
