//! Mutants that choose the component to open by a rule of thumb, instead of trying both kinds.

use super::registry::{Registry, kind_name, sized_name};
use super::theory::{all_left, controlled};
use crate::game::solve::{Choice, Left};

/// Gives the sizes of the smallest chain and the smallest loop.
fn smallest(choice: &Choice) -> (i32, i32) {
    (choice.left.chains[0], choice.left.loops[0])
}

/// A mutant's name, and its rule for whether to open a loop.
type OpeningRule = (&'static str, fn(&Choice) -> bool);

pub const SIMPLE: [OpeningRule; 5] = [
    ("opens chains before loops", |_| false),
    ("opens loops before chains", |_| true),
    ("opens loops before long chains", |choice| {
        smallest(choice).0 > 2
    }),
    ("opens the smallest component", |choice| {
        smallest(choice).1 <= smallest(choice).0
    }),
    ("opens 3-chains, then loops, then longer chains", |choice| {
        smallest(choice).0 > 3
    }),
];

const OTHER: [OpeningRule; 9] = [
    ("opens 4-loops, then 3-chains, then loops", |choice| {
        smallest(choice).0 > 3 || smallest(choice).1 == 4
    }),
    ("opens the kind of which more are left", |choice| {
        choice.left.loops.len() > choice.left.chains.len()
    }),
    ("opens the kind of which fewer are left", |choice| {
        choice.left.loops.len() <= choice.left.chains.len()
    }),
    (
        "opens a loop when an odd number of components is left",
        |choice| choice.left.count() % 2 == 1,
    ),
    (
        "opens a loop when an even number of components is left",
        |choice| choice.left.count() % 2 == 0,
    ),
    ("opens chains first but saves one for the end", |choice| {
        choice.left.chains.len() == 1
    }),
    (
        "opens 3-chains first but saves one chain for the end",
        |choice| choice.left.chains.len() == 1 || smallest(choice).0 > 3,
    ),
    ("weighs a loop at half its size", |choice| {
        smallest(choice).1 / 2 <= smallest(choice).0
    }),
    ("saves the largest component for the end", |choice| {
        choice.left.loops.last() < choice.left.chains.last()
    }),
];

pub fn add(registry: &mut Registry) {
    for (name, rule) in SIMPLE {
        registry.opening_rule(name, move |choice| Some(rule(choice)));
        // These stand for searches that give up on large positions.
        for least in [3, 4, 6, 9, 13, 21, 33, 65] {
            registry.opening_rule(
                format!("with {least} or more components left, {name}"),
                move |choice| (choice.left.count() >= least).then(|| rule(choice)),
            );
        }
        for least in [13, 25, 50, 150] {
            registry.opening_rule(
                format!("with {least} or more boxes left, {name}"),
                move |choice| (choice.left.boxes >= least).then(|| rule(choice)),
            );
        }
    }
    for (name, rule) in OTHER {
        registry.opening_rule(format!("after the short chains, {name}"), move |choice| {
            Some(smallest(choice).0 > 2 && rule(choice))
        });
    }
    for offset in -4..=8 {
        registry.opening_rule(
            format!("opens a loop when it is at most a long chain's size {offset:+}"),
            move |choice| {
                let (chain, loop_size) = smallest(choice);
                Some(chain > 2 && loop_size <= chain + offset)
            },
        );
    }
    forced(registry);
    by_what_is_left(registry);
}

/// These mutants have a fixed opening in one narrow kind of position, and search in all others.
fn forced(registry: &mut Registry) {
    for size in 1..=5 {
        if size > 2 {
            registry.opening_rule(
                format!("always opens a {size}-chain that is the smallest"),
                move |choice| (smallest(choice).0 == size).then_some(false),
            );
        }
        if size <= 3 {
            registry.opening_rule(
                format!("never opens a {size}-chain while a loop is left"),
                move |choice| (smallest(choice).0 == size).then_some(true),
            );
        }
    }
    for size in [4, 6, 8] {
        for open in [false, true] {
            registry.opening_rule(
                format!(
                    "opens a {} when the smallest loop has {size} and no chain is short",
                    kind_name(open)
                ),
                move |choice| {
                    (smallest(choice).1 == size && smallest(choice).0 > 2).then_some(open)
                },
            );
        }
        for (chain, open) in [(3, true), (3, false), (4, false)] {
            registry.opening_rule(
                format!(
                    "between a {chain}-chain and {}, opens the {}",
                    sized_name(size, true),
                    kind_name(open)
                ),
                move |choice| (smallest(choice) == (chain, size)).then_some(open),
            );
        }
    }
    for (count, open) in [1, 2]
        .into_iter()
        .flat_map(|count| [(count, false), (count, true)])
    {
        registry.opening_rule(
            format!(
                "opens a {} whenever the long chains left number {count}",
                kind_name(open)
            ),
            move |choice| {
                (smallest(choice).0 > 2 && choice.left.chains.len() == count).then_some(open)
            },
        );
        registry.opening_rule(
            format!(
                "opens a {} whenever the loops left number {count}",
                kind_name(open)
            ),
            move |choice| {
                (smallest(choice).0 > 2 && choice.left.loops.len() == count).then_some(open)
            },
        );
    }
}

/// These mutants choose between a long chain and a loop by looking at all that is left.
fn by_what_is_left(registry: &mut Registry) {
    let mut opens_chain = |name: &str, rule: fn(&Left) -> bool| {
        registry.opening_rule(name, move |choice| {
            Some(choice.left.chains[0] > 2 && !rule(&choice.left))
        });
    };
    opens_chain(
        "opens whatever pays least to a player who keeps control",
        |left| left.chains[0] - 4 < left.loops[0] - 8,
    );
    opens_chain("opens a 3-chain before any loop but a 4-loop", |left| {
        left.chains[0] == 3 && left.loops[0] > 4
    });
    opens_chain("opens 3-chains first but saves the last chain", |left| {
        left.chains[0] == 3 && left.chains.len() > 1
    });
    opens_chain(
        "opens a 3-chain when the number of components is even",
        |left| left.chains[0] == 3 && left.count() % 2 == 0,
    );
    opens_chain("opens what leaves the lower controlled value", |left| {
        controlled(&all_left(&left.chains[1..], left.loops)) + left.chains[0] - 4
            < controlled(&all_left(left.chains, &left.loops[1..])) + left.loops[0] - 8
    });
}
