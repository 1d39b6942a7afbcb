//! Extra mutants in which one decision of the DP goes wrong, in one kind of position or for one
//! range of values.

use crate::game::solve::{Left, Offer};
use crate::game::value;
use crate::mutants::recurrence::best_at_price;
use crate::mutants::registry::{Registry, kind_name, value_with_reply, value_with_table};
use std::ops::RangeInclusive;

/// A description of some components, and their sizes.
type SizeClass = (&'static str, RangeInclusive<i32>);

const CHAINS: [SizeClass; 3] = [
    ("a 3-chain", 3..=3),
    ("a 4-chain", 4..=4),
    ("a chain of 5 or more", 5..=i32::MAX),
];
const LOOPS: [SizeClass; 3] = [
    ("a 4-loop", 4..=4),
    ("a 6-loop", 6..=6),
    ("a loop of 8 or more", 8..=i32::MAX),
];

pub fn add(registry: &mut Registry) {
    replies(registry);
    openings(registry);
    registry.with_weight(5, |registry| {
        sentinels(registry, &[200, 255, 300]);
        general_code(registry);
    });
    sentinels(registry, &[20, 30, 40, 100, 128, 361]);
}

fn replies(registry: &mut Registry) {
    type Rest = (&'static str, fn(&Left) -> bool);
    let rests: [Rest; 3] = [
        ("only chains", |left| left.loops.is_empty()),
        ("only loops", |left| left.chains.is_empty()),
        ("both kinds", |left| {
            !left.chains.is_empty() && !left.loops.is_empty()
        }),
    ];
    type Reply = (&'static str, fn(&Offer) -> i32);
    let replies: [Reply; 3] = [
        ("keeps control of", |offer| offer.keep_control()),
        ("takes all of", |offer| offer.take_all()),
        ("pays the other kind's price in", |offer| {
            best_at_price(offer, 12 - offer.price())
        }),
    ];
    let chains = CHAINS.map(|class| (class, false));
    let loops = LOOPS.map(|class| (class, true));
    for ((component, sizes), is_loop) in chains.into_iter().chain(loops) {
        for (rest, follows) in rests {
            for (does, reply) in replies {
                let sizes = sizes.clone();
                registry.reply_rule(format!("before {rest}, {does} {component}"), move |offer| {
                    let is_affected = offer.is_loop == is_loop && sizes.contains(&offer.size);
                    match is_affected && offer.left.count() > 0 && follows(&offer.left) {
                        true => reply(offer),
                        false => offer.best(),
                    }
                });
            }
        }
    }
}

fn openings(registry: &mut Registry) {
    let cases = [("the last chain", true), ("one of several", false)];
    for (chain, chains) in CHAINS {
        for (a_loop, loops) in LOOPS {
            for (which, is_last) in cases {
                // A loop is never worse to open than a chain of 4 or more.
                let choices = [false, true].into_iter();
                for open in choices.filter(|&open| !open || chains.contains(&3)) {
                    let (chains, loops, opened) = (chains.clone(), loops.clone(), kind_name(open));
                    let name =
                        format!("between {chain}, {which}, and {a_loop}, opens the {opened}");
                    registry.opening_rule(name, move |choice| {
                        let left = &choice.left;
                        let fits =
                            chains.contains(&left.chains[0]) && loops.contains(&left.loops[0]);
                        (fits && (left.chains.len() == 1) == is_last).then_some(open)
                    });
                }
            }
        }
    }
}

/// These mutants use too small a number for infinity. Boards of one or two components do not expose
/// them, because they have separate code for those.
fn sentinels(registry: &mut Registry, bounds: &[i32]) {
    for &bound in bounds {
        let name = format!(
            "with three or more components, minus infinity is {}",
            -bound
        );
        registry.on_sizes(name, move |chains, loops| {
            let least = if chains.len() + loops.len() > 2 {
                -bound
            } else {
                i32::MIN
            };
            Some(value_with_table(chains, loops, |value| value.max(least)))
        });
    }
}

/// Two components would expose these mistakes, but the mutants have separate code for such boards.
fn general_code(registry: &mut Registry) {
    type Reply = (&'static str, fn(&Offer) -> i32);
    let replies: [Reply; 2] = [
        ("is priced as a chain", |offer| best_at_price(offer, 4)),
        ("is taken whole", |offer| offer.take_all()),
    ];
    for (what, reply) in replies {
        let name = format!("with three or more components, a loop {what} once no chain is left");
        registry.on_sizes(name, move |chains, loops| {
            let is_general = chains.len() + loops.len() > 2;
            let is_meant =
                |offer: &Offer| is_general && offer.is_loop && offer.left.chains.is_empty();
            let wrong = |offer: &Offer| {
                if is_meant(offer) {
                    reply(offer)
                } else {
                    offer.best()
                }
            };
            Some(value_with_reply(chains, loops, wrong))
        });
    }
    registry.on_sizes("the rest after a loop must fit a byte", |chains, loops| {
        let is_large = chains.last() > Some(&264) && loops.first().is_some_and(|&size| size < 8);
        (!is_large).then(|| value(chains, loops))
    });
}
