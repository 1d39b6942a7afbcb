//! Mutants that sort, thin out or walk the lists of sizes wrongly, or that cannot handle an empty
//! list.

use super::registry::{AffectedKinds, Registry, kind_name};
use super::theory::{after_short, split_short};
use crate::game::solve::Offer;
use crate::game::value;

pub type List = Vec<i32>;

/// Runs the DP after `change` has been made to the affected lists. `lists` has the chains and then
/// the loops.
pub fn value_after_change(
    affected: AffectedKinds,
    mut lists: [List; 2],
    change: impl Fn(&mut List),
) -> Option<i32> {
    for is_loop in [false, true]
        .into_iter()
        .filter(|&is_loop| affected.covers(is_loop))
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

pub fn add(registry: &mut Registry) {
    type Mistake = (&'static str, fn(&mut List));
    let mistakes: [Mistake; 8] = [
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
    for affected in AffectedKinds::ALL {
        for (name, mistake) in mistakes {
            registry.on_sizes(
                format!("the {affected} sizes {name}"),
                move |chains, loops| {
                    value_after_change(affected, [chains.into(), loops.into()], mistake)
                },
            );
        }
        for most in [1, 2, 3, 4, 8, 15] {
            registry.on_sizes(
                format!("at most {most} of each {affected} size are kept"),
                move |chains, loops| {
                    value_after_change(affected, [chains.into(), loops.into()], |list| {
                        at_most_copies(list, most)
                    })
                },
            );
        }
    }

    registry.on_sizes("2-chains are opened before 1-chains", |chains, loops| {
        let (short, long) = split_short(chains);
        Some(after_short(
            &short.iter().rev().copied().collect::<List>(),
            value(long, loops),
        ))
    });
    registry.on_sizes(
        "3-chains are played off with the short ones",
        |chains, loops| {
            let (short, long) = chains.split_at(chains.partition_point(|&size| size <= 3));
            Some(after_short(short, value(long, loops)))
        },
    );
    registry.on_sizes(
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
    registry.on_sizes("the two lists are swapped", |chains, loops| {
        Some(value(loops, chains))
    });
    sort_keys(registry);
    empty(registry);
}

/// These mutants go wrong when one kind of component is missing or used up.
fn empty(registry: &mut Registry) {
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
        registry.on_sizes(format!("crashes when {when}"), move |chains, loops| {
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
        registry.reply_rule(
            format!("the table is 0 where only {}s are left", kind_name(is_loop)),
            move |offer| {
                let rest = if one_kind(offer) { 0 } else { offer.rest };
                Offer { rest, ..*offer }.best()
            },
        );
        registry.control_rule(
            format!(
                "control is never kept once only {}s are left",
                kind_name(is_loop)
            ),
            move |offer| (offer.is_loop == is_loop && one_kind(offer)).then_some(false),
        );
        registry.control_rule(
            format!(
                "control is kept to the end once only {}s are left",
                kind_name(is_loop)
            ),
            move |offer| {
                (offer.is_loop == is_loop && one_kind(offer)).then_some(offer.left.count() > 0)
            },
        );
    }
}

/// These mutants sort the sizes by a wrong key.
fn sort_keys(registry: &mut Registry) {
    registry.on_sizes("sorts the sizes as text", |chains, loops| {
        Some(value(
            &sorted_by(chains, i32::to_string),
            &sorted_by(loops, i32::to_string),
        ))
    });
    registry.on_sizes("sorts by the low byte of the size", |chains, loops| {
        Some(value(
            &sorted_by(chains, |&size| size as u8),
            &sorted_by(loops, |&size| size as u8),
        ))
    });
    registry.on_sizes("sorts the loops from the largest", |chains, loops| {
        Some(value(chains, &sorted_by(loops, |&size| -size)))
    });
    registry.on_sizes("counting sort stops before size 400", |chains, loops| {
        Some(value(
            &chains[..chains.partition_point(|&size| size < 400)],
            &loops[..loops.partition_point(|&size| size < 400)],
        ))
    });
    registry.on_sizes("marks a loop by adding 100 to its size", |chains, loops| {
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
