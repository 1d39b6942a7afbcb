//! Mutants that decide by a rule of thumb whether to keep control, instead of trying both replies.

use super::registry::{AffectedKinds, Registry, kind_name};
use super::theory::controlled;
use crate::game::solve::{Left, Offer};

/// Gives the size of the smallest component that is left, or 0.
fn next_size(left: &Left) -> i32 {
    let smallest = [left.chains.first(), left.loops.first()];
    *smallest.into_iter().flatten().min().unwrap_or(&0)
}

/// The words for when a mutant keeps control, and the same condition as code.
type ControlRule = (&'static str, fn(&Offer) -> bool);

const RULES: [ControlRule; 12] = [
    ("never", |_| false),
    ("unless it is the last", |offer| offer.left.count() > 0),
    ("when two or more components follow", |offer| {
        offer.left.count() > 1
    }),
    ("when an odd number of components follows", |offer| {
        offer.left.count() % 2 == 1
    }),
    ("when a chain follows", |offer| {
        !offer.left.chains.is_empty()
    }),
    ("when more boxes follow than it hands back", |offer| {
        offer.left.boxes > offer.price() / 2
    }),
    ("when more boxes follow than its price", |offer| {
        offer.left.boxes > offer.price()
    }),
    ("when more boxes follow than it has", |offer| {
        offer.left.boxes > offer.size
    }),
    ("when the next is larger than what it hands back", |offer| {
        next_size(&offer.left) > offer.price() / 2
    }),
    ("when the rest is bad for its opener", |offer| {
        offer.rest < 0
    }),
    ("when the rest loses more than the whole price", |offer| {
        -offer.rest > offer.price()
    }),
    ("when that gains at once", |offer| {
        offer.left.count() > 0 && offer.size >= offer.price()
    }),
];

pub fn add(registry: &mut Registry) {
    for affected in AffectedKinds::ALL {
        for (when, rule) in RULES {
            registry.control_rule(
                format!("keeps control in a {affected} {when}"),
                move |offer| affected.covers(offer.is_loop).then(|| rule(offer)),
            );
        }
        for least in [0, 1, 2, 3, 4, 5, 6] {
            registry.control_rule(
                format!(
                    "keeps control in a {affected} when the rest's controlled value is {least} or more"
                ),
                move |offer| {
                    affected
                        .covers(offer.is_loop)
                        .then(|| offer.left.count() > 0 && controlled(&offer.left) >= least)
                },
            );
        }
        for error in [-2, -1, 2, 3] {
            registry.control_rule(
                format!("the threshold for keeping control in a {affected} is off by {error:+}"),
                move |offer| {
                    affected
                        .covers(offer.is_loop)
                        .then(|| -offer.rest >= offer.price() / 2 + error)
                },
            );
        }
    }
    rules_of_thumb(registry);
    at_scale(registry);
    one_kind_left(registry);
}

/// These mutants fill the edge of the DP's table, where one list is used up, by a wrong formula.
fn one_kind_left(registry: &mut Registry) {
    type Guess = (&'static str, fn(&Left) -> Option<i32>);
    let guesses: [Guess; 4] = [
        ("the controlled value", |left| Some(controlled(left))),
        ("the controlled value, or 0 if that is more", |left| {
            Some(controlled(left).max(0))
        }),
        ("the controlled value, unless a 4-loop is left", |left| {
            (left.loops.first() > Some(&4)).then(|| controlled(left))
        }),
        (
            "what keeping control nets, once that is below zero",
            |left| {
                Some(controlled(left))
                    .filter(|&margin| margin < 0 && left.loops.first() != Some(&4))
            },
        ),
    ];
    for (is_loop, guesses) in [(false, &guesses[..2]), (true, &guesses[..])] {
        for &(words, guess) in guesses {
            let name = format!(
                "with only long {}s left, the margin is {words}",
                kind_name(is_loop)
            );
            registry.reply_rule(name, move |offer| {
                let left = &offer.left;
                let is_alone = match is_loop {
                    true => left.chains.is_empty(),
                    false => left.loops.is_empty() && left.chains.first() > Some(&2),
                };
                let rest = guess(left)
                    .filter(|_| is_alone)
                    .map_or(offer.rest, |margin| -margin);
                Offer { rest, ..*offer }.best()
            });
        }
    }
}

/// These mutants take shortcuts only beyond some threshold, so they are right on small boards.
fn at_scale(registry: &mut Registry) {
    // Each row has a quantity in words and in code, its thresholds, and the highest of them at
    // which trusting the controlled value is still a mistake.
    type Measure = (&'static str, fn(&Offer) -> i32, &'static [i32], i32);
    let measures: [Measure; 6] = [
        (
            "components follow",
            |offer| offer.left.count(),
            &[2, 3, 4, 5, 7, 10, 14, 20, 30, 45, 64, 80],
            64,
        ),
        (
            "chains follow",
            |offer| offer.left.chains.len() as i32,
            &[2, 3, 5, 8, 12, 20],
            12,
        ),
        (
            "loops follow",
            |offer| offer.left.loops.len() as i32,
            &[2, 3, 5, 8, 16, 32, 64],
            64,
        ),
        (
            "boxes follow",
            |offer| offer.left.boxes,
            &[9, 12, 16, 24, 32, 50, 100, 200, 300],
            300,
        ),
        (
            "boxes are offered",
            |offer| offer.size,
            &[4, 5, 6, 8, 10, 16, 24, 50, 128],
            6,
        ),
        (
            "boxes lie in the largest component left",
            |offer| {
                *offer
                    .left
                    .chains
                    .last()
                    .max(offer.left.loops.last())
                    .unwrap_or(&0)
            },
            &[5, 6, 8, 10, 16, 32, 64],
            16,
        ),
    ];
    for (what, measure, thresholds, trusted_up_to) in measures {
        for &least in thresholds {
            registry.control_rule(
                format!("always keeps control when {least} or more {what}"),
                move |offer| (measure(offer) >= least && offer.left.count() > 0).then_some(true),
            );
            registry.control_rule(
                format!("never keeps control when {least} or more {what}"),
                move |offer| (measure(offer) >= least).then_some(false),
            );
        }
        for &least in thresholds
            .iter()
            .step_by(2)
            .filter(|&&least| least <= trusted_up_to)
        {
            registry.reply_rule(
                format!("trusts the controlled value when {least} or more {what}"),
                move |offer| {
                    let trusted = measure(offer) >= least
                        && offer.left.chains.first().is_none_or(|&size| size > 2);
                    if trusted {
                        let rest = -controlled(&offer.left);
                        Offer { rest, ..*offer }.best()
                    } else {
                        offer.best()
                    }
                },
            );
        }
    }
}

fn rules_of_thumb(registry: &mut Registry) {
    let mut keeps = |name: &str, rule: fn(&Offer) -> bool| {
        registry.control_rule(name, move |offer| Some(rule(offer)))
    };
    keeps(
        "keeps control of a loop on the threshold for a chain",
        |offer| offer.rest < -2,
    );
    keeps(
        "keeps control by the controlled value of the rest",
        |offer| 2 * controlled(&offer.left) > offer.price(),
    );
    keeps(
        "keeps control while more boxes are left than it hands back",
        |offer| 2 * offer.left.boxes > offer.price(),
    );
    keeps("judges control by the next component alone", |offer| {
        2 * next_size(&offer.left) > offer.price()
    });
    keeps("gives up control once the last chain is opened", |offer| {
        offer.keep_control() > offer.take_all() && (offer.is_loop || !offer.left.chains.is_empty())
    });
    keeps(
        "always keeps control of a component of ten or more but the last",
        |offer| {
            offer.keep_control() > offer.take_all() || (offer.size >= 10 && offer.left.count() > 0)
        },
    );
    keeps("takes a 4-loop whole when only loops are left", |offer| {
        offer.keep_control() > offer.take_all()
            && !(offer.is_loop && offer.size == 4 && offer.left.chains.is_empty())
    });
}
