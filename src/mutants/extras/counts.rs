//! Room, periods and strides at each round number.

use crate::game::solve::Left;
use crate::game::value;
use crate::mutants::family::{Family, Scope, kind};
use crate::mutants::lists::spoilt;
use crate::mutants::memo::remembering;
use crate::mutants::shortcuts::thinned;
use crate::mutants::theory::{copies, open};

pub fn add(family: &mut Family) {
    room(family);
    periods(family);
    large_sizes(family);
    strides(family);
}

/// The answer once the chains, or the loops, are replaced by `sizes`.
fn with_list(chains: &[i32], loops: &[i32], is_loop: bool, sizes: &[i32]) -> i32 {
    match is_loop {
        true => value(chains, sizes),
        false => value(sizes, loops),
    }
}

fn room(family: &mut Family) {
    let keeps = |family: &mut Family, is_loop, capacities: &[usize]| {
        for &most in capacities {
            let name = format!("keeps only the {most} smallest {}s", kind(is_loop));
            family.sizes(name, move |chains, loops| {
                let list = if is_loop { loops } else { chains };
                let kept = &list[..list.len().min(most)];
                Some(with_list(chains, loops, is_loop, kept))
            });
        }
    };
    family.weighing(8, |family| {
        keeps(family, false, &[32]);
        keeps(family, true, &[64]);
    });
    keeps(family, false, &[8, 10, 12, 16, 20, 25, 30]);
    keeps(family, true, &[4, 8, 10, 16, 20, 32, 40, 50, 80]);
    for most in [6, 12, 14, 16, 64, 100] {
        let name = format!("keeps only {most} components, the chains first");
        family.sizes(name, move |chains, loops| {
            let chains = &chains[..chains.len().min(most)];
            Some(value(
                chains,
                &loops[..loops.len().min(most - chains.len())],
            ))
        });
    }
    for most in [8, 10, 16] {
        let name = format!("has room for {most} different sizes");
        family.sizes(name, move |chains, loops| {
            let different = chains.chunk_by(i32::eq).chain(loops.chunk_by(i32::eq));
            (different.count() <= most).then(|| value(chains, loops))
        });
    }
}

fn periods(family: &mut Family) {
    // A component, a period, and the counts from which it is supposed to hold.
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
            let them = format!("{size}-{}s", kind(is_loop));
            let name = format!("drops {them}, {period} at a time, down to {least}");
            family.sizes(name, move |chains, loops| {
                let list = if is_loop { loops } else { chains };
                Some(match copies(list, size) > least {
                    true => with_list(chains, loops, is_loop, &thinned(list, size, least, period)),
                    false => value(chains, loops),
                })
            });
        }
    }
}

fn large_sizes(family: &mut Family) {
    for scope in Scope::ALL {
        for least in [9, 21] {
            let name = format!("equal {scope}s of {least} or more count once");
            family.sizes(name, move |chains, loops| {
                spoilt(scope, [chains.into(), loops.into()], |list| {
                    list.dedup_by(|next, size| next == size && *size >= least)
                })
            });
        }
    }
    family.sizes("sorts by the last two digits", |chains, loops| {
        spoilt(Scope::ALL[0], [chains.into(), loops.into()], |list| {
            list.sort_by_key(|size| size % 100)
        })
    });
}

/// A table whose rows are too short, so that each runs into the next.
#[derive(Clone, Copy)]
struct Table {
    stride: usize,
    /// Whether a row runs along the loops, and not the chains.
    along_loops: bool,
    /// Whether it is indexed by the counts left, and not the counts opened.
    by_left: bool,
}

impl Table {
    /// Of the position in which `left` of `all` chains and loops are whole.
    fn slot(self, all: [usize; 2], left: [usize; 2]) -> usize {
        let opened = [all[0] - left[0], all[1] - left[1]];
        let index = if self.by_left { left } else { opened };
        let inner = usize::from(self.along_loops);
        self.stride * index[1 - inner] + index[inner]
    }

    fn as_memo(self, chains: &[i32], loops: &[i32]) -> i32 {
        let all = [chains.len(), loops.len()];
        let key = |left: &Left| self.slot(all, [left.chains.len(), left.loops.len()]);
        remembering(chains, loops, 1, key)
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

fn strides(family: &mut Family) {
    type Use = (&'static str, fn(Table, &[i32], &[i32]) -> i32);
    let uses: [Use; 2] = [("memo", Table::as_memo), ("table", Table::filled_in_order)];
    let of_loops = [8, 16, 25, 32, 40, 50, 64].map(|stride| (stride, true));
    let of_chains = [8, 16, 25, 32].map(|stride| (stride, false));
    for (stride, along_loops) in of_loops.into_iter().chain(of_chains) {
        for (counted, by_left) in [("left", true), ("opened", false)] {
            let table = Table {
                stride,
                along_loops,
                by_left,
            };
            for (what, run) in uses {
                let them = kind(along_loops);
                let name =
                    format!("a row of the {what} holds {stride} counts of {them}s {counted}");
                family.sizes(name, move |chains, loops| {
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
        let table = Table {
            stride: 6,
            along_loops,
            by_left,
        };
        let right = value(&chains, &loops);
        assert_eq!(table.as_memo(&chains, &loops), right);
        assert_eq!(table.filled_in_order(&chains, &loops), right);
    }
}
