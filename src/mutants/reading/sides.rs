//! Slips at one side or corner of the board.

use super::*;

pub fn add(family: &mut Family) {
    each_side(family);
    on_some_grids(family);
    each_corner(family);
}

fn each_side(family: &mut Family) {
    for (index, side) in Side::ALL.into_iter().enumerate() {
        let (next, name) = (Side::ALL[(index + 1) % 4], side.name());
        let mut blind = vec![
            (format!("the {name}"), vec![side]),
            (format!("the {name} and {}", next.name()), vec![side, next]),
        ];
        blind.push((
            format!("all but the {name}"),
            Side::ALL
                .into_iter()
                .filter(|&other| other != side)
                .collect(),
        ));
        if index < 2 {
            blind.push((
                format!("the {name} and {}", side.opposite().name()),
                vec![side, side.opposite()],
            ));
        }
        for (words, sides) in blind {
            for (fate, becomes) in [(Fate::OtherKind, "taken for a loop"), (Fate::Lost, "lost")] {
                let sides = sides.clone();
                family.misreads(
                    format!("exits on {words} are not seen, and such a chain is {becomes}"),
                    fate,
                    move |component, _| ends_on(component, &sides),
                );
            }
        }
        let exits = move |component: &Component, _: &Position| has_exit(component, side);
        family.misreads(
            format!("a chain needs two seen exits, and those on the {name} are not seen"),
            Fate::OtherKind,
            exits,
        );
        family.misreads(
            format!("a step off the {name} counts as a box"),
            Fate::Resized(1),
            exits,
        );
        family.misreads(
            format!("a loop along the {name} is taken for a chain"),
            Fate::OtherKind,
            move |component, position| component.is_loop() && touches(component, position, side),
        );
        family.misreads(
            format!("a loop along the {name} is lost"),
            Fate::Lost,
            move |component, position| component.is_loop() && touches(component, position, side),
        );
        family.misreads(
            format!("no search starts in the {name} line of boxes"),
            Fate::Lost,
            move |component, position| {
                component
                    .boxes
                    .iter()
                    .all(|&at| on_side(position, at, side))
            },
        );
    }
}

fn on_some_grids(family: &mut Family) {
    for (side, name) in [
        (Side::Bottom, "bottom is tested against M"),
        (Side::Right, "right is tested against N"),
    ] {
        let name = format!("the {name}, so its exits are not seen");
        family.misreads_on(name, NOT_SQUARE.1, Fate::OtherKind, move |component, _| {
            ends_on(component, &[side])
        });
    }
    let cases = [
        (Side::Top, WIDE),
        (Side::Left, TALL),
        (Side::Bottom, TALL),
        (Side::Bottom, WIDE),
        (Side::Bottom, TWENTY_ROWS),
        (Side::Right, WIDE),
        (Side::Bottom, LARGEST),
        (Side::Right, LARGEST),
    ];
    for (side, (when, grids)) in cases {
        let name = format!("exits on the {} are not seen {when}", side.name());
        family.misreads_on(name, grids, Fate::OtherKind, move |component, _| {
            ends_on(component, &[side])
        });
    }
    let anywhere: Grids = ("on any board", |_| true);
    let cases = [
        (Side::Top, anywhere),
        (Side::Left, anywhere),
        (Side::Bottom, TALL),
        (Side::Right, WIDE),
        (Side::Bottom, TWENTY_ROWS),
        (Side::Right, TWENTY_COLUMNS),
    ];
    for (side, (when, grids)) in cases {
        let name = format!(
            "a chain from the {} is walked like a loop {when}",
            side.name()
        );
        family.misreads_on(name, grids, Fate::Split, move |component, _| {
            ends_on(component, &[side])
        });
    }
    let only_right = |component: &Component, _: &Position| ends_on(component, &[Side::Right]);
    let name = "finds the right border by the number of rows";
    family.misreads_on(name, TALL.1, Fate::OtherKind, only_right);
    let name = "has no room for the last vertical edge of a row of twenty";
    family.misreads_on(name, TWENTY_COLUMNS.1, Fate::OtherKind, only_right);
}

fn each_corner(family: &mut Family) {
    for (index, corner) in CORNERS.into_iter().enumerate() {
        let is_alone = move |component: &Component, position: &Position| {
            component.boxes == [corners(position.board.grid())[index]]
        };
        let name = format!("a 1-chain in the {corner} corner");
        family.misreads(
            format!("{name} is taken for a loop"),
            Fate::OtherKind,
            is_alone,
        );
        let cases: &[Grids] = match index {
            0 => &[],
            3 => &[TALL, WIDE, LARGEST],
            _ => &[NOT_SQUARE],
        };
        for &(when, grids) in cases {
            family.misreads_on(
                format!("{name} is lost {when}"),
                grids,
                Fate::Lost,
                is_alone,
            );
        }
        let level = [Side::Top, Side::Bottom][index / 2];
        let upright = [Side::Left, Side::Right][index % 2];
        for side in [level, upright] {
            let name = format!(
                "a chain needs two seen exits, and the {} one of the {corner} box is not seen",
                side.name()
            );
            family.misreads(name, Fate::OtherKind, move |component, position| {
                let grid = position.board.grid();
                component
                    .edges
                    .contains(&grid.edge(corners(grid)[index], side))
            });
        }
    }
    family.misreads(
        "looks at the bottom right corner only if the bottom left is no 1-chain",
        Fate::Lost,
        |component, position| {
            let [.., left, right] = corners(position.board.grid());
            component.boxes == [right]
                && position
                    .components
                    .iter()
                    .any(|other| other.boxes == [left])
        },
    );
}
