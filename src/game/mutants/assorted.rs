//! Assorted mistakes of contestants who find the chains and the loops correctly.

use super::{Family, after_short, controlled, split_short};
use crate::game::solve::{Choice, Left, Offer, play};
use crate::game::value;

pub fn add(family: &mut Family) {
    replies(family);
    openings(family);
    shortcuts(family);
    storage(family);
}

fn replies(family: &mut Family) {
    let mut keeps =
        |name: &str, rule: fn(&Offer) -> bool| family.keeps(name, move |o| Some(rule(o)));
    keeps(
        "keeps control of a loop on the threshold for a chain",
        |o| o.rest < -2,
    );
    keeps("keeps control by the controlled value of the rest", |o| {
        2 * controlled(&o.left) > o.price()
    });
    keeps(
        "keeps control while more boxes are left than it hands back",
        |o| 2 * o.left.boxes > o.price(),
    );
    keeps("judges control by the next component alone", |o| {
        let next = o
            .left
            .chains
            .first()
            .into_iter()
            .chain(o.left.loops.first())
            .min();
        next.is_some_and(|&size| 2 * size > o.price())
    });
    keeps("gives up control once the last chain is opened", |o| {
        o.keep_control() > o.take_all() && (o.is_loop || !o.left.chains.is_empty())
    });
    keeps(
        "always keeps control of a component of ten or more but the last",
        |o| o.keep_control() > o.take_all() || (o.size >= 10 && o.left.count() > 0),
    );
    keeps("takes a 4-loop whole when only loops are left", |o| {
        o.keep_control() > o.take_all() && !(o.is_loop && o.size == 4 && o.left.chains.is_empty())
    });
}

fn openings(family: &mut Family) {
    let mut opens_chain = |name: &str, rule: fn(&Left) -> bool| {
        family.opens_loop(name, move |c| Some(c.left.chains[0] > 2 && !rule(&c.left)));
    };
    opens_chain(
        "opens whatever pays least to a player who keeps control",
        |x| x.chains[0] - 4 < x.loops[0] - 8,
    );
    opens_chain("opens a 3-chain before any loop but a 4-loop", |x| {
        x.chains[0] == 3 && x.loops[0] > 4
    });
    opens_chain("opens 3-chains first but saves the last chain", |x| {
        x.chains[0] == 3 && x.chains.len() > 1
    });
    opens_chain(
        "opens a 3-chain when the number of components is even",
        |x| x.chains[0] == 3 && x.count() % 2 == 0,
    );
    opens_chain("opens what leaves the lower controlled value", |x| {
        controlled(&whole(&x.chains[1..], x.loops)) + x.chains[0] - 4
            < controlled(&whole(x.chains, &x.loops[1..])) + x.loops[0] - 8
    });
    let mut searches = |name: &str, when: fn(&Left) -> bool| {
        family.opens_loop(name, move |c| {
            (!when(&c.left)).then(|| c.left.loops[0] <= c.left.chains[0])
        });
    };
    searches("opens the smallest until six components are left", |x| {
        x.count() <= 6
    });
    searches("opens the smallest until twenty components are left", |x| {
        x.count() <= 20
    });
    searches("opens the smallest until fifty boxes are left", |x| {
        x.boxes <= 50
    });
    searches(
        "tries both kinds only when their sizes are within four",
        |x| (x.chains[0] - x.loops[0]).abs() <= 4,
    );
    family.sizes(
        "tries only all long chains first and all loops first",
        |c, l| {
            let by = |loops_first| {
                let choose = |c: &Choice| {
                    if loops_first && c.left.chains[0] > 2 {
                        c.by_loop
                    } else {
                        c.by_chain
                    }
                };
                play(c, l, |o| o.best(), choose, |v| v)
            };
            Some(by(false).max(by(true)))
        },
    );
    family.sizes("opens all the loops in one run", |c, l| {
        let alone = |o: &[i32], is_loop, rest| {
            o.iter()
                .rev()
                .fold(rest, |rest, &size| open(size, is_loop, rest))
        };
        (0..=c.len())
            .map(|i| alone(&c[..i], false, alone(l, true, alone(&c[i..], false, 0))))
            .max()
    });
}

