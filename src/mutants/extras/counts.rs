//! Extra mutants that go wrong once a count passes a round number. Their arrays are too small, they
//! suppose a period, or the rows of their table are too short.

use crate::game::solve::Left;
use crate::game::value;
use crate::mutants::lists::value_after_change;
use crate::mutants::memo::value_with_memo;
use crate::mutants::registry::{AffectedKinds, Registry, kind_name};
use crate::mutants::shortcuts::thinned;
use crate::mutants::theory::{copies, open};

pub fn add(registry: &mut Registry) {
    room(registry);
    periods(registry);
    large_sizes(registry);
    strides(registry);
}

/// Gives the answer after the loops, or else the chains, are replaced by `sizes`.
fn with_list(chains: &[i32], loops: &[i32], is_loop: bool, sizes: &[i32]) -> i32 {
    match is_loop {
        true => value(chains, sizes),
        false => value(sizes, loops),
    }
}

fn room(registry: &mut Registry) {
    let keeps = |registry: &mut Registry, is_loop, capacities: &[usize]| {
        for &most in capacities {
            let name = format!("keeps only the {most} smallest {}s", kind_name(is_loop));
            registry.on_sizes(name, move |chains, loops| {
                let list = if is_loop { loops } else { chains };
                let kept = &list[..list.len().min(most)];
                Some(with_list(chains, loops, is_loop, kept))
            });
        }
    };
    registry.with_weight(8, |registry| {
        keeps(registry, false, &[32]);
        keeps(registry, true, &[64]);
    });
    keeps(registry, false, &[8, 10, 12, 16, 20, 25, 30]);
    keeps(registry, true, &[4, 8, 10, 16, 20, 32, 40, 50, 80]);
    for most in [6, 12, 14, 16, 64, 100] {
        let name = format!("keeps only {most} components, the chains first");
        registry.on_sizes(name, move |chains, loops| {
            let chains = &chains[..chains.len().min(most)];
            Some(value(
                chains,
                &loops[..loops.len().min(most - chains.len())],
            ))
        });
    }
    for most in [8, 10, 16] {
        let name = format!("has room for {most} different sizes");
        registry.on_sizes(name, move |chains, loops| {
            let different = chains.chunk_by(i32::eq).chain(loops.chunk_by(i32::eq));
            (different.count() <= most).then(|| value(chains, loops))
        });
    }
}

fn periods(registry: &mut Registry) {
    // Each row has a component, the supposed period, and the counts from which it is supposed to
    // hold.
    let periods: [((i32, bool), usize, &[usize]); 16] = [
        ((2, false), 1, &[3, 4, 8]),
        ((3, false), 1, &[4, 6, 8, 15]),
        ((3, false), 2, &[5, 8, 12, 20]),
        ((3, false), 16, &[0]),
        ((4, false), 1, &[1, 2]),
        ((5, false), 1, &[1, 2, 4]),
        ((5, false), 2, &[0, 2]),
        ((4, true), 1, &[3, 4, 8, 15, 50]),
        ((4, true), 2, &[5, 6, 12, 24, 50]),
        ((4, true), 8, &[0]),
        ((4, true), 16, &[0]),
        ((4, true), 64, &[0]),
        ((6, true), 16, &[0]),
        ((6, true), 1, &[2, 4, 8, 15]),
        ((6, true), 2, &[5, 6, 10, 20]),
        ((8, true), 1, &[1, 2]),
    ];
    for ((size, is_loop), period, counts) in periods {
        for &least in counts {
            let them = format!("{size}-{}s", kind_name(is_loop));
            let name = format!("drops {them}, {period} at a time, down to {least}");
            registry.on_sizes(name, move |chains, loops| {
                let list = if is_loop { loops } else { chains };
                Some(match copies(list, size) > least {
                    true => with_list(chains, loops, is_loop, &thinned(list, size, least, period)),
                    false => value(chains, loops),
                })
            });
        }
    }
}

