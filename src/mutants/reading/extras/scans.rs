//! Extra mutants whose scan of the board leaves out a part, or whose answer depends on the order of
//! the scan.

use crate::game::{Component, Grid, Position, Side, value};
use crate::mutants::reading::effect::{Effect, best_play};
use crate::mutants::reading::flood_fill::{leaking, sweeps_needed};
use crate::mutants::reading::geometry::{
    ANY_GRID, CORNERS, LARGEST, corners, first_box, on_side, size, size_and_kind,
};
use crate::mutants::reading::order::in_board_order;
use crate::mutants::registry::{AffectedKinds, Registry};

pub fn add(registry: &mut Registry) {
    registry.with_weight(6, |registry| {
        short_chains(registry);
        long_ones(registry);
        neighbours(registry);
        rim(registry);
        narrow_labels(registry);
    });
    loops(registry);
    slow_labels(registry);
    straight_chains(registry);
    early_ends(registry);
    for most in [6, 12, 14, 16, 64, 100] {
        let name = format!("keeps the first {most} components found");
        let may_have_more = move |grid: Grid| grid.boxes() > most;
        registry.on_grids(name, may_have_more, move |position| {
            best_play(
                position,
                position.components.iter().take(most).map(size_and_kind),
            )
        });
    }
}

fn short_chains(registry: &mut Registry) {
    registry.on_board("1- and 2-chains are opened as found", |position| {
        let mut chains = in_board_order(position, false);
        chains.sort_by_key(|&size| size.max(2));
        Some(value(&chains, position.profile.loops()))
    });
    registry.on_board("two short chains alone are opened as found", |position| {
        Some(match &position.components[..] {
            [one, other] if size(one).max(size(other)) <= 2 => size(other) - size(one),
            _ => position.answer,
        })
    });
}

