//! Slips in telling chains from loops.

use super::*;

pub fn add(family: &mut Family) {
    by_border(family);
    by_shape(family);
}

fn by_border(family: &mut Family) {
    family.misreads(
        "a loop on the border is taken for a chain",
        Fate::OtherKind,
        |component, position| component.is_loop() && on_border(component, position),
    );
    family.misreads(
        "a loop off the border is lost",
        Fate::Lost,
        |component, position| !on_border(component, position),
    );
    family.misreads(
        "a loop through a corner box is taken for a chain",
        Fate::OtherKind,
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
    family.misreads(
        "every loop is taken for a chain",
        Fate::OtherKind,
        |component, _| component.is_loop(),
    );
    family.misreads(
        "every chain is taken for a loop",
        Fate::OtherKind,
        |component, _| !component.is_loop(),
    );
    family.misreads("loops are never looked for", Fate::Lost, |component, _| {
        component.is_loop()
    });
    family.misreads(
        "a 4-loop is taken for a chain",
        Fate::OtherKind,
        |component, _| component.is_loop() && component.boxes.len() == 4,
    );
    family.misreads(
        "only 2 x 2 squares are loops",
        Fate::OtherKind,
        |component, _| component.is_loop() && component.boxes.len() > 4,
    );
    family.misreads(
        "the step back to the box before closes a loop",
        Fate::OtherKind,
        |component, _| !component.is_loop() && component.boxes.len() > 1,
    );
    family.misreads(
        "a chain whose end boxes touch is taken for a loop",
        Fate::OtherKind,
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
    family.misreads(
        "a chain needs its ends on different sides",
        Fate::OtherKind,
        |component, _| component.ends.is_some_and(|[a, b]| a == b),
    );
    family.misreads(
        "a chain that crosses the board is found twice",
        Fate::Twice,
        |component, _| component.ends.is_some_and(|[a, b]| a == b.opposite()),
    );
    family.misreads(
        "the corner box with two exits counts as one exit, and so as a loop",
        Fate::OtherKind,
        |component, _| component.boxes.len() == 1,
    );
}

fn by_shape(family: &mut Family) {
    let mut loop_if = |name: &str, rule: fn(Grid, &Component) -> bool| {
        family.board(name, move |position| {
            solve(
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
    family.board(
        "carries the border flag from a 1-chain to the next component",
        |position| {
            let mut stale = false;
            solve(
                position,
                position.components.iter().map(|component| {
                    let is_loop = component.is_loop() && !stale;
                    stale = size(component) == 1;
                    (size(component), is_loop)
                }),
            )
        },
    );
    family.board(
        "calls a chain of four or more a loop when both ends are on one side",
        |position| {
            solve(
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
    family.misreads(
        "a chain of even size whose end boxes touch is taken for a loop",
        Fate::OtherKind,
        |component, position| {
            let (first, last) = end_boxes(component);
            let touches = |side| position.board.grid().behind(first, side) == Some(last);
            !component.is_loop()
                && size(component) % 2 == 0
                && size(component) > 4
                && Side::ALL.into_iter().any(touches)
        },
    );
    family.misreads(
        "a chain is known by the exit of the first box found",
        Fate::OtherKind,
        |component, _| {
            let (one, other) = end_boxes(component);
            !component.is_loop() && one.min(other) != first_box(component)
        },
    );
    family.misreads(
        "a chain is known by the exit of the last box found",
        Fate::OtherKind,
        |component, _| {
            let (one, other) = end_boxes(component);
            !component.is_loop() && Some(&one.max(other)) != component.boxes.iter().max()
        },
    );
}
