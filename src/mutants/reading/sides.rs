//! Mutants that misread one side or corner of the board. An exit is a missing edge on the border.

use super::effect::Effect;
use super::geometry::{
    ANY_GRID, CORNERS, GridClass, LARGEST, NOT_SQUARE, TALL, TWENTY_COLUMNS, TWENTY_ROWS, WIDE,
    corners, ends_on, has_exit, on_side, touches,
};
use crate::game::{Component, Position, Side};
use crate::mutants::registry::Registry;

pub fn add(registry: &mut Registry) {
    each_side(registry);
    on_some_grids(registry);
    each_corner(registry);
}

fn each_side(registry: &mut Registry) {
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
            for (effect, becomes) in [
                (Effect::OtherKind, "taken for a loop"),
                (Effect::Lost, "lost"),
            ] {
                let sides = sides.clone();
                registry.misreads(
                    format!("exits on {words} are not seen, and such a chain is {becomes}"),
                    effect,
                    move |component, _| ends_on(component, &sides),
                );
            }
        }
        let exits = move |component: &Component, _: &Position| has_exit(component, side);
        registry.misreads(
            format!("a chain needs two seen exits, and those on the {name} are not seen"),
            Effect::OtherKind,
            exits,
        );
        registry.misreads(
            format!("a step off the {name} counts as a box"),
            Effect::Resized(1),
            exits,
        );
        registry.misreads(
            format!("a loop along the {name} is taken for a chain"),
            Effect::OtherKind,
            move |component, position| component.is_loop() && touches(component, position, side),
        );
        registry.misreads(
            format!("a loop along the {name} is lost"),
            Effect::Lost,
            move |component, position| component.is_loop() && touches(component, position, side),
        );
        registry.misreads(
            format!("no search starts in the {name} line of boxes"),
            Effect::Lost,
            move |component, position| {
                component
                    .boxes
                    .iter()
                    .all(|&at| on_side(position, at, side))
            },
        );
    }
}

fn on_some_grids(registry: &mut Registry) {
    for (side, name) in [
        (Side::Bottom, "bottom is tested against M"),
        (Side::Right, "right is tested against N"),
    ] {
        let name = format!("the {name}, so its exits are not seen");
        registry.misreads_on(
            name,
            NOT_SQUARE.1,
            Effect::OtherKind,
            move |component, _| ends_on(component, &[side]),
        );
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
        registry.misreads_on(name, grids, Effect::OtherKind, move |component, _| {
            ends_on(component, &[side])
        });
    }
    let cases = [
        (Side::Top, ANY_GRID),
        (Side::Left, ANY_GRID),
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
        registry.misreads_on(name, grids, Effect::Split, move |component, _| {
            ends_on(component, &[side])
        });
    }
    let only_right = |component: &Component, _: &Position| ends_on(component, &[Side::Right]);
    let name = "finds the right border by the number of rows";
    registry.misreads_on(name, TALL.1, Effect::OtherKind, only_right);
    let name = "has no room for the last vertical edge of a row of twenty";
    registry.misreads_on(name, TWENTY_COLUMNS.1, Effect::OtherKind, only_right);
}

fn each_corner(registry: &mut Registry) {
    for (index, corner) in CORNERS.into_iter().enumerate() {
        let is_alone = move |component: &Component, position: &Position| {
            component.boxes == [corners(position.board.grid())[index]]
        };
        let name = format!("a 1-chain in the {corner} corner");
        registry.misreads(
            format!("{name} is taken for a loop"),
            Effect::OtherKind,
            is_alone,
        );
        let cases: &[GridClass] = match index {
            0 => &[],
            3 => &[TALL, WIDE, LARGEST],
            _ => &[NOT_SQUARE],
        };
        for &(when, grids) in cases {
            registry.misreads_on(
                format!("{name} is lost {when}"),
                grids,
                Effect::Lost,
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
            registry.misreads(name, Effect::OtherKind, move |component, position| {
                let grid = position.board.grid();
                component
                    .edges
                    .contains(&grid.edge(corners(grid)[index], side))
            });
        }
    }
    registry.misreads(
        "looks at the bottom right corner only if the bottom left is no 1-chain",
        Effect::Lost,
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
