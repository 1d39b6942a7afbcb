//! Assorted mistakes of contestants who misread the board and then play correctly on what they saw.

use super::Family;
use super::reading::Belief;
use crate::game::{Board, Component, Grid, Position, Side, value};

pub fn add(family: &mut Family) {
    kinds(family);
    searches(family);
    lists(family);
}

fn kinds(family: &mut Family) {
    let mut loop_if = |name: &str, rule: fn(Grid, &Component) -> bool| {
        family.board(name, move |s| {
            solve(
                s.components
                    .iter()
                    .map(|c| (size(c), rule(s.board.grid(), c))),
            )
        });
    };
    loop_if(
        "calls a chain of four or more a loop when its end boxes touch",
        |grid, c| {
            let (first, last) = end_boxes(c);
            c.is_loop()
                || (size(c) >= 4
                    && Side::ALL
                        .iter()
                        .any(|&side| grid.behind(first, side) == Some(last)))
        },
    );
    loop_if(
        "calls a chain a loop when its end boxes wrap from one row to the next",
        |grid, c| {
            let (first, last) = end_boxes(c);
            c.is_loop() || (first.abs_diff(last) == 1 && first / grid.cols != last / grid.cols)
        },
    );
    loop_if(
        "calls a loop a chain when it passes through a corner box",
        |grid, c| {
            let corners = [0, grid.cols - 1, grid.boxes() - grid.cols, grid.boxes() - 1];
            c.is_loop() && !c.boxes.iter().any(|at| corners.contains(at))
        },
    );
    loop_if("finds the right border by the number of rows", |grid, c| {
        c.ends
            .is_none_or(|ends| grid.rows > grid.cols && ends == [Side::Right; 2])
    });
    loop_if(
        "calls a chain that fills a square of four boxes a loop",
        |grid, c| {
            let first = first_box(c);
            let square = [first + 1, first + grid.cols, first + grid.cols + 1];
            c.is_loop() || (size(c) == 4 && square.iter().all(|at| c.boxes.contains(at)))
        },
    );
    family.board(
        "carries the border flag from a 1-chain to the next component",
        |s| {
            let mut stale = false;
            solve(s.components.iter().map(|c| {
                let is_loop = c.is_loop() && !stale;
                stale = size(c) == 1;
                (size(c), is_loop)
            }))
        },
    );
}

fn searches(family: &mut Family) {
    family.board(
        "starts chains only from the top, left and right borders",
        |s| {
            solve(
                s.components
                    .iter()
                    .map(|c| (size(c), c.ends.is_none_or(|ends| ends == [Side::Bottom; 2]))),
            )
        },
    );
    family.board("never starts a search in the last row", |s| {
        let grid = s.board.grid();
        solve(
            s.components
                .iter()
                .filter(|c| first_box(c) < grid.boxes() - grid.cols)
                .map(seen),
        )
    });
    family.board("looks for loops only from inner boxes", |s| {
        let grid = s.board.grid();
        let inner = |&at: &usize| {
            Side::ALL
                .iter()
                .all(|&side| grid.behind(at, side).is_some())
        };
        solve(
            s.components
                .iter()
                .filter(|c| !c.is_loop() || c.boxes.iter().any(inner))
                .map(seen),
        )
    });
    family.board(
        "looks for loops only in the first square of the board",
        |s| {
            let grid = s.board.grid();
            let reached = |at: &usize| at / grid.cols < grid.cols && at % grid.cols < grid.rows;
            solve(
                s.components
                    .iter()
                    .filter(|c| !c.is_loop() || c.boxes.iter().any(reached))
                    .map(seen),
            )
        },
    );
    family.board("counts a 1-chain from both of its edges", |s| {
        let again = s.components.iter().filter(|c| size(c) == 1);
        solve(s.components.iter().chain(again).map(seen))
    });
    family.board("takes the box numbered zero for the outside", |s| {
        let pieces = |c: &Component| match c.boxes.iter().position(|&at| at == 0) {
            None => [seen(c), (0, false)],
            Some(_) if c.is_loop() => [(size(c) - 1, false), (0, false)],
            Some(before) => [(before as i32, false), (size(c) - 1 - before as i32, false)],
        };
        solve(
            s.components
                .iter()
                .flat_map(pieces)
                .filter(|&(size, _)| size > 0),
        )
    });
    family.board("numbers the boxes by row times the number of rows", |s| {
        flood(&s.board, s.board.grid().rows)
    });
    family.board("numbers the boxes by row times nineteen", |s| {
        flood(&s.board, 19)
    });
    family.board(
        "calls a chain of four or more a loop when both ends are on one side",
        |s| {
            solve(
                s.components
                    .iter()
                    .map(|c| (size(c), c.ends.is_none_or(|[a, b]| a == b && size(c) >= 4))),
            )
        },
    );
    family.board(
        "has no room for the last vertical edge of a row of twenty",
        |s| {
            let hidden =
                |c: &Component| s.board.grid().cols == 20 && c.ends == Some([Side::Right; 2]);
            solve(
                s.components
                    .iter()
                    .map(|c| (size(c), c.is_loop() || hidden(c))),
            )
        },
    );
}

