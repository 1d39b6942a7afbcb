//! Mutants that misremember Allcock's rule for the best opening, and mutants that try too few
//! openings.

use super::registry::{Registry, value_with_choice};
use super::theory::{controlled, copies, open};
use crate::game::solve::{Choice, Left};

/// Allcock's rule opens a 3-chain if there is one, and else a loop. Each field is one of its three
/// exceptions, in which a loop goes before the 3-chain.
#[derive(Clone, Copy)]
pub struct Strategy {
    /// This applies when the controlled value is 2 or more.
    pub ahead: LoopRule,
    /// This applies when the controlled value is -1, 0 or 1.
    pub level: LoopRule,
    /// This applies when the controlled value is -2 or less.
    pub behind: LoopRule,
}

/// Says whether to open a loop in a position that has both kinds.
pub type LoopRule = fn(&Left) -> bool;

/// Counts the 3-chains.
pub fn threes(left: &Left) -> usize {
    copies(left.chains, 3)
}

/// Tells whether a 4-loop is left.
pub fn has_four(left: &Left) -> bool {
    left.loops[0] == 4
}

impl Strategy {
    pub const RIGHT: Strategy = Strategy {
        ahead: |left| left.chains == [3],
        level: |left| has_four(left) && !(left.chains == [3; 3] && left.loops == [4]),
        behind: |left| has_four(left) && threes(left) == 1 && left.boxes % 4 == 3,
    };

    /// Declares the mutant that opens by this strategy.
    pub fn add_to(self, registry: &mut Registry, name: &str) {
        registry.opening_rule(format!("opening rule: {name}"), move |choice| {
            let left = &choice.left;
            Some(match (left.chains[0], controlled(left)) {
                (..=2, _) => false,
                (4.., _) => true,
                (_, 2..) => (self.ahead)(left),
                (_, -1..) => (self.level)(left),
                _ => (self.behind)(left),
            })
        });
    }
}

pub fn add(registry: &mut Registry) {
    rules(registry);
    pruned(registry);
    fixed_orders(registry);
}

fn rules(registry: &mut Registry) {
    let right = Strategy::RIGHT;
    let mistakes: [(&str, LoopRule); 5] = [
        ("never", |_| false),
        ("always", |_| true),
        ("before the only 3-chain", |left| threes(left) == 1),
        ("if it is the only one", |left| {
            left.chains == [3] && left.loops.len() == 1
        }),
        ("if it is a 4-loop", |left| {
            left.chains == [3] && has_four(left)
        }),
    ];
    for (when, ahead) in mistakes {
        Strategy { ahead, ..right }.add_to(registry, &format!("ahead, opens a loop {when}"));
    }
    let mistakes: [(&str, LoopRule); 6] = [
        ("never", |_| false),
        ("always", |_| true),
        ("if it is a 4-loop, with no exception", has_four),
        (
            "if it is a 4-loop, unless three 3-chains are left",
            |left| has_four(left) && threes(left) != 3,
        ),
        ("only at a controlled value of 0", |left| {
            has_four(left) && controlled(left) == 0
        }),
        ("only before a single 3-chain", |left| {
            has_four(left) && threes(left) == 1
        }),
    ];
    for (when, level) in mistakes {
        Strategy { level, ..right }.add_to(registry, &format!("level, opens a loop {when}"));
    }
    let mistakes: [(&str, LoopRule); 6] = [
        ("never", |_| false),
        ("if it is a 4-loop", has_four),
        ("at any size", |left| has_four(left) && threes(left) == 1),
        ("at any odd size", |left| {
            has_four(left) && threes(left) == 1 && left.boxes % 2 == 1
        }),
        ("before any number of 3-chains", |left| {
            has_four(left) && left.boxes % 4 == 3
        }),
        ("only before the last chain", |left| {
            has_four(left) && left.chains == [3] && left.boxes % 4 == 3
        }),
    ];
    for (when, behind) in mistakes {
        Strategy { behind, ..right }.add_to(registry, &format!("behind, opens a loop {when}"));
    }
}

/// These mutants try both kinds only in some positions.
fn pruned(registry: &mut Registry) {
    let mut searches = |name: &str, when: fn(&Left) -> bool| {
        registry.opening_rule(name, move |choice| {
            (!when(&choice.left)).then(|| choice.left.loops[0] <= choice.left.chains[0])
        });
    };
    searches("opens the smallest until six components are left", |left| {
        left.count() <= 6
    });
    searches(
        "opens the smallest until twenty components are left",
        |left| left.count() <= 20,
    );
    searches("opens the smallest until fifty boxes are left", |left| {
        left.boxes <= 50
    });
    searches(
        "tries both kinds only when their sizes are within four",
        |left| (left.chains[0] - left.loops[0]).abs() <= 4,
    );
    let cases: [(&str, LoopRule); 7] = [
        ("is at most twice the chain", |left| {
            left.loops[0] <= 2 * left.chains[0]
        }),
        ("is at most the chain's size +4", |left| {
            left.loops[0] <= left.chains[0] + 4
        }),
        ("is at most the chain's size +8", |left| {
            left.loops[0] <= left.chains[0] + 8
        }),
        ("has at most 6 boxes", |left| left.loops[0] <= 6),
        ("has at most 8 boxes", |left| left.loops[0] <= 8),
        ("has at most 16 boxes", |left| left.loops[0] <= 16),
        ("is not the largest component", |left| {
            left.loops.first() <= left.chains.last() || left.loops.len() > 1
        }),
    ];
    for (when, case) in cases {
        registry.opening_rule(format!("tries a loop only if it {when}"), move |choice| {
            (!case(&choice.left)).then_some(false)
        });
    }
}

/// These mutants try a few whole orders of opening, and take the best.
fn fixed_orders(registry: &mut Registry) {
    registry.on_sizes(
        "tries only all long chains first and all loops first",
        |chains, loops| {
            let by = |loops_first| {
                let choose = |choice: &Choice| {
                    if loops_first && choice.left.chains[0] > 2 {
                        choice.by_loop
                    } else {
                        choice.by_chain
                    }
                };
                value_with_choice(chains, loops, choose)
            };
            Some(by(false).max(by(true)))
        },
    );
    registry.on_sizes("opens all the loops in one run", |chains, loops| {
        let alone = |sizes: &[i32], is_loop, rest| {
            sizes
                .iter()
                .rev()
                .fold(rest, |rest, &size| open(size, is_loop, rest))
        };
        (0..=chains.len())
            .map(|i| {
                alone(
                    &chains[..i],
                    false,
                    alone(loops, true, alone(&chains[i..], false, 0)),
                )
            })
            .max()
    });
}