/// These mutants open the long components in the order in which they were found, or in the reverse.
fn long_ones(registry: &mut Registry) {
    let (of_chains, of_loops) = (AffectedKinds::CHAINS, AffectedKinds::LOOPS);
    for (affected, is_reversed) in [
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
        registry.on_board(
            format!("long {affected}s are opened {order}"),
            move |position| {
                let [chains, loops] = [false, true].map(|is_loop| {
                    let mut list = in_board_order(position, is_loop);
                    if is_reversed {
                        list.reverse();
                    }
                    list.sort_by_key(|&size| {
                        if affected.covers(is_loop) {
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

fn neighbours(registry: &mut Registry) {
    registry.on_board(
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
    registry.misreads(name, Effect::OtherKind, |component, position| {
        component.is_loop() && earlier_in_its_row(component, position).any(|other| !other.is_loop())
    });
    for (corner, (when, grids)) in [(0, ANY_GRID), (3, ANY_GRID), (3, LARGEST)] {
        let name = format!(
            "a loop through the {} box is a chain {when}",
            CORNERS[corner]
        );
        registry.misreads_on(
            name,
            grids,
            Effect::OtherKind,
            move |component, position| {
                component.is_loop()
                    && component
                        .boxes
                        .contains(&corners(position.board.grid())[corner])
            },
        );
    }
}

/// Lists the components whose first boxes lie to the left of this one's.
fn earlier_in_its_row<'a>(
    component: &Component,
    position: &'a Position,
) -> impl Iterator<Item = &'a Component> + use<'a> {
    let (cols, start) = (position.board.grid().cols, first_box(component));
    let is_earlier =
        move |other: &&Component| (start - start % cols..start).contains(&first_box(other));
    position.components.iter().filter(is_earlier)
}

fn rim(registry: &mut Registry) {
    for (effect, becomes) in [(Effect::Lost, "lost"), (Effect::OtherKind, "a chain")] {
        let name = format!("the ring round the whole board is {becomes}");
        registry.misreads(name, effect, |component, position| {
            let is_outer = |&at: &usize| Side::ALL.iter().any(|&side| on_side(position, at, side));
            component.is_loop() && component.boxes.iter().all(is_outer)
        });
    }
    for side in [Side::Bottom, Side::Right] {
        let name = format!("a loop within two lines of the {} is lost", side.name());
        registry.misreads(name, Effect::Lost, move |component, position| {
            let is_near = |&at: &usize| {
                let next = position.board.grid().behind(at, side);
                next.is_none_or(|next| on_side(position, next, side))
            };
            component.is_loop() && component.boxes.iter().all(is_near)
        });
    }
}

fn loops(registry: &mut Registry) {
    let name = "the search for loops leaves a row after the first that it finds";
    registry.misreads(name, Effect::Lost, |component, position| {
        // A loop of more than four boxes is found again further down.
        component.is_loop()
            && size(component) == 4
            && earlier_in_its_row(component, position).any(Component::is_loop)
    });
    let name = "a 4-loop in the bottom right corner is lost";
    registry.misreads(name, Effect::Lost, |component, position| {
        let last = position.board.grid().boxes() - 1;
        component.is_loop() && size(component) == 4 && component.boxes.contains(&last)
    });
    let name = "loops are sought in even rows and columns only";
    registry.misreads(name, Effect::Lost, |component, position| {
        let cols = position.board.grid().cols;
        let is_odd = |&at: &usize| at / cols % 2 == 1 || at % cols % 2 == 1;
        component.is_loop() && component.boxes.iter().all(is_odd)
    });
    let name = "loops are sought only while more than four boxes are left";
    registry.misreads(name, Effect::Lost, |component, position| {
        component.is_loop() && position.profile.loops() == [4]
    });
    let name = "a loop is counted at each of its top left bends";
    registry.misreads(name, Effect::Twice, |component, position| {
        let is_bend = |&&at: &&usize| position.board.gaps(at).eq([Side::Right, Side::Bottom]);
        component.is_loop() && component.boxes.iter().filter(is_bend).count() > 1
    });
}

/// This mutant labels a component with the least number of its boxes, cut to a byte. Components
/// with the same label merge.
fn narrow_labels(registry: &mut Registry) {
    let has_more = |grid: Grid| grid.boxes() > 256;
    registry.on_grids(
        "a label is a box's number in a byte",
        has_more,
        |position| {
            let mut labelled = [(0, true); 256];
            for component in &position.components {
                let (boxes, is_loop) =
                    &mut labelled[component.boxes.iter().map(|at| at % 256).min()?];
                (*boxes, *is_loop) = (*boxes + size(component), *is_loop && component.is_loop());
            }
            best_play(position, labelled.into_iter().filter(|&(size, _)| size > 0))
        },
    );
}

/// These mutants spread labels for more rounds than the counted ones do, but still for too few.
fn slow_labels(registry: &mut Registry) {
    type Rounds = (&'static str, fn(Grid) -> usize);
    let counts: [Rounds; 3] = [
        ("2 * (N + M)", |grid| 2 * (grid.rows + grid.cols)),
        ("100", |_| 100),
        ("130", |_| 130),
    ];
    for (words, count) in counts {
        registry.on_board(format!("spreads labels {words} times"), move |position| {
            let most = count(position.board.grid());
            Effect::Resized(-1).apply(position, |component| sweeps_needed(component) > most)
        });
    }
}

fn straight_chains(registry: &mut Registry) {
    for side in Side::ALL {
        let name = format!("a straight chain along the {} is lost", side.name());
        registry.misreads(name, Effect::Lost, move |component, position| {
            let crosses = component
                .ends
                .is_some_and(|[one, other]| one == other.opposite());
            crosses
                && component
                    .boxes
                    .iter()
                    .all(|&at| on_side(position, at, side))
        });
    }
}

/// These mutants test for a finished board by looking at only some of the edges.
fn early_ends(registry: &mut Registry) {
    type Edges = (&'static str, fn(Grid, &Component, usize) -> bool);
    let kinds: [Edges; 3] = [
        ("horizontal", |grid, _, edge| edge < grid.horizontal_edges()),
        ("vertical", |grid, _, edge| edge >= grid.horizontal_edges()),
        ("inner", |_, component, _| size(component) > 1),
    ];
    for (kind, is_seen) in kinds {
        let name = format!("prints 0 when no {kind} edge is missing");
        registry.on_board(name, move |position| {
            let grid = position.board.grid();
            let shows = |component: &Component| {
                component
                    .edges
                    .iter()
                    .any(|&edge| is_seen(grid, component, edge))
            };
            Some(position.answer * i32::from(position.components.iter().any(shows)))
        });
    }
}