fn shortcuts(family: &mut Family) {
    let mut guesses = |name: &str, margin: fn(&[i32], &[i32]) -> i32| {
        family.sizes(name, move |c, l| {
            let (short, long) = split_short(c);
            Some(after_short(short, -margin(long, l)))
        });
    };
    guesses(
        "trusts the controlled value above twelve long components",
        |c, l| {
            if c.len() + l.len() > 12 {
                controlled(&whole(c, l)).abs()
            } else {
                -value(c, l)
            }
        },
    );
    guesses(
        "trusts a controlled value of zero or one",
        |c, l| match controlled(&whole(c, l)) {
            margin @ 0.. => margin,
            _ => -value(c, l),
        },
    );
    guesses(
        "guesses by parity of boxes when control is far too dear",
        |c, l| {
            if controlled(&whole(c, l)) < -8 {
                2 - (total(c) + total(l)) % 2
            } else {
                -value(c, l)
            }
        },
    );
    guesses(
        "gives the bonus of a loop when the largest component is one",
        |c, l| {
            let margin = total(c) + total(l) - 4 * c.len() as i32 - 8 * l.len() as i32
                + if l.last() > c.last() { 8 } else { 4 };
            if controlled(&whole(c, l)) >= 2 {
                margin
            } else {
                -value(c, l)
            }
        },
    );
    guesses(
        "misses the bonus of six for 3-chains among loops",
        |c, l| {
            let margin = controlled(&whole(c, l))
                - if c.last() == Some(&3) && !l.is_empty() {
                    2
                } else {
                    0
                };
            if margin >= 2 { margin } else { -value(c, l) }
        },
    );
    guesses(
        "merges all chains of four or more and all loops of eight or more",
        |c, l| {
            let (threes, long) = c.split_at(c.partition_point(|&size| size < 4));
            let (small, large) = l.split_at(l.partition_point(|&size| size < 8));
            let merged =
                total(long) + total(large) - 4 * long.len() as i32 - 8 * large.len() as i32 + 4;
            if long.len() + large.len() < 2 {
                -value(c, l)
            } else {
                -value(&[threes, &[merged]].concat(), small)
            }
        },
    );
    family.sizes("cancels 4-loops in pairs down to four or five", |c, l| {
        Some(value(c, &thinned(l, 4, 4)))
    });
    family.sizes("cancels 6-loops in pairs down to two or three", |c, l| {
        Some(value(c, &thinned(l, 6, 2)))
    });
    family.sizes("cancels 3-chains in pairs down to six or seven", |c, l| {
        Some(value(&thinned(c, 3, 6), l))
    });
    family.sizes("keeps at most three copies of each size", |c, l| {
        let few = |list: &[i32]| {
            list.chunk_by(i32::eq)
                .flat_map(|run| run.iter().take(3))
                .copied()
                .collect::<Vec<_>>()
        };
        Some(value(&few(c), &few(l)))
    });
    family.sizes(
        "restarts the turns between the 1-chains and the 2-chains",
        |c, l| {
            let (ones, twos) = (
                c.partition_point(|&size| size < 2),
                c.partition_point(|&size| size < 3),
            );
            let sign = if twos % 2 == 0 { 1 } else { -1 };
            Some(value(&c[..ones], &[]) + value(&c[ones..twos], &[]) + sign * value(&c[twos..], l))
        },
    );
    family.sizes(
        "searches the ten smallest of each kind and keeps control of the others",
        |c, l| {
            let trim = |list: &[i32], price| {
                let mut kept = list[..list.len().min(10)].to_vec();
                if let Some(last) = kept.last_mut() {
                    *last += list.iter().skip(10).map(|size| size - price).sum::<i32>();
                }
                kept
            };
            Some(value(&trim(c, 4), &trim(l, 8)))
        },
    );
}

