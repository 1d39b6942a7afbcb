//! Slips with the boxes that are finished already.

use super::*;
use crate::mutants::family::kind;

pub fn add(family: &mut Family) {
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
            family.board(
                format!("a finished box{words} is a {} of {size}", kind(is_loop)),
                move |position| {
                    let mut belief = Belief::default();
                    position
                        .components
                        .iter()
                        .for_each(|component| belief.add_as_it_is(component));
                    (0..finished(position, place)).for_each(|_| belief.add(size, is_loop));
                    belief.answer(position)
                },
            );
        }
    }
    let count =
        |position: &Position| (position.board.grid().boxes() - position.profile.boxes()) as i32;
    family.board("finished boxes go to Tamta", move |position| {
        Some(position.answer - count(position))
    });
    family.board(
        "an odd number of finished boxes changes who opens",
        move |position| Some(position.answer * (1 - count(position) % 2 * 2)),
    );
    family.board("crashes when no box is finished", move |position| {
        (count(position) > 0).then_some(position.answer)
    });
    family.board_on(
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
            solve(position, labelled.into_iter().filter(|&(size, _)| size > 0))
        },
    );
    family.board_on(
        "has room for 200 components, finished boxes among them",
        |grid| grid.boxes() > 200,
        |position| {
            let finished = position.board.grid().boxes() - position.profile.boxes();
            (finished + position.components.len() <= 200).then_some(position.answer)
        },
    );
}
