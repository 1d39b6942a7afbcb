//! Mutants that mishandle the short chains, which have one or two boxes.
//!
//! Control cannot be kept in such a chain. A mutant that "declines" one believes that it can.

use super::recurrence::best_at_price;
use super::registry::{Registry, value_with_reply};
use super::theory::{after_short, split_short};
use crate::game::solve::Offer;
use crate::game::value;

pub fn add(registry: &mut Registry) {
    replies(registry);
    parities(registry);
    declined_sometimes(registry);
}

fn replies(registry: &mut Registry) {
    for (which, sizes) in [
        ("a 1-chain", [1, 1]),
        ("a 2-chain", [2, 2]),
        ("a chain of 1 or 2", [1, 2]),
    ] {
        let is_affected = move |offer: &Offer| sizes.contains(&offer.size);
        for price in [2, 4] {
            registry.reply_rule(
                format!("{which} can be declined at a price of {price}"),
                move |offer| {
                    if is_affected(offer) {
                        best_at_price(offer, price)
                    } else {
                        offer.best()
                    }
                },
            );
        }
        type Mistake = (&'static str, fn(&Offer) -> i32);
        let mistakes: [Mistake; 5] = [
            ("can be declined by handing all of it back", |offer| {
                best_at_price(offer, 2 * offer.size)
            }),
            ("does not pass the duty to open", |offer| {
                offer.size - offer.rest
            }),
            ("goes to its opener", |offer| offer.rest - offer.size),
            ("scores nothing", |offer| offer.rest),
            ("is ignored", |offer| -offer.rest),
        ];
        for (name, mistake) in mistakes {
            registry.reply_rule(format!("{which} {name}"), move |offer| {
                if is_affected(offer) {
                    mistake(offer)
                } else {
                    offer.best()
                }
            });
        }
    }
    registry.reply_rule(
        "the opener of a 2-chain may let it be declined only when it is the last short chain",
        |offer| {
            if offer.size == 2 && offer.left.chains.first() != Some(&2) {
                best_at_price(offer, 4)
            } else {
                offer.best()
            }
        },
    );
    registry.on_sizes("the short chains are opened last", |chains, loops| {
        let (short, long) = split_short(chains);
        let reply = |offer: &Offer| {
            let rest = if offer.left.count() == 0 {
                after_short(short, 0)
            } else {
                offer.rest
            };
            Offer { rest, ..*offer }.best()
        };
        Some(if long.is_empty() && loops.is_empty() {
            after_short(short, 0)
        } else {
            value_with_reply(long, loops, reply)
        })
    });
}

/// These mutants play off the short chains separately, and lose track of whose turn it is.
fn parities(registry: &mut Registry) {
    registry.on_sizes(
        "restarts the turns between the 1-chains and the 2-chains",
        |chains, loops| {
            let (ones, twos) = (
                chains.partition_point(|&size| size < 2),
                chains.partition_point(|&size| size < 3),
            );
            let sign = if twos % 2 == 0 { 1 } else { -1 };
            Some(
                value(&chains[..ones], &[])
                    + value(&chains[ones..twos], &[])
                    + sign * value(&chains[twos..], loops),
            )
        },
    );
    // Each gives the answer from the opener's margin in the short chains, the value of the rest,
    // the number of 1-chains and the number of 2-chains.
    type Join = (&'static str, fn(i32, i32, usize, usize) -> i32);
    let joins: [Join; 13] = [
        (
            "any 1-chain at all gives Anna the odd 2-chain",
            |_, rest, ones, twos| {
                let odd_two = [-2, 2][ones.min(1)] * (twos as i32 % 2);
                -(ones as i32 % 2) + odd_two + [rest, -rest][(ones + twos) % 2]
            },
        ),
        (
            "any 1-chain at all passes the turn once",
            |short, rest, ones, twos| short + [rest, -rest][(ones.min(1) + twos) % 2],
        ),
        (
            "any 2-chain at all passes the turn once",
            |short, rest, ones, twos| short + [rest, -rest][(ones + twos.min(1)) % 2],
        ),
        (
            "an even number of short chains cancels",
            |short, rest, ones, twos| [rest, short - rest][(ones + twos) % 2],
        ),
        (
            "an odd count of either short size passes the turn",
            |short, rest, ones, twos| short + [rest, -rest][(ones | twos) % 2],
        ),
        (
            "the short chains are scored only when something follows",
            |short, rest, ones, twos| {
                short * i32::from(rest != 0) + [rest, -rest][(ones + twos) % 2]
            },
        ),
        (
            "after the short chains, the rest never favours its opener or ends level",
            |short, rest, ones, twos| {
                let rest = if ones + twos > 0 { rest.min(-1) } else { rest };
                short + [rest, -rest][(ones + twos) % 2]
            },
        ),
        (
            "Anna opens the rest, however many short chains there were",
            |short, rest, _, _| short + rest,
        ),
        (
            "only the 1-chains decide who opens the rest",
            |short, rest, ones, _| short + [rest, -rest][ones % 2],
        ),
        (
            "only the 2-chains decide who opens the rest",
            |short, rest, _, twos| short + [rest, -rest][twos % 2],
        ),
        (
            "Tamta opens the rest after any short chains",
            |short, rest, ones, twos| short + [rest, -rest][(ones + twos).min(1)],
        ),
        (
            "the margin in the short chains changes sides with the rest",
            |short, rest, ones, twos| [1, -1][(ones + twos) % 2] * (short + rest),
        ),
        (
            "Anna opens the first 1-chain and also the first 2-chain",
            |_, rest, ones, twos| {
                -(ones as i32 % 2) - 2 * (twos as i32 % 2) + [rest, -rest][(ones + twos) % 2]
            },
        ),
    ];
    for (name, join) in joins {
        registry.on_sizes(name, move |chains, loops| {
            let (short, long) = split_short(chains);
            let ones = short.partition_point(|&size| size == 1);
            Some(join(
                after_short(short, 0),
                value(long, loops),
                ones,
                short.len() - ones,
            ))
        });
    }
}

fn declined_sometimes(registry: &mut Registry) {
    type Case = (&'static str, fn(&Offer) -> bool);
    let cases: [Case; 4] = [
        ("a loop is left", |offer| !offer.left.loops.is_empty()),
        ("only loops are left", |offer| offer.left.chains.is_empty()),
        ("no loop is left", |offer| offer.left.loops.is_empty()),
        ("the rest is worth more than 4", |offer| offer.rest < -4),
    ];
    for (when, case) in cases {
        registry.reply_rule(
            format!("a 2-chain can be declined when {when}"),
            move |offer| match offer.size {
                2 if case(offer) => best_at_price(offer, 4),
                _ => offer.best(),
            },
        );
    }
}
