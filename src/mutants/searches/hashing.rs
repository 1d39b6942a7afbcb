//! Memos whose key is a hash or a packed integer, which overflows or collides in large games.

use super::openings;
use crate::game::solve::Left;
use crate::mutants::registry::Registry;
use crate::mutants::theory::{all_left, open};
use std::collections::HashMap;

/// One component, as a key sees it. The chains are listed before the loops, each sorted by size.
#[derive(Clone, Copy)]
struct Item {
    /// This is its place in that list.
    index: u32,
    /// This counts the different components before it.
    rank: u32,
    size: u64,
    is_loop: bool,
}

/// A position's key is the sum of the terms of its components, cut to the bits of `mask`.
#[derive(Clone, Copy)]
struct AdditiveKey {
    term: fn(Item) -> u64,
    mask: u64,
}

pub fn add(registry: &mut Registry) {
    const INT: u64 = u32::MAX as u64;
    const LONG: u64 = u64::MAX;
    let key = |term, mask| AdditiveKey { term, mask };
    let keys = [
        (
            "a 32-bit mask of the components",
            key(|item| 1 << (item.index % 32), INT),
        ),
        (
            "a 64-bit mask of the components",
            key(|item| 1 << (item.index % 64), LONG),
        ),
        (
            "two bits for the count of each size",
            key(|item| shifted(2 * item.rank), LONG),
        ),
        (
            "three bits for the count of each size",
            key(|item| shifted(3 * item.rank), LONG),
        ),
        (
            "four bits for the count of each size",
            key(|item| shifted(4 * item.rank), LONG),
        ),
        (
            "five bits for the count of each size",
            key(|item| shifted(5 * item.rank), LONG),
        ),
        (
            "a byte for the count of each size",
            key(|item| shifted(8 * item.rank), LONG),
        ),
        (
            "the sum of the squares of the sizes",
            key(|item| item.size * item.size, LONG),
        ),
        ("a hash of 10 bits", key(scrambled, (1 << 10) - 1)),
        ("a hash of 16 bits", key(scrambled, (1 << 16) - 1)),
    ];
    for (words, key) in keys {
        registry.on_sizes(format!("keys its memo by {words}"), move |chains, loops| {
            Some(solve(chains, loops, key))
        });
    }
}

/// Gives 2 to the power of `bits`, which is 0 once it overflows.
fn shifted(bits: u32) -> u64 {
    1u64.checked_shl(bits).unwrap_or(0)
}

/// Gives a number that looks random for each size and kind, as in Zobrist hashing.
fn scrambled(item: Item) -> u64 {
    const ODD: u64 = 0x9e37_79b9_7f4a_7c15;
    let mixed = (2 * item.size + u64::from(item.is_loop)).wrapping_mul(ODD);
    (mixed ^ mixed >> 29).wrapping_mul(ODD) >> 32
}

fn solve(chains: &[i32], loops: &[i32], key: AdditiveKey) -> i32 {
    let (mut index, mut rank) = (0, 0);
    let sums = [(chains, false), (loops, true)].map(|(sizes, is_loop)| {
        let mut terms = Vec::new();
        for equal in sizes.chunk_by(i32::eq) {
            for &size in equal {
                let size = size as u64;
                terms.push((key.term)(Item {
                    index,
                    rank,
                    size,
                    is_loop,
                }));
                index += 1;
            }
            rank += 1;
        }
        let mut sums = vec![0u64];
        for term in terms.into_iter().rev() {
            sums.push(term.wrapping_add(sums[sums.len() - 1]));
        }
        sums
    });
    let mut memo = HashedMemo {
        sums,
        mask: key.mask,
        known: HashMap::new(),
    };
    memo.value(all_left(chains, loops))
}

struct HashedMemo {
    /// `sums[0][k]` adds up the terms of the last `k` chains, and `sums[1][k]` those of the last
    /// `k` loops.
    sums: [Vec<u64>; 2],
    mask: u64,
    known: HashMap<u64, i32>,
}

impl HashedMemo {
    fn value(&mut self, left: Left) -> i32 {
        if left.count() == 0 {
            return 0;
        }
        let [of_chains, of_loops] = &self.sums;
        let key = of_chains[left.chains.len()].wrapping_add(of_loops[left.loops.len()]) & self.mask;
        if let Some(&known) = self.known.get(&key) {
            return known;
        }
        let margins = openings(left, false)
            .map(|opening| open(opening.size, opening.is_loop, self.value(opening.rest)));
        let best = margins.max().unwrap_or(0);
        self.known.insert(key, best);
        best
    }
}

#[test]
fn a_key_with_a_bit_for_every_component_is_right() {
    let key = AdditiveKey {
        term: |item| 1 << item.index,
        mask: u64::MAX,
    };
    for (chains, loops) in super::sample_games() {
        assert_eq!(solve(chains, loops, key), crate::game::value(chains, loops));
    }
}
