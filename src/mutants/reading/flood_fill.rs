//! Mutants whose flood fill leaks, shares marks between boxes, or stops too early.

use super::effect::{Effect, FoundSizes, best_play};
use super::geometry::{TALL, WIDE, first_box};
use crate::game::{Component, Grid, Position, Side, value};
use crate::mutants::Output;
use crate::mutants::registry::Registry;

pub fn add(registry: &mut Registry) {
    leaks(registry);
    marks(registry);
    sweeps(registry);
}

/// Gives the answer after a flood fill that follows the missing edges, and also goes wherever
/// `step` leads. `step` gets a box, a side, and whether the edge there is missing.
pub fn leaking(
    position: &Position,
    step: impl Fn(Grid, usize, Side, bool) -> Option<usize>,
) -> Output {
    let (grid, all) = (position.board.grid(), &position.components);
    let mut owner = vec![None; grid.boxes()];
    for (index, component) in all.iter().enumerate() {
        component
            .boxes
            .iter()
            .for_each(|&at| owner[at] = Some(index));
    }
    let mut group: Vec<usize> = (0..all.len()).collect();
    for (at, side) in (0..grid.boxes()).flat_map(|at| Side::ALL.map(|side| (at, side))) {
        let to = step(
            grid,
            at,
            side,
            position.board.missing()[grid.edge(at, side)],
        )
        .and_then(|to| *owner.get(to)?);
        if let Some((from, to)) = owner[at]
            .zip(to)
            .map(|(from, to)| (group[from], group[to]))
            .filter(|(from, to)| from != to)
        {
            group
                .iter_mut()
                .filter(|group| **group == from)
                .for_each(|group| *group = to);
        }
    }
    let mut found_sizes = FoundSizes::default();
    for leader in (0..all.len()).filter(|&index| group[index] == index) {
        let members = || {
            all.iter()
                .zip(&group)
                .filter(|(_, group)| **group == leader)
                .map(|(component, _)| component)
        };
        found_sizes.add(
            members().map(|component| component.boxes.len()).sum(),
            members().all(Component::is_loop),
        );
    }
    found_sizes.answer(position)
}

fn leaks(registry: &mut Registry) {
    for side in [Side::Right, Side::Bottom] {
        registry.on_board(
            format!("the flood fill passes drawn edges to the {}", side.name()),
            move |position| {
                leaking(position, |grid, at, towards, _| {
                    grid.behind(at, side).filter(|_| towards == side)
                })
            },
        );
    }
    registry.on_board("an exit on the right leads into the next row", |position| {
        leaking(position, |_, at, side, missing| {
            (missing && side == Side::Right).then_some(at + 1)
        })
    });
    registry.on_board(
        "an exit on the left leads into the row before",
        |position| {
            leaking(position, |_, at, side, missing| {
                at.checked_sub(1).filter(|_| missing && side == Side::Left)
            })
        },
    );
    registry.on_board(
        "an exit on the top wraps round to the last row",
        |position| {
            leaking(position, |grid, at, side, missing| {
                (missing && side == Side::Top)
                    .then_some((at + grid.boxes() - grid.cols) % grid.boxes())
            })
        },
    );
    registry.on_grids("boxes are numbered N * row + column", WIDE.1, |position| {
        leaking(position, |grid, at, side, _| {
            (side == Side::Top && at % grid.cols >= grid.rows).then(|| at + grid.cols - grid.rows)
        })
    });
    registry.on_sizes("the outside joins all chains into one", |chains, loops| {
        Some(value(&[chains.iter().sum()][..chains.len().min(1)], loops))
    });
}

fn marks(registry: &mut Registry) {
    type Stride = (&'static str, fn(Grid) -> usize);
    let strides: [Stride; 5] = [
        ("the number of rows", |grid| grid.rows),
        ("nineteen", |_| 19),
        ("the number of rows of dots", |grid| grid.rows + 1),
        ("sixteen", |_| 16),
        ("the last column's number", |grid| grid.cols - 1),
    ];
    for (words, stride) in strides {
        let name = format!("numbers the boxes by row times {words}");
        registry.on_grids(
            name,
            move |grid| stride(grid) < grid.cols,
            move |position| {
                let stride = stride(position.board.grid());
                marking(position, |row, col| row * stride + col)
            },
        );
    }
    registry.on_grids(
        "numbers the boxes by column times the number of columns",
        TALL.1,
        |position| marking(position, |row, col| col * position.board.grid().cols + row),
    );
    registry.on_grids(
        "keeps a box's number in a byte",
        |grid| grid.boxes() > 256,
        |position| {
            marking(position, |row, col| {
                (row * position.board.grid().cols + col) % 256
            })
        },
    );
}

/// Gives the answer after a flood fill in which boxes share their mark if `number` maps their rows
/// and columns to the same value.
fn marking(position: &Position, number: impl Fn(usize, usize) -> usize) -> Output {
    let (board, grid) = (&position.board, position.board.grid());
    let mut marked = vec![false; (grid.rows + grid.cols + 20).pow(2)];
    let mut stack = Vec::new();
    let fill = |start: usize| {
        let (mut size, mut is_loop) = (0, true);
        board.gaps(start).next()?;
        stack.push(start);
        while let Some(at) = stack.pop() {
            if !std::mem::replace(&mut marked[number(at / grid.cols, at % grid.cols)], true) {
                size += 1;
                for side in board.gaps(at) {
                    match grid.behind(at, side) {
                        Some(next) => stack.push(next),
                        None => is_loop = false,
                    }
                }
            }
        }
        (size > 0).then_some((size, is_loop))
    };
    best_play(position, (0..grid.boxes()).filter_map(fill))
}

/// These mutants spread the least label through each component in too few sweeps over the board.
fn sweeps(registry: &mut Registry) {
    type Sweeps = (&'static str, fn(Grid) -> usize);
    let counts: [Sweeps; 3] = [
        ("twice", |_| 2),
        ("max(N, M) times", |grid| grid.rows.max(grid.cols)),
        ("N + M times", |grid| grid.rows + grid.cols),
    ];
    for (words, count) in counts {
        registry.on_board(
            format!("spreads labels over the board only {words}"),
            move |position| {
                let most = count(position.board.grid());
                Effect::Resized(-1).apply(position, |component| sweeps_needed(component) > most)
            },
        );
    }
}

/// Counts the sweeps that spread a label through the component. One sweep carries it along any run
/// of boxes in the file's order, and one step against that order.
pub fn sweeps_needed(component: &Component) -> usize {
    let (boxes, first) = (&component.boxes, first_box(component));
    let start = boxes.iter().position(|&at| at == first).unwrap_or(0);
    let descents = |pairs: &[usize]| pairs.windows(2).filter(|pair| pair[1] < pair[0]).count();
    let (onward, back) = (
        descents(&boxes[start..]),
        start - descents(&boxes[..=start]),
    );
    match component.is_loop() {
        true => 1 + (onward + back) / 2,
        false => 1 + onward.max(back),
    }
}
