//! Mutants that walk along a component wrongly, or that do not start a walk everywhere that they
//! should.

use super::effect::{Effect, FoundSizes, best_play};
use super::geometry::{
    NOT_SQUARE, TALL, WIDE, end_boxes, first_box, has_exit, on_side, size, size_and_kind,
};
use crate::game::{Component, Side};
use crate::mutants::registry::Registry;

pub fn add(registry: &mut Registry) {
    steps(registry);
    starts(registry);
}

fn steps(registry: &mut Registry) {
    registry.misreads(
        "each chain is found from both ends",
        Effect::Twice,
        |component, _| !component.is_loop(),
    );
    registry.misreads(
        "a 1-chain is found from both its exits",
        Effect::Twice,
        |component, _| component.boxes.len() == 1,
    );
    registry.misreads(
        "no search starts in the first box",
        Effect::Lost,
        |component, _| component.boxes == [0],
    );
    registry.misreads(
        "no search starts in the last box",
        Effect::Lost,
        |component, position| component.boxes == [position.board.grid().boxes() - 1],
    );
    registry.misreads("a 1-chain is lost", Effect::Lost, |component, _| {
        component.boxes.len() == 1
    });
    registry.misreads(
        "a chain's size is its number of edges",
        Effect::Resized(1),
        |component, _| !component.is_loop(),
    );
    registry.misreads(
        "both steps off the board count as boxes",
        Effect::Resized(2),
        |component, _| !component.is_loop(),
    );
    registry.misreads(
        "a loop's first box is counted twice",
        Effect::Resized(1),
        |component, _| component.is_loop(),
    );
    registry.misreads(
        "a loop's last box is not counted",
        Effect::Resized(-1),
        |component, _| component.is_loop(),
    );
    registry.misreads(
        "a component inside a loop is lost",
        Effect::Lost,
        |component, position| {
            let (cols, at) = (position.board.grid().cols, component.boxes[0]);
            // A ray to the left crosses a surrounding loop an odd number of times.
            let crossings = |other: &Component| {
                (at - at % cols..at)
                    .filter(|left| other.edges.contains(&(left + cols)))
                    .count()
            };
            component.is_loop()
                && position.components.iter().any(|other| {
                    other.is_loop() && other.boxes[0] != at && crossings(other) % 2 == 1
                })
        },
    );
    registry.on_board(
        "a walk that starts inside a chain goes one way only",
        |position| {
            let mut found_sizes = FoundSizes::default();
            for component in &position.components {
                let size = component.boxes.len();
                match (0..size).min_by_key(|&index| component.boxes[index]) {
                    Some(start) if !component.is_loop() && start > 0 && start + 1 < size => {
                        found_sizes.add(start, false);
                        found_sizes.add(size - start, false);
                    }
                    _ => found_sizes.add_component(component),
                }
            }
            found_sizes.answer(position)
        },
    );
    for (name, sticks) in [
        ("once a chain is found, all that follows is a chain", false),
        ("once a loop is found, all that follows is a loop", true),
    ] {
        registry.on_board(name, move |position| {
            let (mut found_sizes, mut stuck) = (FoundSizes::default(), false);
            for component in &position.components {
                stuck |= component.is_loop() == sticks;
                found_sizes.add(component.boxes.len(), stuck == sticks);
            }
            found_sizes.answer(position)
        });
    }
    registry.on_board(
        "the count of boxes is not reset between components",
        |position| {
            let (mut found_sizes, mut total) = (FoundSizes::default(), 0);
            for component in &position.components {
                total += component.boxes.len();
                found_sizes.add(total, component.is_loop());
            }
            found_sizes.answer(position)
        },
    );
    registry.on_board(
        "takes a loop's size from the rectangle around it",
        |position| {
            let cols = position.board.grid().cols;
            let measured = |component: &Component| {
                let span = |place: &dyn Fn(&usize) -> usize| {
                    let places = || component.boxes.iter().map(place);
                    (places().max().unwrap_or(0) - places().min().unwrap_or(0)) as i32
                };
                match component.is_loop() {
                    true => (2 * (span(&|at| at / cols) + span(&|at| at % cols)), true),
                    false => size_and_kind(component),
                }
            };
            best_play(position, position.components.iter().map(measured))
        },
    );
}