fn lists(family: &mut Family) {
    family.board(
        "sorts the chains and leaves the loops in board order",
        |s| Some(value(s.profile.chains(), &in_board_order(s, true))),
    );
    family.board(
        "opens short chains first and leaves the long ones in board order",
        |s| {
            let mut chains = in_board_order(s, false);
            chains.sort_by_key(|&size| size.min(3));
            Some(value(&chains, s.profile.loops()))
        },
    );
    family.board("sorts all the chains but the last one found", |s| {
        let mut chains = in_board_order(s, false);
        if let Some((_, others)) = chains.split_last_mut() {
            others.sort_unstable();
        }
        Some(value(&chains, s.profile.loops()))
    });
    family.board("sorts only as many loops as there are chains", |s| {
        let mut loops = in_board_order(s, true);
        let sorted = loops.len().min(s.profile.chains().len());
        loops[..sorted].sort_unstable();
        Some(value(s.profile.chains(), &loops))
    });
    family.board(
        "labels components in a byte and spends labels on finished boxes",
        |s| {
            let finished = |at: &usize| s.board.gaps(*at).next().is_none();
            let mut labelled = [(0, false); 256];
            let (mut from, mut label) = (0, 0);
            for c in &s.components {
                label += 1 + (from..first_box(c)).filter(finished).count();
                from = first_box(c);
                labelled[label % 256] = (labelled[label % 256].0 + size(c), c.is_loop());
            }
            solve(labelled.into_iter().filter(|&(size, _)| size > 0))
        },
    );
    family.board(
        "has room for 200 components, finished boxes among them",
        |s| {
            let finished = s.board.grid().boxes() - s.profile.boxes();
            (finished + s.components.len() <= 200).then_some(s.answer)
        },
    );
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

fn in_board_order(position: &Position, is_loop: bool) -> Vec<i32> {
    position
        .components
        .iter()
        .filter(|c| c.is_loop() == is_loop)
        .map(size)
        .collect()
}

/// Best play on components given as a size and whether it is a loop.
fn solve(components: impl Iterator<Item = (i32, bool)>) -> Option<i32> {
    let mut belief = Belief::default();
    components.for_each(|(size, is_loop)| belief.add(size as usize, is_loop));
    belief.answer()
}

/// A flood fill whose marks are `stride` apart from row to row, so that boxes share a mark on a wider board.
fn flood(board: &Board, stride: usize) -> Option<i32> {
    let grid = board.grid();
    let mut marked = vec![false; grid.rows * stride + grid.cols];
    let mut stack = Vec::new();
    let fill = |start: usize| {
        let (mut size, mut is_loop) = (0, true);
        board.gaps(start).next()?;
        stack.push(start);
        while let Some(at) = stack.pop() {
            if !std::mem::replace(&mut marked[at / grid.cols * stride + at % grid.cols], true) {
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
    solve((0..grid.boxes()).filter_map(fill))
}
