//! Memo keys that collide, so that one position gets the value of another.

use super::family::Family;
use super::theory::{open, whole};
use crate::game::solve::Left;
use crate::game::value;
use std::cell::RefCell;

/// From the numbers of chains and of loops.
pub type Key = fn(usize, usize) -> usize;

pub fn add(family: &mut Family) {
    by_counts_left(family);
    by_counts_opened(family);
    by_contents(family);
}

fn by_counts_left(family: &mut Family) {
    let weights = [1, 2, 4, 8, 10, 16, 20, 32, 41, 50, 64]
        .map(|stride| (format!("{stride} * chains + loops"), stride, 1));
    let others =
        [2, 4, 8, 10, 16, 20, 32].map(|stride| (format!("chains + {stride} * loops"), 1, stride));
    for (key, of_chains, of_loops) in weights.into_iter().chain(others) {
        family.sizes(format!("the memo's key is {key}"), move |chains, loops| {
            let key = |left: &Left| of_chains * left.chains.len() + of_loops * left.loops.len();
            Some(remembering(chains, loops, 1, key))
        });
    }
    let rows: [(&str, Key); 2] = [
        ("one too short", |_, loops| loops),
        ("as long as the number of chains", |chains, _| chains + 1),
    ];
    for (words, length) in rows {
        family.sizes(
            format!("the memo's rows are {words}"),
            move |chains, loops| {
                let length = length(chains.len(), loops.len());
                let key = |left: &Left| length * left.chains.len() + left.loops.len();
                Some(remembering(chains, loops, 1, key))
            },
        );
    }
    let keys: [(&str, Key); 5] = [
        (
            "remembers positions by twenty times the chains plus the loops",
            |chains, loops| 20 * chains + loops,
        ),
        (
            "packs the loops left into six bits of the key",
            |chains, loops| chains << 6 | loops,
        ),
        (
            "packs the chains left into five bits of the key",
            |chains, loops| loops << 5 | chains,
        ),
        ("joins the digits of the counts left into one key", glued),
        (
            "joins the digits of the counts left into one key, loops first",
            |chains, loops| glued(loops, chains),
        ),
    ];
    for (name, key) in keys {
        family.sizes(name, move |chains, loops| {
            Some(remembering(chains, loops, 0, |left| {
                key(left.chains.len(), left.loops.len())
            }))
        });
    }
}

pub fn glued(first: usize, second: usize) -> usize {
    first * 10usize.pow(second.max(1).ilog10() + 1) + second
}

/// The same collisions meet other values when the indices count up from the smallest components.
fn by_counts_opened(family: &mut Family) {
    let keys: [(&str, Key); 12] = [
        ("with five bits for the loops", |chains, loops| {
            chains << 5 | loops
        }),
        ("with six bits for the loops", |chains, loops| {
            chains << 6 | loops
        }),
        ("with three bits for the chains", |chains, loops| {
            loops << 3 | chains
        }),
        ("with five bits for the chains", |chains, loops| {
            loops << 5 | chains
        }),
        ("by 8 * chains + loops", |chains, loops| 8 * chains + loops),
        ("by 21 * chains + loops", |chains, loops| {
            21 * chains + loops
        }),
        ("by 41 * chains + loops", |chains, loops| {
            41 * chains + loops
        }),
        ("by 50 * chains + loops", |chains, loops| {
            50 * chains + loops
        }),
        ("by 64 * chains + loops", |chains, loops| {
            64 * chains + loops
        }),
        ("by chains + 21 * loops", |chains, loops| {
            chains + 21 * loops
        }),
        ("by chains + 32 * loops", |chains, loops| {
            chains + 32 * loops
        }),
        ("by their digits joined", glued),
    ];
    for (words, key) in keys {
        family.sizes(
            format!("remembers the counts opened {words}"),
            move |chains, loops| {
                let opened = |left: &Left| {
                    key(
                        chains.len() - left.chains.len(),
                        loops.len() - left.loops.len(),
                    )
                };
                Some(remembering(chains, loops, 0, opened))
            },
        );
    }
}

fn by_contents(family: &mut Family) {
    family.sizes(
        "remembers a dozen sizes without their kinds",
        |chains, loops| {
            let seen = RefCell::new(Vec::new());
            let key = |left: &Left| {
                let sizes = left.chains.iter().chain(left.loops);
                let hash: i64 = sizes.map(|&size| i64::from(size).pow(3) + 7919).sum();
                let mut seen = seen.borrow_mut();
                seen.iter()
                    .position(|&other| other == hash)
                    .unwrap_or_else(|| {
                        seen.push(hash);
                        seen.len() - 1
                    })
            };
            Some(match chains.len() + loops.len() {
                3..=12 => remembering(chains, loops, 1, key),
                _ => value(chains, loops),
            })
        },
    );
    type Contents = (&'static str, fn(&Left) -> usize);
    let keys: [Contents; 4] = [
        ("the boxes left", |left| left.boxes as usize),
        (
            "the boxes and the components left, of whatever kind",
            |left| (left.boxes * 16 + left.count() % 16) as usize,
        ),
        ("the missing edges left", |left| {
            left.boxes as usize + left.chains.len()
        }),
        ("the boxes left, and whether a loop is among them", |left| {
            2 * left.boxes as usize + left.loops.len().min(1)
        }),
    ];
    for (words, key) in keys {
        family.sizes(
            format!("remembers positions by {words}"),
            move |chains, loops| Some(remembering(chains, loops, 0, key)),
        );
    }
}

/// The recurrence from the top down. Positions of up to `unstored` components skip the memo.
pub fn remembering(
    chains: &[i32],
    loops: &[i32],
    unstored: i32,
    key: impl Fn(&Left) -> usize,
) -> i32 {
    Memo::new(key, unstored, false).value(whole(chains, loops))
}

/// The same, but it tries a loop first, so another of two colliding positions is stored.
pub fn remembering_loops_first(chains: &[i32], loops: &[i32], key: impl Fn(&Left) -> usize) -> i32 {
    Memo::new(key, 0, true).value(whole(chains, loops))
}

struct Memo<K> {
    key: K,
    unstored: i32,
    loops_first: bool,
    known: Vec<Option<i32>>,
}

impl<K: Fn(&Left) -> usize> Memo<K> {
    fn new(key: K, unstored: i32, loops_first: bool) -> Self {
        let known = Vec::new();
        Memo {
            key,
            unstored,
            loops_first,
            known,
        }
    }

    fn value(&mut self, left: Left) -> i32 {
        if self.unstored > 0 && left.count() <= self.unstored {
            return value(left.chains, left.loops);
        }
        let slot = (self.key)(&left);
        if slot >= self.known.len() {
            self.known.resize(slot + 1, None);
        }
        if let Some(known) = self.known[slot] {
            return known;
        }
        let order = [self.loops_first, !self.loops_first];
        let [one, other] = order.map(|is_loop| {
            let (size, rest) = if is_loop {
                left.without_loop()
            } else {
                left.without_chain()
            }?;
            Some(open(size, is_loop, self.value(rest)))
        });
        *self.known[slot].insert(one.max(other).unwrap_or(0))
    }
}
