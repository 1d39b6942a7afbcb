//! Mutants that leave their lists of sizes partly in the order in which the components were found.

use super::effect::best_play;
use super::geometry::{size, size_and_kind};
use crate::game::{Component, Position, value};
use crate::mutants::lists::{List, value_after_change};
use crate::mutants::registry::{AffectedKinds, Registry, kind_name};

pub fn add(registry: &mut Registry) {
    for affected in AffectedKinds::ALL {
        unsorted(registry, affected);
    }
    registry.on_board(
        "sorts the chains and leaves the loops in board order",
        |position| {
            Some(value(
                position.profile.chains(),
                &in_board_order(position, true),
            ))
        },
    );
    registry.on_board(
        "opens short chains first and leaves the long ones in board order",
        |position| {
            let mut chains = in_board_order(position, false);
            chains.sort_by_key(|&size| size.min(3));
            Some(value(&chains, position.profile.loops()))
        },
    );
    registry.on_board("sorts all the chains but the last one found", |position| {
        let mut chains = in_board_order(position, false);
        if let Some((_, others)) = chains.split_last_mut() {
            others.sort_unstable();
        }
        Some(value(&chains, position.profile.loops()))
    });
    registry.on_board("sorts only as many loops as there are chains", |position| {
        let mut loops = in_board_order(position, true);
        let sorted = loops.len().min(position.profile.chains().len());
        loops[..sorted].sort_unstable();
        Some(value(position.profile.chains(), &loops))
    });
    registry.on_board("sorts only as many chains as there are loops", |position| {
        let mut chains = in_board_order(position, false);
        let sorted = chains.len().min(position.profile.loops().len());
        chains[..sorted].sort_unstable();
        Some(value(&chains, position.profile.loops()))
    });
    for (is_loop, most) in [(false, 8), (false, 20), (false, 32), (true, 20), (true, 64)] {
        let name = format!(
            "the {}s found after the first {most} are dropped",
            kind_name(is_loop)
        );
        registry.on_grids(
            name,
            move |grid| grid.boxes() > 2 * most,
            move |position| {
                let mut found = 0;
                let is_kept = |component: &&Component| {
                    found += usize::from(component.is_loop() == is_loop);
                    component.is_loop() != is_loop || found <= most
                };
                best_play(
                    position,
                    position
                        .components
                        .iter()
                        .filter(is_kept)
                        .map(size_and_kind),
                )
            },
        );
    }
    for is_loop in [false, true] {
        let name = format!("the {}s get one pass of bubble sort", kind_name(is_loop));
        registry.on_board(name, move |position| {
            let mut list = in_board_order(position, is_loop);
            (1..list.len()).for_each(|next| list[next - 1..=next].sort_unstable());
            Some(match is_loop {
                true => value(position.profile.chains(), &list),
                false => value(&list, position.profile.loops()),
            })
        });
    }
}

fn unsorted(registry: &mut Registry, affected: AffectedKinds) {
    type Mistake = (&'static str, fn(&mut List));
    let mistakes: [Mistake; 4] = [
        ("are never sorted", |_| {}),
        ("stay in the reverse order of the file", |list| {
            list.reverse()
        }),
        ("are sorted without the last", |list| {
            _ = list.split_last_mut().map(|(_, rest)| rest.sort_unstable())
        }),
        ("are sorted without the first", |list| {
            _ = list.split_first_mut().map(|(_, rest)| rest.sort_unstable())
        }),
    ];
    let lists = move |position: &Position| {
        [false, true].map(|is_loop| {
            let mut list = in_board_order(position, is_loop);
            if !affected.covers(is_loop) {
                list.sort_unstable();
            }
            list
        })
    };
    for (name, mistake) in mistakes {
        registry.on_board(format!("the {affected} sizes {name}"), move |position| {
            value_after_change(affected, lists(position), mistake)
        });
    }
}

pub fn in_board_order(position: &Position, is_loop: bool) -> Vec<i32> {
    position
        .components
        .iter()
        .filter(|component| component.is_loop() == is_loop)
        .map(size)
        .collect()
}
