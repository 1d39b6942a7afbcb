//! Slips in sorting, thinning and walking the lists of sizes, and in lists that are empty.

use super::family::{Family, Scope, kind};
use super::theory::{after_short, split_short};
use crate::game::solve::Offer;
use crate::game::value;

pub type List = Vec<i32>;

/// The DP on lists that `change` has spoilt.
pub fn spoilt(scope: Scope, mut lists: [List; 2], change: impl Fn(&mut List)) -> Option<i32> {
    for is_loop in [false, true]
        .into_iter()
        .filter(|&is_loop| scope.covers(is_loop))
    {
        change(&mut lists[usize::from(is_loop)]);
    }
    Some(value(&lists[0], &lists[1]))
}

fn at_most_copies(list: &mut List, most: usize) {
    *list = list
        .chunk_by(i32::eq)
        .flat_map(|run| run.iter().take(most).copied())
        .collect();
}

pub fn add(family: &mut Family) {
    type Slip = (&'static str, fn(&mut List));
    let slips: [Slip; 8] = [
        ("are sorted from the largest", |list| list.reverse()),
        ("are sorted as text", |list| {
            list.sort_by_cached_key(i32::to_string)
        }),
        ("lose the smallest", |list| {
            _ = list.drain(..list.len().min(1))
        }),
        ("lose the largest", |list| _ = list.pop()),
        ("start with the largest", |list| {
            _ = list.pop().map(|largest| list.insert(0, largest))
        }),
        ("cancel in equal pairs", |list| {
            *list = list
                .chunk_by(i32::eq)
                .filter(|run| run.len() % 2 == 1)
                .map(|run| run[0])
                .collect()
        }),
        ("are added up when equal", |list| {
            *list = list.chunk_by(i32::eq).map(|run| run.iter().sum()).collect()
        }),
        ("keep a 0 from counting from 1", |list| list.insert(0, 0)),
    ];
    for scope in Scope::ALL {
        for (name, slip) in slips {
            family.sizes(format!("the {scope} sizes {name}"), move |chains, loops| {
                spoilt(scope, [chains.into(), loops.into()], slip)
            });
        }
        for most in [1, 2, 3, 4, 8, 15] {
            family.sizes(
                format!("at most {most} of each {scope} size are kept"),
                move |chains, loops| {
                    spoilt(scope, [chains.into(), loops.into()], |list| {
                        at_most_copies(list, most)
                    })
                },
            );
        }
    }

    family.sizes("2-chains are opened before 1-chains", |chains, loops| {
        let (short, long) = split_short(chains);
        Some(after_short(
            &short.iter().rev().copied().collect::<List>(),
            value(long, loops),
        ))
    });
    family.sizes(
        "3-chains are played off with the short ones",
        |chains, loops| {
            let (short, long) = chains.split_at(chains.partition_point(|&size| size <= 3));
            Some(after_short(short, value(long, loops)))
        },
    );
    family.sizes(
        "a loop is dropped when a chain has its size",
        |chains, loops| {
            Some(value(
                chains,
                &loops
                    .iter()
                    .copied()
                    .filter(|size| !chains.contains(size))
                    .collect::<List>(),
            ))
        },
    );
    family.sizes("the two lists are swapped", |chains, loops| {
        Some(value(loops, chains))
    });
    sort_keys(family);
    empty(family);
}

fn empty(family: &mut Family) {
    type Case = (&'static str, fn(&[i32], &[i32]) -> bool);
    let cases: [Case; 9] = [
        ("there are no components", |chains, loops| {
            chains.is_empty() && loops.is_empty()
        }),
        ("there are no chains", |chains, _| chains.is_empty()),
        ("there are no loops", |_, loops| loops.is_empty()),
        ("there are loops but no chains", |chains, loops| {
            chains.is_empty() && !loops.is_empty()
        }),
        ("there are chains but no loops", |chains, loops| {
            !chains.is_empty() && loops.is_empty()
        }),
        ("there is only one component", |chains, loops| {
            chains.len() + loops.len() == 1
        }),
        ("no chain is short", |chains, _| {
            chains.first().is_some_and(|&size| size > 2)
        }),
        ("there are only short chains", |chains, loops| {
            loops.is_empty() && chains.last().is_some_and(|&size| size <= 2)
        }),
        ("there are loops and only short chains", |chains, loops| {
            !loops.is_empty() && chains.last().is_some_and(|&size| size <= 2)
        }),
    ];
    for (when, case) in cases {
        family.sizes(format!("crashes when {when}"), move |chains, loops| {
            (!case(chains, loops)).then(|| value(chains, loops))
        });
    }
    for is_loop in [false, true] {
        let one_kind = move |offer: &Offer| {
            if is_loop {
                offer.left.chains.is_empty()
            } else {
                offer.left.loops.is_empty()
            }
        };
        family.reply(
            format!("the table is 0 where only {}s are left", kind(is_loop)),
            move |offer| {
                let rest = if one_kind(offer) { 0 } else { offer.rest };
                Offer { rest, ..*offer }.best()
            },
        );
        family.keeps(
            format!(
                "control is never kept once only {}s are left",
                kind(is_loop)
            ),
            move |offer| (offer.is_loop == is_loop && one_kind(offer)).then_some(false),
        );
        family.keeps(
            format!(
                "control is kept to the end once only {}s are left",
                kind(is_loop)
            ),
            move |offer| {
                (offer.is_loop == is_loop && one_kind(offer)).then_some(offer.left.count() > 0)
            },
        );
    }
}

fn sort_keys(family: &mut Family) {
    family.sizes("sorts the sizes as text", |chains, loops| {
        Some(value(
            &sorted_by(chains, i32::to_string),
            &sorted_by(loops, i32::to_string),
        ))
    });
    family.sizes("sorts by the low byte of the size", |chains, loops| {
        Some(value(
            &sorted_by(chains, |&size| size as u8),
            &sorted_by(loops, |&size| size as u8),
        ))
    });
    family.sizes("sorts the loops from the largest", |chains, loops| {
        Some(value(chains, &sorted_by(loops, |&size| -size)))
    });
    family.sizes("counting sort stops before size 400", |chains, loops| {
        Some(value(
            &chains[..chains.partition_point(|&size| size < 400)],
            &loops[..loops.partition_point(|&size| size < 400)],
        ))
    });
    family.sizes("marks a loop by adding 100 to its size", |chains, loops| {
        let (chains, marked) = chains.split_at(chains.partition_point(|&size| size <= 100));
        let loops: Vec<i32> = marked
            .iter()
            .map(|size| size - 100)
            .chain(loops.iter().copied())
            .collect();
        Some(value(chains, &sorted_by(&loops, |&size| size)))
    });
}

fn sorted_by<K: Ord>(sizes: &[i32], key: impl Fn(&i32) -> K) -> Vec<i32> {
    let mut sorted = sizes.to_vec();
    sorted.sort_by_cached_key(key);
    sorted
}
