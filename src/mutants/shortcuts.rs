//! Mutants that guess instead of searching, or that shrink the game in a way that changes its
//! value.

use super::registry::{Registry, kind_name};
use super::theory::{after_short, all_left, controlled, copies, split_short, total};
use crate::game::value;
use std::borrow::Cow;

pub fn add(registry: &mut Registry) {
    guesses(registry);
    periods(registry);
    merges(registry);
}

/// These mutants play off the short chains, and guess the margin of the player in control of the
/// rest.
fn guesses(registry: &mut Registry) {
    let mut guesses = |name: &str, margin: fn(&[i32], &[i32]) -> i32| {
        registry.on_sizes(name, move |chains, loops| {
            let (short, long) = split_short(chains);
            Some(after_short(short, -margin(long, loops)))
        });
    };
    guesses(
        "trusts the controlled value above twelve long components",
        |chains, loops| {
            if chains.len() + loops.len() > 12 {
                controlled(&all_left(chains, loops)).abs()
            } else {
                -value(chains, loops)
            }
        },
    );
    guesses(
        "trusts a controlled value of zero or one",
        |chains, loops| match controlled(&all_left(chains, loops)) {
            margin @ 0.. => margin,
            _ => -value(chains, loops),
        },
    );
    guesses(
        "guesses by parity of boxes when control is far too dear",
        |chains, loops| {
            if controlled(&all_left(chains, loops)) < -8 {
                2 - (total(chains) + total(loops)) % 2
            } else {
                -value(chains, loops)
            }
        },
    );
    guesses(
        "gives the bonus of a loop when the largest component is one",
        |chains, loops| {
            let margin =
                total(chains) + total(loops) - 4 * chains.len() as i32 - 8 * loops.len() as i32
                    + if loops.last() > chains.last() { 8 } else { 4 };
            if controlled(&all_left(chains, loops)) >= 2 {
                margin
            } else {
                -value(chains, loops)
            }
        },
    );
    guesses(
        "misses the bonus of six for 3-chains among loops",
        |chains, loops| {
            let margin = controlled(&all_left(chains, loops))
                - if chains.last() == Some(&3) && !loops.is_empty() {
                    2
                } else {
                    0
                };
            if margin >= 2 {
                margin
            } else {
                -value(chains, loops)
            }
        },
    );
    guesses(
        "merges all chains of four or more and all loops of eight or more",
        |chains, loops| {
            let (threes, long) = chains.split_at(chains.partition_point(|&size| size < 4));
            let (small, large) = loops.split_at(loops.partition_point(|&size| size < 8));
            let merged =
                total(long) + total(large) - 4 * long.len() as i32 - 8 * large.len() as i32 + 4;
            if long.len() + large.len() < 2 {
                -value(chains, loops)
            } else {
                -value(&[threes, &[merged]].concat(), small)
            }
        },
    );
    type Guess = (&'static str, fn(i32) -> i32);
    let guesses: [Guess; 3] = [
        ("1 or 2 by parity", |boxes| 2 - boxes % 2),
        ("0 or 1 by parity", |boxes| boxes % 2),
        ("the distance of the size to a multiple of 4", |boxes| {
            (boxes % 4).min(4 - boxes % 4)
        }),
    ];
    for (what, guess) in guesses {
        for below in [2, 0, -4, -16] {
            let name = format!("below a controlled value of {below}, the margin is {what}");
            registry.on_sizes(name, move |chains, loops| {
                let (short, long) = split_short(chains);
                let left = all_left(long, loops);
                let margin = controlled(&left);
                Some(match left.count() > 0 && margin < below {
                    true => after_short(short, -guess(left.boxes)),
                    false => value(chains, loops),
                })
            });
        }
    }
}

/// Removes copies of `size`, `period` at a time, while at least `least` would remain.
pub fn thinned(sizes: &[i32], size: i32, least: usize, period: usize) -> Cow<'_, [i32]> {
    if sizes.len() < least + period {
        return sizes.into();
    }
    let from = sizes.partition_point(|&other| other < size);
    let removed = copies(sizes, size).saturating_sub(least) / period * period;
    [&sizes[..from], &sizes[from + removed..]].concat().into()
}

