//! Scans of the board that leave a part out, or meet things in a telling order.

use super::*;
use crate::mutants::family::Scope;
use crate::mutants::reading::flood_fill::{leaking, sweeps_needed};
use crate::mutants::reading::order::in_board_order;

pub fn add(family: &mut Family) {
    family.weighing(6, |family| {
        short_chains(family);
        long_ones(family);
        neighbours(family);
        rim(family);
        narrow_labels(family);
    });
    loops(family);
    slow_labels(family);
    straight_chains(family);
    early_ends(family);
    for most in [6, 12, 14, 16, 64, 100] {
        let name = format!("keeps the first {most} components found");
        let may_have_more = move |grid: Grid| grid.boxes() > most;
        family.board_on(name, may_have_more, move |position| {
            solve(position, position.components.iter().take(most).map(seen))
        });
    }
}

fn short_chains(family: &mut Family) {
    family.board("1- and 2-chains are opened as found", |position| {
        let mut chains = in_board_order(position, false);
        chains.sort_by_key(|&size| size.max(2));
        Some(value(&chains, position.profile.loops()))
    });
    family.board("two short chains alone are opened as found", |position| {
        Some(match &position.components[..] {
            [one, other] if size(one).max(size(other)) <= 2 => size(other) - size(one),
            _ => position.answer,
        })
    });
}

/// Left unsorted, in the order found or in the reverse.
fn long_ones(family: &mut Family) {
    let (of_chains, of_loops) = (Scope::ALL[1], Scope::ALL[2]);
    for (scope, is_reversed) in [
        (of_chains, true),
        (of_loops, true),
        (of_chains, false),
        (of_loops, false),
    ] {
        let order = if is_reversed {
            "last found first"
        } else {
            "as found"
        };
        family.board(
            format!("long {scope}s are opened {order}"),
            move |position| {
                let [chains, loops] = [false, true].map(|is_loop| {
                    let mut list = in_board_order(position, is_loop);
                    if is_reversed {
                        list.reverse();
                    }
                    list.sort_by_key(|&size| {
                        if scope.covers(is_loop) {
                            size.min(3)
                        } else {
                            size
                        }
                    });
                    list
                });
                Some(value(&chains, &loops))
            },
        );
    }
}

fn neighbours(family: &mut Family) {
    family.board(
        "a right exit joins a left exit of the next row",
        |position| {
            let missing = position.board.missing();
            leaking(position, |grid, at, side, is_gap| {
                let meets = || at + 1 < grid.boxes() && missing[grid.edge(at + 1, Side::Left)];
                (is_gap && side == Side::Right && meets()).then_some(at + 1)
            })
        },
    );
    let name = "the flag of an exit is cleared once in a row";
    family.misreads(name, Fate::OtherKind, |it, position| {
        it.is_loop() && earlier_in_its_row(it, position).any(|other| !other.is_loop())
    });
    for (corner, (when, grids)) in [(0, ANY_GRID), (3, ANY_GRID), (3, LARGEST)] {
        let name = format!(
            "a loop through the {} box is a chain {when}",
            CORNERS[corner]
        );
        family.misreads_on(name, grids, Fate::OtherKind, move |it, position| {
            it.is_loop() && it.boxes.contains(&corners(position.board.grid())[corner])
        });
    }
}

/// The components whose first boxes lie to the left of this one's.
fn earlier_in_its_row<'a>(
    component: &Component,
    position: &'a Position,
) -> impl Iterator<Item = &'a Component> + use<'a> {
    let (cols, start) = (position.board.grid().cols, first_box(component));
    let is_earlier = move |it: &&Component| (start - start % cols..start).contains(&first_box(it));
    position.components.iter().filter(is_earlier)
}

fn rim(family: &mut Family) {
    for (fate, becomes) in [(Fate::Lost, "lost"), (Fate::OtherKind, "a chain")] {
        let name = format!("the ring round the whole board is {becomes}");
        family.misreads(name, fate, |it, position| {
            let is_outer = |&at: &usize| Side::ALL.iter().any(|&side| on_side(position, at, side));
            it.is_loop() && it.boxes.iter().all(is_outer)
        });
    }
    for side in [Side::Bottom, Side::Right] {
        let name = format!("a loop within two lines of the {} is lost", side.name());
        family.misreads(name, Fate::Lost, move |it, position| {
            let is_near = |&at: &usize| {
                let next = position.board.grid().behind(at, side);
                next.is_none_or(|next| on_side(position, next, side))
            };
            it.is_loop() && it.boxes.iter().all(is_near)
        });
    }
}

