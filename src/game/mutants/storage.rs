//! Arrays that are too small, integers that are too narrow, poor sentinels and memo keys that collide.

use super::{Family, Offer, Scope, play};
use crate::game::solve::Left;
use crate::game::{Grid, value};
use std::collections::BTreeMap;

pub fn add(family: &mut Family) {
    capacities(family);
    integers(family);
    sentinels(family);
    memo_keys(family);
}

/// Round numbers, and one less than the most that each subtask allows.
fn capacities(family: &mut Family) {
    type Measure = (&'static str, fn(&[i32], &[i32]) -> i32, &'static [i32]);
    let measures: [Measure; 9] = [
        (
            "chains",
            |chains, _| chains.len() as i32,
            &[1, 4, 5, 10, 13, 20, 32, 39],
        ),
        (
            "loops",
            |_, loops| loops.len() as i32,
            &[1, 8, 20, 50, 64, 99],
        ),
        (
            "components",
            |chains, loops| (chains.len() + loops.len()) as i32,
            &[2, 5, 10, 16, 17, 32, 64, 100, 110, 120],
        ),
        (
            "boxes in a chain",
            |chains, _| *chains.last().unwrap_or(&0),
            &[10, 11, 20, 40, 48, 100, 255, 398, 399],
        ),
        (
            "boxes in a loop",
            |_, loops| *loops.last().unwrap_or(&0),
            &[10, 20, 46, 100, 255, 394, 398],
        ),
        (
            "unfinished boxes",
            |chains, loops| chains.iter().chain(loops).sum(),
            &[11, 48, 255, 399],
        ),
        (
            "missing edges",
            |chains, loops| chains.iter().chain(loops).sum::<i32>() + chains.len() as i32,
            &[16, 17, 32, 62, 400, 420, 439],
        ),
        (
            "1-chains",
            |chains, _| chains.partition_point(|&size| size == 1) as i32,
            &[1, 3],
        ),
        (
            "states in the table",
            |chains, loops| ((chains.len() + 1) * (loops.len() + 1)) as i32,
            &[400, 1000, 2500],
        ),
    ];
    for (what, measure, capacities) in measures {
        for &most in capacities {
            family.sizes(
                format!("its room for {what} ends at {most}"),
                move |chains, loops| (measure(chains, loops) <= most).then(|| value(chains, loops)),
            );
        }
    }
    type Size = (&'static str, fn(Grid) -> bool);
    let sizes: [Size; 15] = [
        ("has no room for 21 rows of dots", |grid| grid.rows >= 20),
        ("has no room for 21 columns of dots", |grid| grid.cols >= 20),
        ("has no room for the last box of 20 x 20", |grid| {
            grid.boxes() >= 400
        }),
        ("has no room for 8 rows of dots", |grid| grid.rows >= 7),
        ("has no room for 8 columns of dots", |grid| grid.cols >= 7),
        ("has no room for the last box of 7 x 7", |grid| {
            grid.boxes() >= 49
        }),
        ("has no room for 5 rows of dots", |grid| grid.rows >= 4),
        ("has no room for 5 columns of dots", |grid| grid.cols >= 4),
        ("reads N as one digit", |grid| grid.rows >= 10),
        ("reads M as one digit", |grid| grid.cols >= 10),
        ("sizes its rows by M, and overruns a tall board", |grid| {
            grid.rows > grid.cols
        }),
        (
            "sizes its columns by N, and overruns a wide board",
            |grid| grid.cols > grid.rows,
        ),
        ("survives swapped sides unless N is twice M", |grid| {
            grid.rows >= 2 * grid.cols
        }),
        ("survives swapped sides unless M is twice N", |grid| {
            grid.cols >= 2 * grid.rows
        }),
        ("assumes more than 9 boxes", |grid| grid.boxes() <= 9),
    ];
    for (name, crashes) in sizes {
        family.board(name, move |position| {
            (!crashes(position.board.grid())).then_some(position.answer)
        });
    }
}

fn integers(family: &mut Family) {
    type Cast = (&'static str, fn(i32) -> i32);
    let casts: [Cast; 3] = [
        ("a signed byte", |x| i32::from(x as i8)),
        ("an unsigned byte", |x| i32::from(x as u8)),
        ("a byte that saturates", |x| x.clamp(-128, 127)),
    ];
    for (narrow, cast) in casts {
        family.sizes(
            format!("the table's values are {narrow}"),
            move |chains, loops| Some(play(chains, loops, |o| o.best(), |c| c.best(), cast)),
        );
        for scope in Scope::ALL {
            family.reply(format!("a {scope}'s size is {narrow}"), move |offer| {
                Offer {
                    size: if scope.covers(offer.is_loop) {
                        cast(offer.size)
                    } else {
                        offer.size
                    },
                    ..*offer
                }
                .best()
            });
        }
    }
}

fn sentinels(family: &mut Family) {
    for bound in [0, 1, 9, 11, 40, 48, 100, 200, 256, 390, 397, 399] {
        family.sizes(
            format!("the opener's best starts at {}", -bound),
            move |chains, loops| {
                Some(play(
                    chains,
                    loops,
                    |offer| offer.best(),
                    |choice| choice.best(),
                    |value| value.max(-bound),
                ))
            },
        );
    }
    for bound in [1, 6, 9, 40, 46, 100, 256, 390, 397] {
        family.reply(
            format!("the reply's best starts at {}", -bound),
            move |offer| offer.best().max(-bound),
        );
    }
    for is_loop in [false, true] {
        for size in [0, 100, 255] {
            family.sizes(
                format!(
                    "a {} of {size} marks the end of its list, and can be opened",
                    super::kind(is_loop)
                ),
                move |chains, loops| {
                    let reply = |offer: &Offer| {
                        let exhausted = if is_loop {
                            offer.left.loops.is_empty()
                        } else {
                            offer.left.chains.is_empty()
                        };
                        if exhausted && offer.is_loop != is_loop {
                            offer.best().min(size)
                        } else {
                            offer.best()
                        }
                    };
                    Some(play(
                        chains,
                        loops,
                        reply,
                        |choice| choice.best(),
                        |value| value,
                    ))
                },
            );
        }
    }
}

fn memo_keys(family: &mut Family) {
    for stride in [1, 2, 4, 8, 20, 32, 41, 64] {
        family.sizes(
            format!("the memo's key is {stride} * chains + loops"),
            move |chains, loops| {
                Some(memoised(
                    chains,
                    loops,
                    &|i, j| stride * i + j,
                    &mut BTreeMap::new(),
                ))
            },
        );
    }
    for stride in [2, 4, 8, 20, 32] {
        family.sizes(
            format!("the memo's key is chains + {stride} * loops"),
            move |chains, loops| {
                Some(memoised(
                    chains,
                    loops,
                    &|i, j| i + stride * j,
                    &mut BTreeMap::new(),
                ))
            },
        );
    }
    family.sizes("the memo's rows are one too short", |chains, loops| {
        Some(memoised(
            chains,
            loops,
            &|i, j| loops.len() * i + j,
            &mut BTreeMap::new(),
        ))
    });
    family.sizes(
        "the memo's rows are as long as the number of chains",
        |chains, loops| {
            Some(memoised(
                chains,
                loops,
                &|i, j| (chains.len() + 1) * i + j,
                &mut BTreeMap::new(),
            ))
        },
    );
}

fn memoised(
    chains: &[i32],
    loops: &[i32],
    key: &dyn Fn(usize, usize) -> usize,
    memo: &mut BTreeMap<usize, i32>,
) -> i32 {
    if chains.len() + loops.len() <= 1 {
        return value(chains, loops);
    }
    if let Some(&known) = memo.get(&key(chains.len(), loops.len())) {
        return known;
    }
    let mut open = |size, is_loop, chains, loops| {
        let rest = memoised(chains, loops, key, memo);
        -Offer {
            size,
            is_loop,
            rest,
            left: Left {
                chains,
                loops,
                boxes: 0,
            },
        }
        .best()
    };
    let by_chain = chains
        .split_first()
        .map(|(&size, chains)| open(size, false, chains, loops));
    let best = by_chain
        .max(
            loops
                .split_first()
                .map(|(&size, loops)| open(size, true, chains, loops)),
        )
        .unwrap_or(0);
    memo.insert(key(chains.len(), loops.len()), best);
    best
}
