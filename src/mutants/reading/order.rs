//! Lists that stay partly in the order in which the components were found.

use super::*;
use crate::mutants::family::{Scope, kind};
use crate::mutants::lists::{List, spoilt};

pub fn add(family: &mut Family) {
    for scope in Scope::ALL {
        unsorted(family, scope);
    }
    family.board(
        "sorts the chains and leaves the loops in board order",
        |position| {
            Some(value(
                position.profile.chains(),
                &in_board_order(position, true),
            ))
        },
    );
    family.board(
        "opens short chains first and leaves the long ones in board order",
        |position| {
            let mut chains = in_board_order(position, false);
            chains.sort_by_key(|&size| size.min(3));
            Some(value(&chains, position.profile.loops()))
        },
    );
    family.board("sorts all the chains but the last one found", |position| {
        let mut chains = in_board_order(position, false);
        if let Some((_, others)) = chains.split_last_mut() {
            others.sort_unstable();
        }
        Some(value(&chains, position.profile.loops()))
    });
    family.board("sorts only as many loops as there are chains", |position| {
        let mut loops = in_board_order(position, true);
        let sorted = loops.len().min(position.profile.chains().len());
        loops[..sorted].sort_unstable();
        Some(value(position.profile.chains(), &loops))
    });
    family.board("sorts only as many chains as there are loops", |position| {
        let mut chains = in_board_order(position, false);
        let sorted = chains.len().min(position.profile.loops().len());
        chains[..sorted].sort_unstable();
        Some(value(&chains, position.profile.loops()))
    });
    for (is_loop, most) in [(false, 8), (false, 20), (false, 32), (true, 20), (true, 64)] {
        let name = format!(
            "the {}s found after the first {most} are dropped",
            kind(is_loop)
        );
        family.board_on(
            name,
            move |grid| grid.boxes() > 2 * most,
            move |position| {
                let mut found = 0;
                let is_kept = |component: &&Component| {
                    found += usize::from(component.is_loop() == is_loop);
                    component.is_loop() != is_loop || found <= most
                };
                solve(
                    position,
                    position.components.iter().filter(is_kept).map(seen),
                )
            },
        );
    }
    for is_loop in [false, true] {
        let name = format!("the {}s get one pass of bubble sort", kind(is_loop));
        family.board(name, move |position| {
            let mut list = in_board_order(position, is_loop);
            (1..list.len()).for_each(|next| list[next - 1..=next].sort_unstable());
            Some(match is_loop {
                true => value(position.profile.chains(), &list),
                false => value(&list, position.profile.loops()),
            })
        });
    }
}

fn unsorted(family: &mut Family, scope: Scope) {
    type Slip = (&'static str, fn(&mut List));
    let slips: [Slip; 4] = [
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
            if !scope.covers(is_loop) {
                list.sort_unstable();
            }
            list
        })
    };
    for (name, slip) in slips {
        family.board(format!("the {scope} sizes {name}"), move |position| {
            spoilt(scope, lists(position), slip)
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