fn loops(family: &mut Family) {
    let name = "the search for loops leaves a row after the first that it finds";
    family.misreads(name, Fate::Lost, |it, position| {
        // One that is wider or taller is found again further down.
        it.is_loop() && size(it) == 4 && earlier_in_its_row(it, position).any(Component::is_loop)
    });
    let name = "a 4-loop in the bottom right corner is lost";
    family.misreads(name, Fate::Lost, |it, position| {
        let last = position.board.grid().boxes() - 1;
        it.is_loop() && size(it) == 4 && it.boxes.contains(&last)
    });
    let name = "loops are sought in even rows and columns only";
    family.misreads(name, Fate::Lost, |it, position| {
        let cols = position.board.grid().cols;
        let is_odd = |&at: &usize| at / cols % 2 == 1 || at % cols % 2 == 1;
        it.is_loop() && it.boxes.iter().all(is_odd)
    });
    let name = "loops are sought only while more than four boxes are left";
    family.misreads(name, Fate::Lost, |it, position| {
        it.is_loop() && position.profile.loops() == [4]
    });
    let name = "a loop is counted at each of its top left bends";
    family.misreads(name, Fate::Twice, |it, position| {
        let is_bend = |&&at: &&usize| position.board.gaps(at).eq([Side::Right, Side::Bottom]);
        it.is_loop() && it.boxes.iter().filter(is_bend).count() > 1
    });
}

/// Each component takes the least number of its boxes, and those with one label are one.
fn narrow_labels(family: &mut Family) {
    let has_more = |grid: Grid| grid.boxes() > 256;
    family.board_on(
        "a label is a box's number in a byte",
        has_more,
        |position| {
            let mut labelled = [(0, true); 256];
            for it in &position.components {
                let (boxes, is_loop) = &mut labelled[it.boxes.iter().map(|at| at % 256).min()?];
                (*boxes, *is_loop) = (*boxes + size(it), *is_loop && it.is_loop());
            }
            solve(position, labelled.into_iter().filter(|&(size, _)| size > 0))
        },
    );
}

/// A sweep that also goes backwards, or a label that is also passed on, gets further in a round.
fn slow_labels(family: &mut Family) {
    type Rounds = (&'static str, fn(Grid) -> usize);
    let counts: [Rounds; 3] = [
        ("2 * (N + M)", |grid| 2 * (grid.rows + grid.cols)),
        ("100", |_| 100),
        ("130", |_| 130),
    ];
    for (words, count) in counts {
        family.board(format!("spreads labels {words} times"), move |position| {
            let most = count(position.board.grid());
            Fate::Resized(-1).befalls(position, |it| sweeps_needed(it) > most)
        });
    }
}

fn straight_chains(family: &mut Family) {
    for side in Side::ALL {
        let name = format!("a straight chain along the {} is lost", side.name());
        family.misreads(name, Fate::Lost, move |it, position| {
            let crosses = it.ends.is_some_and(|[one, other]| one == other.opposite());
            crosses && it.boxes.iter().all(|&at| on_side(position, at, side))
        });
    }
}

/// A test for the finished board that looks at only some of the edges.
fn early_ends(family: &mut Family) {
    type Edges = (&'static str, fn(Grid, &Component, usize) -> bool);
    let kinds: [Edges; 3] = [
        ("horizontal", |grid, _, edge| edge < grid.horizontal_edges()),
        ("vertical", |grid, _, edge| edge >= grid.horizontal_edges()),
        ("inner", |_, component, _| size(component) > 1),
    ];
    for (kind, is_seen) in kinds {
        let name = format!("prints 0 when no {kind} edge is missing");
        family.board(name, move |position| {
            let grid = position.board.grid();
            let shows = |it: &Component| it.edges.iter().any(|&edge| is_seen(grid, it, edge));
            Some(position.answer * i32::from(position.components.iter().any(shows)))
        });
    }
}
