//! Right solutions that are too slow or too large, and the profiles on which they cost the most.
//!
//! A search of the game is described by the openings that it tries and by what it remembers. Its
//! cost is the number of states that it visits. That number is computed from the profile by a
//! formula, so it does not depend on the machine and takes no time to find.

mod packing;

use self::packing::{best_board, fillings};
use super::theory::{copies, open, split_short};
use crate::game::{Conditions, Grid, Position, Profile};

/// Any solution can afford this many states, so a search that never needs more is not rated.
pub const AFFORDABLE_STATES: f64 = 1e5;
/// This many states fill 256 MiB even at one byte each.
const TOO_MANY_TO_STORE: f64 = (1u64 << 28) as f64;
/// This many calls take several seconds even at one nanosecond each.
const TOO_MANY_TO_VISIT: f64 = (1u64 << 32) as f64;
/// Tests may fall short of the costliest board by this factor, which is about two components.
const TOLERANCE: f64 = 4.0;

/// Which openings a search tries, and what it remembers.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Method {
    /// It tries every component and remembers every subset.
    Subsets,
    /// It tries every size and remembers how many components of each size are left.
    Multisets,
    /// It tries every size of chain but only the smallest loop, and remembers the positions.
    ChainMultisets,
    /// It tries every size of loop but only the smallest chain, and remembers the positions.
    LoopMultisets,
    /// It tries every size and remembers nothing.
    AllOrders,
    /// It tries the smallest chain and the smallest loop, and remembers nothing.
    Interleavings,
    /// It is `Interleavings` with branch and bound.
    PrunedInterleavings,
}

/// A right way to solve the problem whose cost grows exponentially.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SlowSearch {
    /// This short name appears in tables and in JSON.
    pub name: &'static str,
    /// This says what the search does, as a phrase that follows "a solution that".
    pub description: &'static str,
    method: Method,
}

/// Each of these plays off the 1- and 2-chains by rule and searches only the rest. A solution that
/// searches the short chains too visits at least as many states on every board.
pub static SLOW_SEARCHES: [SlowSearch; 7] = [
    SlowSearch {
        name: "subsets",
        description: "tries every component and remembers every subset",
        method: Method::Subsets,
    },
    SlowSearch {
        name: "multisets",
        description: "tries every size and remembers the sizes left",
        method: Method::Multisets,
    },
    SlowSearch {
        name: "chain-multisets",
        description: "tries every size of chain and the smallest loop",
        method: Method::ChainMultisets,
    },
    SlowSearch {
        name: "loop-multisets",
        description: "tries every size of loop and the smallest chain",
        method: Method::LoopMultisets,
    },
    SlowSearch {
        name: "all-orders",
        description: "tries every size and remembers nothing",
        method: Method::AllOrders,
    },
    SlowSearch {
        name: "no-memo",
        description: "tries the smallest chain and loop and remembers nothing",
        method: Method::Interleavings,
    },
    SlowSearch {
        name: "pruning",
        description: "tries the smallest chain and loop, and prunes instead of remembering",
        method: Method::PrunedInterleavings,
    },
];

impl SlowSearch {
    pub fn named(name: &str) -> Option<&'static SlowSearch> {
        SLOW_SEARCHES.iter().find(|search| search.name == name)
    }

    /// Counts the states that the search visits. A search that remembers nothing is charged for
    /// each complete line of play. The result is finite, even where the true count is beyond `f64`.
    pub fn states(&self, profile: &Profile) -> f64 {
        self.states_of(profile.chains(), profile.loops())
    }

    pub(super) fn states_of(&self, chains: &[i32], loops: &[i32]) -> f64 {
        let long_chains = split_short(chains).1;
        self.method.states(long_chains, loops).min(f64::MAX)
    }

    /// Gives the number of states that a subtask's tests must reach, if its costliest board has
    /// `most` states. There is no such number if any solution can afford that board.
    pub fn required_states(&self, most: f64) -> Option<f64> {
        let hopeless = match self.method.remembers() {
            true => TOO_MANY_TO_STORE,
            false => TOO_MANY_TO_VISIT,
        };
        (most > AFFORDABLE_STATES).then(|| (most / TOLERANCE).min(hopeless))
    }

    /// Builds the costliest board of this grid that is known, if one meets the conditions.
    pub fn costliest_board(&self, grid: Grid, conditions: &Conditions) -> Option<Position> {
        let mut start = Profile::default();
        if self.method == Method::PrunedInterleavings && grid.boxes() >= 12 {
            // Little is pruned when the opener is far behind, which takes one long component.
            start.add((grid.boxes() / 6 * 2) as i32, true);
        }
        let worth =
            |profile: &Profile, size, is_loop| self.method.growth(profile, size, is_loop).ln();
        let profiles = fillings(&start, grid, conditions, worth);
        best_board(profiles, grid, conditions, |profile| self.states(profile))
    }
}

