//! Mutants that take a chain for a loop, or a loop for a chain.

use super::effect::{Effect, best_play};
use super::geometry::{corners, end_boxes, first_box, on_border, on_side, size};
use crate::game::{Component, Grid, Side};
use crate::mutants::registry::Registry;

pub fn add(registry: &mut Registry) {
    by_border(registry);
    by_shape(registry);
}

fn by_border(registry: &mut Registry) {
    registry.misreads(
        "a loop on the border is taken for a chain",
        Effect::OtherKind,
        |component, position| component.is_loop() && on_border(component, position),
    );
    registry.misreads(
        "a loop off the border is lost",
        Effect::Lost,
        |component, position| !on_border(component, position),
    );
    registry.misreads(
        "a loop through a corner box is taken for a chain",
        Effect::OtherKind,
        |component, position| {
            component.is_loop()
                && component.boxes.iter().any(|&at| {
                    Side::ALL
                        .iter()
                        .filter(|&&side| on_side(position, at, side))
                        .count()
                        == 2
                })
        },
    );
    registry.misreads(
        "every loop is taken for a chain",
        Effect::OtherKind,
        |component, _| component.is_loop(),
    );
    registry.misreads(
        "every chain is taken for a loop",
        Effect::OtherKind,
        |component, _| !component.is_loop(),
    );
    registry.misreads(
        "loops are never looked for",
        Effect::Lost,
        |component, _| component.is_loop(),
    );
    registry.misreads(
        "a 4-loop is taken for a chain",
        Effect::OtherKind,
        |component, _| component.is_loop() && component.boxes.len() == 4,
    );
    registry.misreads(
        "only 2 x 2 squares are loops",
        Effect::OtherKind,
        |component, _| component.is_loop() && component.boxes.len() > 4,
    );
    registry.misreads(
        "the step back to the box before closes a loop",
        Effect::OtherKind,
        |component, _| !component.is_loop() && component.boxes.len() > 1,
    );
    registry.misreads(
        "a chain whose end boxes touch is taken for a loop",
        Effect::OtherKind,
        |component, position| {
            let (first, last) = (
                component.boxes[0],
                component.boxes[component.boxes.len() - 1],
            );
            !component.is_loop()
                && component.boxes.len() > 2
                && Side::ALL
                    .iter()
                    .any(|&side| position.board.grid().behind(first, side) == Some(last))
        },
    );
    registry.misreads(
        "a chain needs its ends on different sides",
        Effect::OtherKind,
        |component, _| component.ends.is_some_and(|[a, b]| a == b),
    );
    registry.misreads(
        "a chain that crosses the board is found twice",
        Effect::Twice,
        |component, _| component.ends.is_some_and(|[a, b]| a == b.opposite()),
    );
    registry.misreads(
        "the corner box with two exits counts as one exit, and so as a loop",
        Effect::OtherKind,
        |component, _| component.boxes.len() == 1,
    );
}

fn by_shape(registry: &mut Registry) {
    let mut loop_if = |name: &str, rule: fn(Grid, &Component) -> bool| {
        registry.on_board(name, move |position| {
            best_play(
                position,
                position
                    .components
                    .iter()
                    .map(|component| (size(component), rule(position.board.grid(), component))),
            )
        });
    };
    loop_if(
        "calls a chain of four or more a loop when its end boxes touch",
        |grid, component| {
            let (first, last) = end_boxes(component);
            component.is_loop()
                || (size(component) >= 4
                    && Side::ALL
                        .iter()
                        .any(|&side| grid.behind(first, side) == Some(last)))
        },
    );
    loop_if(
        "calls a chain a loop when its end boxes wrap from one row to the next",
        |grid, component| {
            let (first, last) = end_boxes(component);
            component.is_loop()
                || (first.abs_diff(last) == 1 && first / grid.cols != last / grid.cols)
        },
    );
    loop_if(
        "calls a loop a chain when it passes through a corner box",
        |grid, component| {
            component.is_loop() && !component.boxes.iter().any(|at| corners(grid).contains(at))
        },
    );
    loop_if(
        "calls a chain that fills a square of four boxes a loop",
        |grid, component| {
            let first = first_box(component);
            let square = [first + 1, first + grid.cols, first + grid.cols + 1];
            component.is_loop()
                || (size(component) == 4 && square.iter().all(|at| component.boxes.contains(at)))
        },
    );
    registry.on_board(
        "carries the border flag from a 1-chain to the next component",
        |position| {
            let mut stale = false;
            best_play(
                position,
                position.components.iter().map(|component| {
                    let is_loop = component.is_loop() && !stale;
                    stale = size(component) == 1;
                    (size(component), is_loop)
                }),
            )
        },
    );
    registry.on_board(
        "calls a chain of four or more a loop when both ends are on one side",
        |position| {
            best_play(
                position,
                position.components.iter().map(|component| {
                    (
                        size(component),
                        component
                            .ends
                            .is_none_or(|[a, b]| a == b && size(component) >= 4),
                    )
                }),
            )
        },
    );
    registry.misreads(
        "a chain of even size whose end boxes touch is taken for a loop",
        Effect::OtherKind,
        |component, position| {
            let (first, last) = end_boxes(component);
            let touches = |side| position.board.grid().behind(first, side) == Some(last);
            !component.is_loop()
                && size(component) % 2 == 0
                && size(component) > 4
                && Side::ALL.into_iter().any(touches)
        },
    );
    registry.misreads(
        "a chain is known by the exit of the first box found",
        Effect::OtherKind,
        |component, _| {
            let (one, other) = end_boxes(component);
            !component.is_loop() && one.min(other) != first_box(component)
        },
    );
    registry.misreads(
        "a chain is known by the exit of the last box found",
        Effect::OtherKind,
        |component, _| {
            let (one, other) = end_boxes(component);
            !component.is_loop() && Some(&one.max(other)) != component.boxes.iter().max()
        },
    );
}
