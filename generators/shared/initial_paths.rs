//! The simple shapes that components start from: rectangles for loops, and for chains a line with
//! at most two turns.

use super::Rng;
use super::canvas::{Canvas, Path};
use crate::game::Side;
use rand::RngExt;
use rand::seq::SliceRandom;

/// How the place for a new component is chosen.
#[derive(Clone, Copy, PartialEq)]
pub enum Placement {
    /// It goes to a random place.
    Scattered,
    /// It goes to the first place that is free, which wastes the least room.
    Packed,
}

/// Returns the ring of `height` x `width` boxes whose top left box is `corner`, if it is free.
pub fn ring(canvas: &Canvas, corner: usize, height: usize, width: usize) -> Option<Path> {
    let legs = [
        (Side::Right, width),
        (Side::Bottom, height),
        (Side::Left, width),
        (Side::Top, height),
    ];
    let (mut path, mut at, mut from) = (Path::new(), corner, Side::Bottom);
    for onward in legs
        .into_iter()
        .flat_map(|(side, boxes)| std::iter::repeat_n(side, boxes - 1))
    {
        if !canvas.is_free(at) {
            return None;
        }
        path.push((at, [from, onward]));
        (at, from) = (canvas.grid.behind(at, onward)?, onward.opposite());
    }
    Some(path)
}

/// Finds a free ring from which a loop of this size can grow.
pub fn for_loop(canvas: &Canvas, size: usize, placement: Placement, rng: &mut Rng) -> Option<Path> {
    let mut corners: Vec<usize> = (0..canvas.grid.boxes())
        .filter(|&at| canvas.is_free(at))
        .collect();
    let (mut height, mut width) = (2, (size / 2).min(6));
    if placement == Placement::Scattered {
        corners.shuffle(rng);
        // A large ring leaves room inside, which is how loops come to be nested.
        height = rng.random_range(2..=(size / 2).min(canvas.grid.rows));
        width = rng.random_range(2..=(size / 2 + 2 - height).min(canvas.grid.cols));
    }
    let first_fit = |shapes: &[(usize, usize)]| {
        corners.iter().find_map(|&at| {
            shapes
                .iter()
                .find_map(|&(height, width)| ring(canvas, at, height, width))
        })
    };
    first_fit(&[(height, width), (width, height)]).or_else(|| first_fit(&[(2, 2)]))
}

/// Enters the board at `start` through `side`, walks the `legs` with a turn after each, and then
/// goes straight on until it leaves the board.
fn line(
    canvas: &Canvas,
    (start, side): (usize, Side),
    legs: &[usize],
    clockwise: bool,
    size: usize,
) -> Option<Path> {
    let (mut path, mut at, mut heading) = (Path::new(), start, side.opposite());
    let (mut legs, mut walked) = (legs.iter().peekable(), 0);
    while canvas.is_free(at) && path.len() < size {
        let from = heading.opposite();
        walked += 1;
        if legs.next_if_eq(&&walked).is_some() {
            (heading, walked) = (
                Side::ALL[(heading as usize + if clockwise { 1 } else { 3 }) % 4],
                0,
            );
        }
        path.push((at, [from, heading]));
        match canvas.grid.behind(at, heading) {
            Some(next) => at = next,
            None => return Some(path),
        }
    }
    None
}

/// Finds a free line from border to border, from which a chain of this size can grow.
pub fn for_chain(
    canvas: &Canvas,
    size: usize,
    ends: Option<[Side; 2]>,
    placement: Placement,
    rng: &mut Rng,
) -> Option<Path> {
    let grid = canvas.grid;
    // A chain can enter by any free border box. These are listed clockwise.
    let top = (0..grid.cols).map(|at| (at, Side::Top));
    let right = (1..=grid.rows).map(|row| (row * grid.cols - 1, Side::Right));
    let bottom = (1..=grid.cols).map(|back| (grid.boxes() - back, Side::Bottom));
    let left = (0..grid.rows)
        .rev()
        .map(|row| (row * grid.cols, Side::Left));
    let mut entrances: Vec<(usize, Side)> = top.chain(right).chain(bottom).chain(left).collect();
    entrances.retain(|&(at, side)| canvas.is_free(at) && ends.is_none_or(|ends| ends[0] == side));
    let ends_right =
        |path: &Path| ends.is_none_or(|ends| path.last().is_some_and(|last| last.1[1] == ends[1]));

    if placement == Placement::Scattered {
        entrances.shuffle(rng);
        for &entrance in entrances
            .iter()
            .cycle()
            .take(if ends.is_some() { 200 } else { 5 })
        {
            let legs = [0; 2]
                .map(|_| rng.random_range(1..=size.div_ceil(2).min(grid.rows.max(grid.cols))));
            let path = line(
                canvas,
                entrance,
                &legs[..rng.random_range(0..=2)],
                rng.random(),
                size,
            );
            if let Some(path) = path.filter(ends_right) {
                return Some(path);
            }
        }
    }
    // The shortest lines run along the border, round a corner, through a corner box, or straight
    // across. Growth inside the board adds boxes in pairs, so an odd chain does best to start odd.
    let mut smallest: [&[usize]; 5] = [&[1, 1 + size % 2], &[2], &[1, 1], &[1], &[]];
    if size > 2 && rng.random_ratio(1, 3) {
        smallest[..2].reverse();
    }
    smallest.iter().find_map(|legs| {
        entrances
            .iter()
            .find_map(|&entrance| line(canvas, entrance, legs, false, size).filter(ends_right))
    })
}