/// Counts the components that differ in size or in kind.
pub fn different_sizes(profile: &Profile) -> usize {
    multiplicities(profile.chains()).count() + multiplicities(profile.loops()).count()
}

/// Builds the board of this grid with the most different components that is known, if one meets the
/// conditions.
pub fn most_sizes_board(grid: Grid, conditions: &Conditions) -> Option<Position> {
    let worth = |profile: &Profile, size, is_loop| {
        let is_new = !profile.components().any(|other| other == (size, is_loop));
        f64::from(u8::from(is_new))
    };
    let short_chains = [1, 2].into_iter().take(conditions.range("components").1);
    let start = Profile::new(short_chains.collect(), Vec::new());
    let profiles = fillings(&start, grid, conditions, worth);
    best_board(profiles, grid, conditions, |profile| {
        different_sizes(profile) as f64
    })
}

impl Method {
    fn remembers(self) -> bool {
        use Method::*;
        matches!(self, Subsets | Multisets | ChainMultisets | LoopMultisets)
    }

    fn states(self, chains: &[i32], loops: &[i32]) -> f64 {
        let suffixes = |sizes: &[i32]| (sizes.len() + 1) as f64;
        match self {
            Method::Subsets => (0..chains.len() + loops.len()).map(|_| 2.0).product(),
            Method::Multisets => sub_multisets(chains) * sub_multisets(loops),
            Method::ChainMultisets => sub_multisets(chains) * suffixes(loops),
            Method::LoopMultisets => suffixes(chains) * sub_multisets(loops),
            Method::AllOrders => multinomial(multiplicities(chains).chain(multiplicities(loops))),
            Method::Interleavings => multinomial([chains.len(), loops.len()]),
            Method::PrunedInterleavings => lines_after_pruning(chains, loops),
        }
    }

    /// Gives the factor by which one more component multiplies the states.
    fn growth(self, profile: &Profile, size: i32, is_loop: bool) -> f64 {
        let list = match is_loop {
            true => profile.loops(),
            false => profile.chains(),
        };
        let (equal, of_kind) = (copies(list, size) as f64, list.len() as f64);
        // The first component multiplies nothing, but counts as two so that a filling can begin.
        let all = profile.count().max(1) as f64;
        match (self, is_loop) {
            (Method::Subsets, _) => 2.0,
            (Method::ChainMultisets, true) | (Method::LoopMultisets, false) => {
                (of_kind + 2.0) / (of_kind + 1.0)
            }
            (Method::Multisets | Method::ChainMultisets | Method::LoopMultisets, _) => {
                (equal + 2.0) / (equal + 1.0)
            }
            (Method::AllOrders, _) => (all + 1.0) / (equal + 1.0),
            (Method::Interleavings | Method::PrunedInterleavings, _) => {
                (all + 1.0) / (of_kind + 1.0)
            }
        }
    }
}

fn multiplicities(sizes: &[i32]) -> impl Iterator<Item = usize> {
    sizes.chunk_by(i32::eq).map(<[i32]>::len)
}

fn sub_multisets(sizes: &[i32]) -> f64 {
    multiplicities(sizes)
        .map(|count| (count + 1) as f64)
        .product()
}

/// Counts the different orders of items that come in groups of equal ones.
fn multinomial(group_sizes: impl IntoIterator<Item = usize>) -> f64 {
    let (mut orders, mut placed) = (1.0, 0.0);
    for in_group in group_sizes.into_iter().flat_map(|size| 1..=size) {
        placed += 1.0;
        orders = orders * placed / in_group as f64;
    }
    orders
}

/// Counts the lines of play of a search that tries the more promising opening first, and skips the
/// other if its upper bound is no better. An opening yields at most the boxes that can be handed
/// back, less its size.
fn lines_after_pruning(chains: &[i32], loops: &[i32]) -> f64 {
    // Cell `j` has the value and the lines of play when `loops[j..]` and `chains[i..]` are left.
    let mut row = vec![(0, 1.0); loops.len() + 1];
    for i in (0..=chains.len()).rev() {
        for j in (0..=loops.len()).rev() {
            let opening = |size: i32, is_loop: bool, (rest, lines): (i32, f64)| {
                let bound = if is_loop { 4 - size } else { 2 - size };
                (open(size, is_loop, rest), bound, lines)
            };
            let by_chain = chains.get(i).map(|&size| opening(size, false, row[j]));
            let by_loop = loops.get(j).map(|&size| opening(size, true, row[j + 1]));
            row[j] = match (by_chain, by_loop) {
                (Some(a), Some(b)) => {
                    let (first, second) = if a.1 >= b.1 { (a, b) } else { (b, a) };
                    match second.1 <= first.0 {
                        true => (first.0, first.2),
                        false => (first.0.max(second.0), first.2 + second.2),
                    }
                }
                (Some((value, _, lines)), None) | (None, Some((value, _, lines))) => (value, lines),
                (None, None) => (0, 1.0),
            };
        }
    }
    row[0].1
}

#[cfg(test)]
mod tests;
