//! Rules of thumb for when to keep control, in place of trying both replies.

use super::family::{Family, Scope, kind};
use super::theory::controlled;
use crate::game::solve::{Left, Offer};

fn next_size(left: &Left) -> i32 {
    let smallest = [left.chains.first(), left.loops.first()];
    *smallest.into_iter().flatten().min().unwrap_or(&0)
}

type Rule = (&'static str, fn(&Offer) -> bool);

const RULES: [Rule; 12] = [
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

pub fn add(family: &mut Family) {
    for scope in Scope::ALL {
        for (when, rule) in RULES {
            family.keeps(format!("keeps control in a {scope} {when}"), move |offer| {
                scope.covers(offer.is_loop).then(|| rule(offer))
            });
        }
        for least in [0, 1, 2, 3, 4, 5, 6] {
            family.keeps(
                format!(
                    "keeps control in a {scope} when the rest's controlled value is {least} or more"
                ),
                move |offer| {
                    scope
                        .covers(offer.is_loop)
                        .then(|| offer.left.count() > 0 && controlled(&offer.left) >= least)
                },
            );
        }
        for error in [-2, -1, 2, 3] {
            family.keeps(
                format!("the threshold for keeping control in a {scope} is off by {error:+}"),
                move |offer| {
                    scope
                        .covers(offer.is_loop)
                        .then(|| -offer.rest >= offer.price() / 2 + error)
                },
            );
        }
    }
    rules_of_thumb(family);
    at_scale(family);
    one_kind_left(family);
}

/// The edge of the table, where one list is used up, is often filled by a formula of its own.
fn one_kind_left(family: &mut Family) {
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
                kind(is_loop)
            );
            family.reply(name, move |offer| {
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

/// Shortcuts that are right on small boards.
fn at_scale(family: &mut Family) {
    // The last number is the highest threshold for trusting the controlled value: where large
    // components are left, it is the true value.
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
            family.keeps(
                format!("always keeps control when {least} or more {what}"),
                move |offer| (measure(offer) >= least && offer.left.count() > 0).then_some(true),
            );
            family.keeps(
                format!("never keeps control when {least} or more {what}"),
                move |offer| (measure(offer) >= least).then_some(false),
            );
        }
        for &least in thresholds
            .iter()
            .step_by(2)
            .filter(|&&least| least <= trusted_up_to)
        {
            family.reply(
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

fn rules_of_thumb(family: &mut Family) {
    let mut keeps =
        |name: &str, rule: fn(&Offer) -> bool| family.keeps(name, move |offer| Some(rule(offer)));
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
