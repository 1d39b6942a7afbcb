//! Slips in walking along a component, and in choosing where to start.

use super::*;

pub fn add(family: &mut Family) {
    steps(family);
    starts(family);
}

fn steps(family: &mut Family) {
    family.misreads(
        "each chain is found from both ends",
        Fate::Twice,
        |component, _| !component.is_loop(),
    );
    family.misreads(
        "a 1-chain is found from both its exits",
        Fate::Twice,
        |component, _| component.boxes.len() == 1,
    );
    family.misreads(
        "no search starts in the first box",
        Fate::Lost,
        |component, _| component.boxes == [0],
    );
    family.misreads(
        "no search starts in the last box",
        Fate::Lost,
        |component, position| component.boxes == [position.board.grid().boxes() - 1],
    );
    family.misreads("a 1-chain is lost", Fate::Lost, |component, _| {
        component.boxes.len() == 1
    });
    family.misreads(
        "a chain's size is its number of edges",
        Fate::Resized(1),
        |component, _| !component.is_loop(),
    );
    family.misreads(
        "both steps off the board count as boxes",
        Fate::Resized(2),
        |component, _| !component.is_loop(),
    );
    family.misreads(
        "a loop's first box is counted twice",
        Fate::Resized(1),
        |component, _| component.is_loop(),
    );
    family.misreads(
        "a loop's last box is not counted",
        Fate::Resized(-1),
        |component, _| component.is_loop(),
    );
    family.misreads(
        "a component inside a loop is lost",
        Fate::Lost,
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
    family.board(
        "a walk that starts inside a chain goes one way only",
        |position| {
            let mut belief = Belief::default();
            for component in &position.components {
                let size = component.boxes.len();
                match (0..size).min_by_key(|&index| component.boxes[index]) {
                    Some(start) if !component.is_loop() && start > 0 && start + 1 < size => {
                        belief.add(start, false);
                        belief.add(size - start, false);
                    }
                    _ => belief.add_as_it_is(component),
                }
            }
            belief.answer(position)
        },
    );
    for (name, sticks) in [
        ("once a chain is found, all that follows is a chain", false),
        ("once a loop is found, all that follows is a loop", true),
    ] {
        family.board(name, move |position| {
            let (mut belief, mut stuck) = (Belief::default(), false);
            for component in &position.components {
                stuck |= component.is_loop() == sticks;
                belief.add(component.boxes.len(), stuck == sticks);
            }
            belief.answer(position)
        });
    }
    family.board(
        "the count of boxes is not reset between components",
        |position| {
            let (mut belief, mut total) = (Belief::default(), 0);
            for component in &position.components {
                total += component.boxes.len();
                belief.add(total, component.is_loop());
            }
            belief.answer(position)
        },
    );
    family.board(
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
                    false => seen(component),
                }
            };
            solve(position, position.components.iter().map(measured))
        },
    );
}

fn starts(family: &mut Family) {
    family.board(
        "starts chains only from the top, left and right borders",
        |position| {
            solve(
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
    family.board("never starts a search in the last row", |position| {
        let grid = position.board.grid();
        solve(
            position,
            position
                .components
                .iter()
                .filter(|component| first_box(component) < grid.boxes() - grid.cols)
                .map(seen),
        )
    });
    family.board("looks for loops only from inner boxes", |position| {
        let grid = position.board.grid();
        let inner = |&at: &usize| {
            Side::ALL
                .iter()
                .all(|&side| grid.behind(at, side).is_some())
        };
        solve(
            position,
            position
                .components
                .iter()
                .filter(|component| !component.is_loop() || component.boxes.iter().any(inner))
                .map(seen),
        )
    });
    family.board("counts a 1-chain from both of its edges", |position| {
        let again = position
            .components
            .iter()
            .filter(|component| size(component) == 1);
        solve(position, position.components.iter().chain(again).map(seen))
    });
    family.board_on(
        "looks for loops only in the first square of the board",
        NOT_SQUARE.1,
        |position| {
            let grid = position.board.grid();
            let reached = |at: &usize| at / grid.cols < grid.cols && at % grid.cols < grid.rows;
            solve(
                position,
                position
                    .components
                    .iter()
                    .filter(|component| !component.is_loop() || component.boxes.iter().any(reached))
                    .map(seen),
            )
        },
    );
    for (side, (when, grids)) in [(Side::Right, WIDE), (Side::Bottom, TALL)] {
        let name = format!("walks along the border only as far as the shorter side {when}");
        family.misreads_on(name, grids, Fate::OtherKind, move |component, position| {
            let grid = position.board.grid();
            let is_far =
                |at: usize| (at / grid.cols).max(at % grid.cols) >= grid.rows.min(grid.cols);
            let (first, last) = end_boxes(component);
            !component.is_loop() && !has_exit(component, side) && is_far(first) && is_far(last)
        });
    }
    for (lines, is_horizontal) in [("horizontal", true), ("vertical", false)] {
        let name = format!("searches start only from missing {lines} edges");
        family.misreads(name, Fate::Lost, move |component, position| {
            let horizontal = position.board.grid().horizontal_edges();
            component
                .edges
                .iter()
                .all(|&edge| (edge < horizontal) != is_horizontal)
        });
    }
    let name = "its list of exits ends at 32, and later chains are taken for loops";
    family.board_on(
        name,
        |grid| grid.rows + grid.cols > 16,
        |position| {
            let chains = position.components.iter().filter(|it| !it.is_loop());
            let mut exits: Vec<usize> = chains
                .flat_map(|it| <[_; 2]>::from(end_boxes(it)))
                .collect();
            exits.sort_unstable();
            let last_kept = *exits.get(31).unwrap_or(&usize::MAX);
            Fate::OtherKind.befalls(position, |component| {
                let (one, other) = end_boxes(component);
                !component.is_loop() && one.min(other) > last_kept
            })
        },
    );
    for (side, lines) in [(Side::Bottom, "rows"), (Side::Right, "columns")] {
        let name = format!("no loop is sought in the last two {lines}");
        family.misreads(name, Fate::Lost, move |component, position| {
            let next = position.board.grid().behind(first_box(component), side);
            component.is_loop() && next.is_some_and(|next| on_side(position, next, side))
        });
    }
}
