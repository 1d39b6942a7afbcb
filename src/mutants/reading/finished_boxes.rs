//! Mutants that mishandle the boxes that are finished at the start.

use super::effect::{FoundSizes, best_play};
use super::geometry::{first_box, on_side, size};
use crate::game::{Position, Side};
use crate::mutants::registry::{Registry, kind_name};

pub fn add(registry: &mut Registry) {
    type Place = (&'static str, fn(&Position, usize) -> bool);
    let places: [Place; 3] = [
        ("", |_, _| true),
        (" on the border", |position, at| {
            Side::ALL.iter().any(|&side| on_side(position, at, side))
        }),
        (" off the border", |position, at| {
            !Side::ALL.iter().any(|&side| on_side(position, at, side))
        }),
    ];
    let finished = |position: &Position, place: fn(&Position, usize) -> bool| {
        (0..position.board.grid().boxes())
            .filter(|&at| position.board.gaps(at).next().is_none() && place(position, at))
            .count()
    };
    for (words, place) in places {
        for (size, is_loop) in [(1, false), (0, false), (1, true), (0, true)] {
            registry.on_board(
                format!(
                    "a finished box{words} is a {} of {size}",
                    kind_name(is_loop)
                ),
                move |position| {
                    let mut found_sizes = FoundSizes::default();
                    position
                        .components
                        .iter()
                        .for_each(|component| found_sizes.add_component(component));
                    (0..finished(position, place)).for_each(|_| found_sizes.add(size, is_loop));
                    found_sizes.answer(position)
                },
            );
        }
    }
    let count =
        |position: &Position| (position.board.grid().boxes() - position.profile.boxes()) as i32;
    registry.on_board("finished boxes go to Tamta", move |position| {
        Some(position.answer - count(position))
    });
    registry.on_board(
        "an odd number of finished boxes changes who opens",
        move |position| Some(position.answer * (1 - count(position) % 2 * 2)),
    );
    registry.on_board("crashes when no box is finished", move |position| {
        (count(position) > 0).then_some(position.answer)
    });
    registry.on_grids(
        "labels components in a byte and spends labels on finished boxes",
        |grid| grid.boxes() > 255,
        |position| {
            let finished = |at: &usize| position.board.gaps(*at).next().is_none();
            let mut labelled = [(0, false); 256];
            let (mut from, mut label) = (0, 0);
            for component in &position.components {
                label += 1 + (from..first_box(component)).filter(finished).count();
                from = first_box(component);
                labelled[label % 256] = (
                    labelled[label % 256].0 + size(component),
                    component.is_loop(),
                );
            }
            best_play(position, labelled.into_iter().filter(|&(size, _)| size > 0))
        },
    );
    registry.on_grids(
        "has room for 200 components, finished boxes among them",
        |grid| grid.boxes() > 200,
        |position| {
            let finished = position.board.grid().boxes() - position.profile.boxes();
            (finished + position.components.len() <= 200).then_some(position.answer)
        },
    );
}
