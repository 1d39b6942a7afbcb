//! Flood fills that leak, share marks between boxes or stop too early.

use super::*;

pub fn add(family: &mut Family) {
    leaks(family);
    marks(family);
    sweeps(family);
}

/// A flood fill that takes `step` from each unfinished box, besides following the missing edges.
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
    let mut belief = Belief::default();
    for leader in (0..all.len()).filter(|&index| group[index] == index) {
        let members = || {
            all.iter()
                .zip(&group)
                .filter(|(_, group)| **group == leader)
                .map(|(component, _)| component)
        };
        belief.add(
            members().map(|component| component.boxes.len()).sum(),
            members().all(Component::is_loop),
        );
    }
    belief.answer(position)
}

fn leaks(family: &mut Family) {
    for side in [Side::Right, Side::Bottom] {
        family.board(
            format!("the flood fill passes drawn edges to the {}", side.name()),
            move |position| {
                leaking(position, |grid, at, towards, _| {
                    grid.behind(at, side).filter(|_| towards == side)
                })
            },
        );
    }
    family.board("an exit on the right leads into the next row", |position| {
        leaking(position, |_, at, side, missing| {
            (missing && side == Side::Right).then_some(at + 1)
        })
    });
    family.board(
        "an exit on the left leads into the row before",
        |position| {
            leaking(position, |_, at, side, missing| {
                at.checked_sub(1).filter(|_| missing && side == Side::Left)
            })
        },
    );
    family.board(
        "an exit on the top wraps round to the last row",
        |position| {
            leaking(position, |grid, at, side, missing| {
                (missing && side == Side::Top)
                    .then_some((at + grid.boxes() - grid.cols) % grid.boxes())
            })
        },
    );
    family.board_on("boxes are numbered N * row + column", WIDE.1, |position| {
        leaking(position, |grid, at, side, _| {
            (side == Side::Top && at % grid.cols >= grid.rows).then(|| at + grid.cols - grid.rows)
        })
    });
    family.sizes("the outside joins all chains into one", |chains, loops| {
        Some(value(&[chains.iter().sum()][..chains.len().min(1)], loops))
    });
}

fn marks(family: &mut Family) {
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
        family.board_on(
            name,
            move |grid| stride(grid) < grid.cols,
            move |position| {
                let stride = stride(position.board.grid());
                marking(position, |row, col| row * stride + col)
            },
        );
    }
    family.board_on(
        "numbers the boxes by column times the number of columns",
        TALL.1,
        |position| marking(position, |row, col| col * position.board.grid().cols + row),
    );
    family.board_on(
        "keeps a box's number in a byte",
        |grid| grid.boxes() > 256,
        |position| {
            marking(position, |row, col| {
                (row * position.board.grid().cols + col) % 256
            })
        },
    );
}

/// A flood fill in which boxes with the same `number`, from row and column, share their mark.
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
    solve(position, (0..grid.boxes()).filter_map(fill))
}

/// Each sweep in the order of the file carries the least label along any run of boxes that ascends,
/// and one step against it.
fn sweeps(family: &mut Family) {
    type Sweeps = (&'static str, fn(Grid) -> usize);
    let counts: [Sweeps; 3] = [
        ("twice", |_| 2),
        ("max(N, M) times", |grid| grid.rows.max(grid.cols)),
        ("N + M times", |grid| grid.rows + grid.cols),
    ];
    for (words, count) in counts {
        family.board(
            format!("spreads labels over the board only {words}"),
            move |position| {
                let most = count(position.board.grid());
                Fate::Resized(-1).befalls(position, |component| sweeps_needed(component) > most)
            },
        );
    }
}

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
