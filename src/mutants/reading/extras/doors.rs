//! Doors, the missing edges of the border, that a solution does not see. What becomes of a chain
//! between two such doors depends on how loops are sought, so each slip is made in several ways.

use super::*;
use Side::*;

pub fn add(family: &mut Family) {
    sides(family);
    far_doors(family);
    family.weighing(3, corner_doors);
    hidden_doors(family);
    family.weighing(8, |family| {
        short_list(family, false, 64);
        short_list(family, true, 64);
    });
    short_list(family, false, 60);
    short_list(family, false, 40);
}

/// `is_unseen` gets a box, and the side by which it leads off the board.
fn unseen(
    family: &mut Family,
    doors: &str,
    grids: fn(Grid) -> bool,
    is_unseen: impl Fn(&Position, usize, Side) -> bool + Shared + Copy,
) {
    let is_missed = move |chain: &Component, position: &Position| {
        let (first, last) = end_boxes(chain);
        let are_unseen = |[one, other]: [Side; 2]| {
            is_unseen(position, first, one) && is_unseen(position, last, other)
        };
        chain.ends.is_some_and(are_unseen)
    };
    let name = |then: &str| format!("misses {doors}; {then}");
    family.misreads_on(
        name("an even chain is a loop"),
        grids,
        Fate::OtherKind,
        move |it, position| could_be_a_loop(it.boxes.len()) && is_missed(it, position),
    );
    family.misreads_on(name("loops are walked"), grids, Fate::Split, is_missed);
    // A search for loops need not look at the last row and column.
    let is_lost = move |it: &Component, position: &Position| {
        let is_last = |&at: &usize| on_side(position, at, Bottom) || on_side(position, at, Right);
        is_missed(it, position) && it.boxes.iter().all(is_last)
    };
    family.misreads_on(name("no loop starts last"), grids, Fate::Lost, is_lost);
}

fn sides(family: &mut Family) {
    let side = |family: &mut Family, side: Side, (when, grids): Grids| {
        let doors = format!("doors on the {} {when}", side.name());
        unseen(family, &doors, grids, move |_, _, door| door == side);
    };
    family.weighing(5, |family| {
        for grids in [ANY_GRID, TALL, TWENTY_ROWS] {
            side(family, Bottom, grids);
        }
        for grids in [ANY_GRID, WIDE, TWENTY_COLUMNS] {
            side(family, Right, grids);
        }
    });
    for grids in [ANY_GRID, TWENTY_COLUMNS] {
        side(family, Left, grids);
    }
    for (door, grids) in [
        (Top, ANY_GRID),
        (Bottom, WIDE),
        (Right, TALL),
        (Bottom, LARGEST),
    ] {
        side(family, door, grids);
    }
}

/// The scan along one side runs to the length of the other.
fn far_doors(family: &mut Family) {
    let far = |family: &mut Family, sides: &'static [Side]| {
        let words = Vec::from_iter(sides.iter().map(|side| side.name())).join(" and ");
        let grids = if sides.contains(&Bottom) { WIDE } else { TALL };
        let doors = format!("{words} doors beyond the shorter side's length");
        unseen(family, &doors, grids.1, move |position, at, side| {
            let Grid { rows, cols } = position.board.grid();
            sides.contains(&side) && (at / cols).max(at % cols) >= rows.min(cols)
        });
    };
    family.weighing(10, |family| {
        for sides in [&[Top, Bottom][..], &[Left, Right], &[Bottom]] {
            far(family, sides);
        }
    });
    far(family, &[Right]);
}

/// A border box is tried on the first side that leads off the board, and on no other.
fn corner_doors(family: &mut Family) {
    let orders = [
        [Top, Right, Bottom, Left],
        [Bottom, Right, Top, Left],
        [Top, Bottom, Left, Right],
        [Left, Right, Top, Bottom],
    ];
    for order in orders {
        let words = order.map(Side::name).join(", ");
        let doors = format!("a corner's second door of {words}");
        unseen(family, &doors, ANY_GRID.1, move |position, at, door| {
            order.into_iter().find(|&side| on_side(position, at, side)) != Some(door)
        });
    }
}

/// An `else` stands between the tests of two opposite sides.
fn hidden_doors(family: &mut Family) {
    for side in [Right, Bottom] {
        let doors = format!("a {} door opposite another", side.name());
        unseen(family, &doors, ANY_GRID.1, move |position, at, door| {
            let grid = position.board.grid();
            let across = match side {
                Right => at - at % grid.cols,
                _ => at % grid.cols,
            };
            door == side && position.board.missing()[grid.edge(across, side.opposite())]
        });
    }
}

/// The doors are listed in the order of their boxes or of the file, and the later ones dropped.
fn short_list(family: &mut Family, by_box: bool, most: usize) {
    let order = if by_box { "by box" } else { "in the file" };
    let name = format!("sees only the first {most} doors {order}");
    let has_more = move |grid: Grid| 2 * (grid.rows + grid.cols) > most;
    let places = move |chain: &Component| {
        let list = if by_box { &chain.boxes } else { &chain.edges };
        [list[0], list[list.len() - 1]]
    };
    family.board_on(name, has_more, move |position| {
        let chains = position.components.iter().filter(|it| !it.is_loop());
        let mut doors: Vec<usize> = chains.flat_map(places).collect();
        doors.sort_unstable();
        let last_kept = *doors.get(most - 1).unwrap_or(&usize::MAX);
        Fate::OtherKind.befalls(position, |it| {
            !it.is_loop() && places(it).iter().all(|&door| door > last_kept)
        })
    });
}