fn storage(family: &mut Family) {
    family.sizes("sorts the sizes as text", |c, l| {
        Some(value(
            &sorted_by(c, i32::to_string),
            &sorted_by(l, i32::to_string),
        ))
    });
    family.sizes("sorts by the low byte of the size", |c, l| {
        Some(value(
            &sorted_by(c, |&s| s as u8),
            &sorted_by(l, |&s| s as u8),
        ))
    });
    family.sizes("sorts the loops from the largest", |c, l| {
        Some(value(c, &sorted_by(l, |&size| -size)))
    });
    family.sizes("counting sort stops before size 400", |c, l| {
        Some(value(
            &c[..c.partition_point(|&size| size < 400)],
            &l[..l.partition_point(|&size| size < 400)],
        ))
    });
    family.sizes("marks a loop by adding 100 to its size", |c, l| {
        let (chains, marked) = c.split_at(c.partition_point(|&size| size <= 100));
        let loops: Vec<i32> = marked
            .iter()
            .map(|size| size - 100)
            .chain(l.iter().copied())
            .collect();
        Some(value(chains, &sorted_by(&loops, |&size| size)))
    });
    family.sizes(
        "table has room for 38 chains, half the border boxes",
        |c, l| (c.len() <= 38).then(|| value(c, l)),
    );
    family.sizes(
        "table of 100 columns lacks one for the last loop",
        |c, l| (l.len() < 100).then(|| value(c, l)),
    );
    family.sizes("shifts the margin by 200 to index a table", |c, l| {
        Some(value(c, l)).filter(|v| v.abs() <= 200)
    });
    family.sizes("starts the best opening at minus 255", |c, l| {
        Some(play(
            c,
            l,
            |o| o.best(),
            |choice| choice.best(),
            |v| v.max(-255),
        ))
    });
    family.sizes(
        "halves the boxes of both players before subtracting",
        |c, l| {
            let (boxes, margin) = (total(c) + total(l), value(c, l));
            Some(2 * (boxes / 2 + margin / 2) - boxes)
        },
    );
    let mut keyed = |name: &str, key: fn(&[i32], &[i32]) -> usize| {
        family.sizes(name, move |c, l| Some(recall(c, l, key, &mut Vec::new())));
    };
    keyed("remembers positions by the boxes left", |c, l| {
        (total(c) + total(l)) as usize
    });
    keyed(
        "remembers positions by twenty times the chains plus the loops",
        |c, l| 20 * c.len() + l.len(),
    );
    keyed("packs the loops left into six bits of the key", |c, l| {
        c.len() << 6 | l.len()
    });
    keyed("packs the chains left into five bits of the key", |c, l| {
        l.len() << 5 | c.len()
    });
}

fn total(sizes: &[i32]) -> i32 {
    sizes.iter().sum()
}

fn whole<'a>(chains: &'a [i32], loops: &'a [i32]) -> Left<'a> {
    Left {
        chains,
        loops,
        boxes: total(chains) + total(loops),
    }
}

/// The opener's margin, when what follows is worth `rest` to whoever opens it.
fn open(size: i32, is_loop: bool, rest: i32) -> i32 {
    -Offer {
        size,
        is_loop,
        rest,
        left: Left {
            chains: &[],
            loops: &[],
            boxes: 0,
        },
    }
    .best()
}

/// Removes pairs of `size` while at least `least` would remain.
fn thinned(sizes: &[i32], size: i32, least: usize) -> Vec<i32> {
    let (from, to) = (
        sizes.partition_point(|&s| s < size),
        sizes.partition_point(|&s| s <= size),
    );
    [
        &sizes[..from],
        &sizes[from + (to - from).saturating_sub(least) / 2 * 2..],
    ]
    .concat()
}

fn sorted_by<K: Ord>(sizes: &[i32], key: impl Fn(&i32) -> K) -> Vec<i32> {
    let mut sorted = sizes.to_vec();
    sorted.sort_by_cached_key(key);
    sorted
}

/// The recurrence from the top down, so that positions with one key share a value.
fn recall(
    c: &[i32],
    l: &[i32],
    key: fn(&[i32], &[i32]) -> usize,
    memo: &mut Vec<Option<i32>>,
) -> i32 {
    let slot = key(c, l);
    memo.resize(memo.len().max(slot + 1), None);
    if let Some(known) = memo[slot] {
        return known;
    }
    let by_chain = c
        .split_first()
        .map(|(&size, c)| open(size, false, recall(c, l, key, memo)));
    let by_loop = l
        .split_first()
        .map(|(&size, l)| open(size, true, recall(c, l, key, memo)));
    *memo[slot].insert(by_chain.max(by_loop).unwrap_or(0))
}
