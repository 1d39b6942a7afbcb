//! Extra mutants that overlook some doors. In their names, a door is a missing edge on the border.
//!
//! What becomes of a chain between two such doors depends on how a solution looks for loops, so
//! each mistake comes in three variants.

use crate::game::{Component, Grid, Position, Side};
use crate::mutants::reading::effect::Effect;
use crate::mutants::reading::geometry::{
    ANY_GRID, GridClass, LARGEST, TALL, TWENTY_COLUMNS, TWENTY_ROWS, WIDE, could_be_a_loop,
    end_boxes, on_side,
};
use crate::mutants::registry::{Registry, ThreadSafe};
use Side::*;

pub fn add(registry: &mut Registry) {
    sides(registry);
    far_doors(registry);
    registry.with_weight(3, corner_doors);
    hidden_doors(registry);
    registry.with_weight(8, |registry| {
        short_list(registry, false, 64);
        short_list(registry, true, 64);
    });
    short_list(registry, false, 60);
    short_list(registry, false, 40);
}

/// Declares the three variants of a mistake. `is_unseen` gets a box, and the side by which it leads
/// off the board.
fn unseen(
    registry: &mut Registry,
    doors: &str,
    grids: fn(Grid) -> bool,
    is_unseen: impl Fn(&Position, usize, Side) -> bool + ThreadSafe + Copy,
) {
    let is_missed = move |chain: &Component, position: &Position| {
        let (first, last) = end_boxes(chain);
        let are_unseen = |[one, other]: [Side; 2]| {
            is_unseen(position, first, one) && is_unseen(position, last, other)
        };
        chain.ends.is_some_and(are_unseen)
    };
    let name = |then: &str| format!("misses {doors}; {then}");
    registry.misreads_on(
        name("an even chain is a loop"),
        grids,
        Effect::OtherKind,
        move |component, position| {
            could_be_a_loop(component.boxes.len()) && is_missed(component, position)
        },
    );
    registry.misreads_on(name("loops are walked"), grids, Effect::Split, is_missed);
    // A search for loops need not look at the last row and column.
    let is_lost = move |component: &Component, position: &Position| {
        let is_last = |&at: &usize| on_side(position, at, Bottom) || on_side(position, at, Right);
        is_missed(component, position) && component.boxes.iter().all(is_last)
    };
    registry.misreads_on(name("no loop starts last"), grids, Effect::Lost, is_lost);
}

fn sides(registry: &mut Registry) {
    let side = |registry: &mut Registry, side: Side, (when, grids): GridClass| {
        let doors = format!("doors on the {} {when}", side.name());
        unseen(registry, &doors, grids, move |_, _, door| door == side);
    };
    registry.with_weight(5, |registry| {
        for grids in [ANY_GRID, TALL, TWENTY_ROWS] {
            side(registry, Bottom, grids);
        }
        for grids in [ANY_GRID, WIDE, TWENTY_COLUMNS] {
            side(registry, Right, grids);
        }
    });
    for grids in [ANY_GRID, TWENTY_COLUMNS] {
        side(registry, Left, grids);
    }
    for (door, grids) in [
        (Top, ANY_GRID),
        (Bottom, WIDE),
        (Right, TALL),
        (Bottom, LARGEST),
    ] {
        side(registry, door, grids);
    }
}

/// These mutants scan one side of the board only as far as the other side is long.
fn far_doors(registry: &mut Registry) {
    let far = |registry: &mut Registry, sides: &'static [Side]| {
        let words = Vec::from_iter(sides.iter().map(|side| side.name())).join(" and ");
        let grids = if sides.contains(&Bottom) { WIDE } else { TALL };
        let doors = format!("{words} doors beyond the shorter side's length");
        unseen(registry, &doors, grids.1, move |position, at, side| {
            let Grid { rows, cols } = position.board.grid();
            sides.contains(&side) && (at / cols).max(at % cols) >= rows.min(cols)
        });
    };
    registry.with_weight(10, |registry| {
        for sides in [&[Top, Bottom][..], &[Left, Right], &[Bottom]] {
            far(registry, sides);
        }
    });
    far(registry, &[Right]);
}

/// These mutants try a corner box on the first side that leads off the board, and not on the
/// second.
fn corner_doors(registry: &mut Registry) {
    let orders = [
        [Top, Right, Bottom, Left],
        [Bottom, Right, Top, Left],
        [Top, Bottom, Left, Right],
        [Left, Right, Top, Bottom],
    ];
    for order in orders {
        let words = order.map(Side::name).join(", ");
        let doors = format!("a corner's second door of {words}");
        unseen(registry, &doors, ANY_GRID.1, move |position, at, door| {
            order.into_iter().find(|&side| on_side(position, at, side)) != Some(door)
        });
    }
}

/// These mutants have an `else` between their tests of two opposite sides.
fn hidden_doors(registry: &mut Registry) {
    for side in [Right, Bottom] {
        let doors = format!("a {} door opposite another", side.name());
        unseen(registry, &doors, ANY_GRID.1, move |position, at, door| {
            let grid = position.board.grid();
            let across = match side {
                Right => at - at % grid.cols,
                _ => at % grid.cols,
            };
            door == side && position.board.missing()[grid.edge(across, side.opposite())]
        });
    }
}

/// Declares a mutant that has room for only `most` doors, which it lists in the order of their
/// boxes or of their edges.
fn short_list(registry: &mut Registry, by_box: bool, most: usize) {
    let order = if by_box { "by box" } else { "in the file" };
    let name = format!("sees only the first {most} doors {order}");
    let has_more = move |grid: Grid| 2 * (grid.rows + grid.cols) > most;
    let places = move |chain: &Component| {
        let list = if by_box { &chain.boxes } else { &chain.edges };
        [list[0], list[list.len() - 1]]
    };
    registry.on_grids(name, has_more, move |position| {
        let chains = position
            .components
            .iter()
            .filter(|component| !component.is_loop());
        let mut doors: Vec<usize> = chains.flat_map(places).collect();
        doors.sort_unstable();
        let last_kept = *doors.get(most - 1).unwrap_or(&usize::MAX);
        Effect::OtherKind.apply(position, |component| {
            !component.is_loop() && places(component).iter().all(|&door| door > last_kept)
        })
    });
}