fn starts(registry: &mut Registry) {
    registry.on_board(
        "starts chains only from the top, left and right borders",
        |position| {
            best_play(
                position,
                position.components.iter().map(|component| {
                    (
                        size(component),
                        component.ends.is_none_or(|ends| ends == [Side::Bottom; 2]),
                    )
                }),
            )
        },
    );
    registry.on_board("never starts a search in the last row", |position| {
        let grid = position.board.grid();
        best_play(
            position,
            position
                .components
                .iter()
                .filter(|component| first_box(component) < grid.boxes() - grid.cols)
                .map(size_and_kind),
        )
    });
    registry.on_board("looks for loops only from inner boxes", |position| {
        let grid = position.board.grid();
        let inner = |&at: &usize| {
            Side::ALL
                .iter()
                .all(|&side| grid.behind(at, side).is_some())
        };
        best_play(
            position,
            position
                .components
                .iter()
                .filter(|component| !component.is_loop() || component.boxes.iter().any(inner))
                .map(size_and_kind),
        )
    });
    registry.on_board("counts a 1-chain from both of its edges", |position| {
        let again = position
            .components
            .iter()
            .filter(|component| size(component) == 1);
        best_play(
            position,
            position.components.iter().chain(again).map(size_and_kind),
        )
    });
    registry.on_grids(
        "looks for loops only in the first square of the board",
        NOT_SQUARE.1,
        |position| {
            let grid = position.board.grid();
            let reached = |at: &usize| at / grid.cols < grid.cols && at % grid.cols < grid.rows;
            best_play(
                position,
                position
                    .components
                    .iter()
                    .filter(|component| !component.is_loop() || component.boxes.iter().any(reached))
                    .map(size_and_kind),
            )
        },
    );
    for (side, (when, grids)) in [(Side::Right, WIDE), (Side::Bottom, TALL)] {
        let name = format!("walks along the border only as far as the shorter side {when}");
        registry.misreads_on(
            name,
            grids,
            Effect::OtherKind,
            move |component, position| {
                let grid = position.board.grid();
                let is_far =
                    |at: usize| (at / grid.cols).max(at % grid.cols) >= grid.rows.min(grid.cols);
                let (first, last) = end_boxes(component);
                !component.is_loop() && !has_exit(component, side) && is_far(first) && is_far(last)
            },
        );
    }
    for (lines, is_horizontal) in [("horizontal", true), ("vertical", false)] {
        let name = format!("searches start only from missing {lines} edges");
        registry.misreads(name, Effect::Lost, move |component, position| {
            let horizontal = position.board.grid().horizontal_edges();
            component
                .edges
                .iter()
                .all(|&edge| (edge < horizontal) != is_horizontal)
        });
    }
    let name = "its list of exits ends at 32, and later chains are taken for loops";
    registry.on_grids(
        name,
        |grid| grid.rows + grid.cols > 16,
        |position| {
            let chains = position
                .components
                .iter()
                .filter(|component| !component.is_loop());
            let mut exits: Vec<usize> = chains
                .flat_map(|component| <[_; 2]>::from(end_boxes(component)))
                .collect();
            exits.sort_unstable();
            let last_kept = *exits.get(31).unwrap_or(&usize::MAX);
            Effect::OtherKind.apply(position, |component| {
                let (one, other) = end_boxes(component);
                !component.is_loop() && one.min(other) > last_kept
            })
        },
    );
    for (side, lines) in [(Side::Bottom, "rows"), (Side::Right, "columns")] {
        let name = format!("no loop is sought in the last two {lines}");
        registry.misreads(name, Effect::Lost, move |component, position| {
            let next = position.board.grid().behind(first_box(component), side);
            component.is_loop() && next.is_some_and(|next| on_side(position, next, side))
        });
    }
}