fn large_sizes(registry: &mut Registry) {
    for affected in AffectedKinds::ALL {
        for least in [9, 21] {
            let name = format!("equal {affected}s of {least} or more count once");
            registry.on_sizes(name, move |chains, loops| {
                value_after_change(affected, [chains.into(), loops.into()], |list| {
                    list.dedup_by(|next, size| next == size && *size >= least)
                })
            });
        }
    }
    registry.on_sizes("sorts by the last two digits", |chains, loops| {
        value_after_change(AffectedKinds::BOTH, [chains.into(), loops.into()], |list| {
            list.sort_by_key(|size| size % 100)
        })
    });
}

/// A table whose rows are too short, so that each runs into the next.
#[derive(Clone, Copy)]
struct NarrowTable {
    stride: usize,
    /// This is true if a row runs along the loops, and false if it runs along the chains.
    along_loops: bool,
    /// This is true if the indices count the components left, and false if they count those opened.
    by_left: bool,
}

impl NarrowTable {
    /// Gives the index of the position in which `left` of `all` the chains and loops are unopened.
    fn slot(self, all: [usize; 2], left: [usize; 2]) -> usize {
        let opened = [all[0] - left[0], all[1] - left[1]];
        let index = if self.by_left { left } else { opened };
        let inner = usize::from(self.along_loops);
        self.stride * index[1 - inner] + index[inner]
    }

    fn as_memo(self, chains: &[i32], loops: &[i32]) -> i32 {
        let all = [chains.len(), loops.len()];
        let key = |left: &Left| self.slot(all, [left.chains.len(), left.loops.len()]);
        value_with_memo(chains, loops, 1, key)
    }

    fn filled_in_order(self, chains: &[i32], loops: &[i32]) -> i32 {
        let all = [chains.len(), loops.len()];
        let mut table = vec![0; (self.stride + 1) * (all[0] + all[1] + 1)];
        for i in 0..=all[0] {
            for j in 0..=all[1] {
                let rest = |left| table[self.slot(all, left)];
                let by_chain = (i > 0).then(|| open(chains[all[0] - i], false, rest([i - 1, j])));
                let by_loop = (j > 0).then(|| open(loops[all[1] - j], true, rest([i, j - 1])));
                table[self.slot(all, [i, j])] = by_chain.max(by_loop).unwrap_or(0);
            }
        }
        table[self.slot(all, all)]
    }
}

fn strides(registry: &mut Registry) {
    type Filling = (&'static str, fn(NarrowTable, &[i32], &[i32]) -> i32);
    let uses: [Filling; 2] = [
        ("memo", NarrowTable::as_memo),
        ("table", NarrowTable::filled_in_order),
    ];
    let of_loops = [8, 16, 25, 32, 40, 50, 64].map(|stride| (stride, true));
    let of_chains = [8, 16, 25, 32].map(|stride| (stride, false));
    for (stride, along_loops) in of_loops.into_iter().chain(of_chains) {
        for (counted, by_left) in [("left", true), ("opened", false)] {
            let table = NarrowTable {
                stride,
                along_loops,
                by_left,
            };
            for (what, run) in uses {
                let them = kind_name(along_loops);
                let name =
                    format!("a row of the {what} holds {stride} counts of {them}s {counted}");
                registry.on_sizes(name, move |chains, loops| {
                    let row = if along_loops { loops } else { chains };
                    Some(match row.len() < stride {
                        true => value(chains, loops),
                        false => run(table, chains, loops),
                    })
                });
            }
        }
    }
}

#[test]
fn a_table_with_rows_long_enough_is_right() {
    let (chains, loops) = ([1, 2, 3, 3, 7], [4, 4, 6]);
    for (along_loops, by_left) in [(false, false), (false, true), (true, false), (true, true)] {
        let table = NarrowTable {
            stride: 6,
            along_loops,
            by_left,
        };
        let right = value(&chains, &loops);
        assert_eq!(table.as_memo(&chains, &loops), right);
        assert_eq!(table.filled_in_order(&chains, &loops), right);
    }
}