/// These mutants suppose that the answer repeats as copies of one component are added.
fn periods(registry: &mut Registry) {
    let mut thins = |name: &str, (size, is_loop), least, period| {
        registry.on_sizes(name, move |chains, loops| {
            Some(match is_loop {
                true => value(chains, &thinned(loops, size, least, period)),
                false => value(&thinned(chains, size, least, period), loops),
            })
        });
    };
    thins(
        "cancels 4-loops in pairs down to four or five",
        (4, true),
        4,
        2,
    );
    thins(
        "cancels 6-loops in pairs down to two or three",
        (6, true),
        2,
        2,
    );
    thins(
        "cancels 3-chains in pairs down to six or seven",
        (3, false),
        6,
        2,
    );
    // Each row has a component, the supposed period, and the counts from which it is supposed to
    // hold.
    let periods: [((i32, bool), usize, &[usize]); 9] = [
        ((4, true), 1, &[5, 6, 10, 20, 32, 64]),
        ((4, true), 2, &[0, 1, 2, 3, 8, 10, 16, 20, 32, 40]),
        ((4, true), 4, &[0, 4, 8, 16, 32]),
        ((6, true), 1, &[3, 5, 10, 20, 32]),
        ((6, true), 2, &[0, 1, 3, 4, 8, 16, 30]),
        ((3, false), 1, &[3, 5, 7, 10, 20]),
        ((3, false), 2, &[0, 1, 2, 3, 4, 10, 16]),
        ((3, false), 4, &[0, 2, 4, 8]),
        ((2, false), 1, &[2, 7, 10, 16, 20, 31]),
    ];
    for (component @ (size, is_loop), period, counts) in periods {
        let them = format!("{size}-{}s", kind_name(is_loop));
        for &least in counts {
            let name = match period {
                1 => format!("counts {them} only up to {least}"),
                _ => format!("supposes a period of {period} in the {them} from {least} on"),
            };
            thins(&name, component, least, period);
        }
    }
    registry.on_sizes(
        "keeps at most three copies of each size",
        |chains, loops| {
            let few = |list: &[i32]| {
                list.chunk_by(i32::eq)
                    .flat_map(|run| run.iter().take(3))
                    .copied()
                    .collect::<Vec<_>>()
            };
            Some(value(&few(chains), &few(loops)))
        },
    );
}

/// Replaces the sizes from `least` on by a single one. It nets as much as they do for a player who
/// pays `price` to keep control of each.
fn merged(sizes: &[i32], least: i32, price: i32) -> Vec<i32> {
    let (small, large) = sizes.split_at(sizes.partition_point(|&size| size < least));
    let mut sizes = small.to_vec();
    if !large.is_empty() {
        sizes.push(total(large) - price * (large.len() as i32 - 1));
    }
    sizes.sort_unstable();
    sizes
}

fn merges(registry: &mut Registry) {
    registry.on_sizes(
        "searches the ten smallest of each kind and keeps control of the others",
        |chains, loops| {
            let trim = |list: &[i32], price| {
                let mut kept = list[..list.len().min(10)].to_vec();
                if let Some(last) = kept.last_mut() {
                    *last += list.iter().skip(10).map(|size| size - price).sum::<i32>();
                }
                kept
            };
            Some(value(&trim(chains, 4), &trim(loops, 8)))
        },
    );
    registry.on_sizes("merges all loops of six or more", |chains, loops| {
        Some(value(chains, &merged(loops, 6, 8)))
    });
    registry.on_sizes("merges all chains of three or more", |chains, loops| {
        Some(value(&merged(chains, 3, 4), loops))
    });
    registry.on_sizes(
        "merges loops of eight or more at the price of a chain",
        |chains, loops| Some(value(chains, &merged(loops, 8, 4))),
    );
    registry.on_sizes(
        "merges loops of eight or more into the longest chain, even one of 3",
        |chains, loops| {
            let (small, large) = loops.split_at(loops.partition_point(|&size| size < 8));
            let mut chains = chains.to_vec();
            let Some(longest @ 3..) = chains.last_mut() else {
                return Some(value(&chains, loops));
            };
            *longest += total(large) - 8 * large.len() as i32;
            Some(value(&chains, small))
        },
    );
    registry.on_sizes(
        "leaves out 4-chains, which net nothing, unless nothing else is there",
        |chains, loops| {
            let least = usize::from(copies(chains, 4) == chains.len() + loops.len());
            Some(value(&thinned(chains, 4, least, 1), loops))
        },
    );
    registry.on_sizes(
        "leaves out 8-loops, which net nothing, unless nothing else is there",
        |chains, loops| {
            let least = usize::from(copies(loops, 8) == chains.len() + loops.len());
            Some(value(chains, &thinned(loops, 8, least, 1)))
        },
    );
}
