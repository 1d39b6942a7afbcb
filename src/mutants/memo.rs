//! Mutants whose memo keys collide, so that one position gets the value of another.

use super::registry::Registry;
use super::theory::{all_left, open};
use crate::game::solve::Left;
use crate::game::value;
use std::cell::RefCell;

/// Makes a memo's key from a number of chains and a number of loops.
pub type CountKey = fn(usize, usize) -> usize;

pub fn add(registry: &mut Registry) {
    by_counts_left(registry);
    by_counts_opened(registry);
    by_contents(registry);
}

/// These keys are made from the numbers of chains and loops that are left.
fn by_counts_left(registry: &mut Registry) {
    let weights = [1, 2, 4, 8, 10, 16, 20, 32, 41, 50, 64]
        .map(|stride| (format!("{stride} * chains + loops"), stride, 1));
    let others =
        [2, 4, 8, 10, 16, 20, 32].map(|stride| (format!("chains + {stride} * loops"), 1, stride));
    for (key, of_chains, of_loops) in weights.into_iter().chain(others) {
        registry.on_sizes(format!("the memo's key is {key}"), move |chains, loops| {
            let key = |left: &Left| of_chains * left.chains.len() + of_loops * left.loops.len();
            Some(value_with_memo(chains, loops, 1, key))
        });
    }
    let rows: [(&str, CountKey); 2] = [
        ("one too short", |_, loops| loops),
        ("as long as the number of chains", |chains, _| chains + 1),
    ];
    for (words, length) in rows {
        registry.on_sizes(
            format!("the memo's rows are {words}"),
            move |chains, loops| {
                let length = length(chains.len(), loops.len());
                let key = |left: &Left| length * left.chains.len() + left.loops.len();
                Some(value_with_memo(chains, loops, 1, key))
            },
        );
    }
    let keys: [(&str, CountKey); 5] = [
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
        (
            "joins the digits of the counts left into one key",
            joined_digits,
        ),
        (
            "joins the digits of the counts left into one key, loops first",
            |chains, loops| joined_digits(loops, chains),
        ),
    ];
    for (name, key) in keys {
        registry.on_sizes(name, move |chains, loops| {
            Some(value_with_memo(chains, loops, 0, |left| {
                key(left.chains.len(), left.loops.len())
            }))
        });
    }
}

/// Writes one number after the other, so that 1 and 12 give the same as 11 and 2.
pub fn joined_digits(first: usize, second: usize) -> usize {
    first * 10usize.pow(second.max(1).ilog10() + 1) + second
}

/// These keys are made from the numbers of chains and loops that are gone, which makes other
/// positions collide.
fn by_counts_opened(registry: &mut Registry) {
    let keys: [(&str, CountKey); 12] = [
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
        ("by their digits joined", joined_digits),
    ];
    for (words, key) in keys {
        registry.on_sizes(
            format!("remembers the counts opened {words}"),
            move |chains, loops| {
                let opened = |left: &Left| {
                    key(
                        chains.len() - left.chains.len(),
                        loops.len() - left.loops.len(),
                    )
                };
                Some(value_with_memo(chains, loops, 0, opened))
            },
        );
    }
}

/// These keys are made from the sizes that are left.
fn by_contents(registry: &mut Registry) {
    registry.on_sizes(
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
                3..=12 => value_with_memo(chains, loops, 1, key),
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
        registry.on_sizes(
            format!("remembers positions by {words}"),
            move |chains, loops| Some(value_with_memo(chains, loops, 0, key)),
        );
    }
}

/// Runs the recurrence from the top down, with a memo under `key`. Positions of up to `unstored`
/// components skip the memo.
pub fn value_with_memo(
    chains: &[i32],
    loops: &[i32],
    unstored: i32,
    key: impl Fn(&Left) -> usize,
) -> i32 {
    Memo::new(key, unstored, false).value(all_left(chains, loops))
}

/// Works like `value_with_memo`, but tries a loop first. That changes which of two colliding
/// positions is stored.
pub fn value_with_memo_loops_first(
    chains: &[i32],
    loops: &[i32],
    key: impl Fn(&Left) -> usize,
) -> i32 {
    Memo::new(key, 0, true).value(all_left(chains, loops))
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
