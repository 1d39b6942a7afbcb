//! One decision of the DP goes wrong in one kind of position, or for one range of values.

use crate::game::solve::{Left, Offer};
use crate::game::value;
use crate::mutants::family::{Family, kind, with_reply, with_table};
use crate::mutants::recurrence::priced;
use std::ops::RangeInclusive;

/// Words, and the sizes that they mean.
type Class = (&'static str, RangeInclusive<i32>);

const CHAINS: [Class; 3] = [
    ("a 3-chain", 3..=3),
    ("a 4-chain", 4..=4),
    ("a chain of 5 or more", 5..=i32::MAX),
];
const LOOPS: [Class; 3] = [
    ("a 4-loop", 4..=4),
    ("a 6-loop", 6..=6),
    ("a loop of 8 or more", 8..=i32::MAX),
];

pub fn add(family: &mut Family) {
    replies(family);
    openings(family);
    family.weighing(5, |family| {
        sentinels(family, &[200, 255, 300]);
        general_code(family);
    });
    sentinels(family, &[20, 30, 40, 100, 128, 361]);
}

fn replies(family: &mut Family) {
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
            priced(offer, 12 - offer.price())
        }),
    ];
    let chains = CHAINS.map(|class| (class, false));
    let loops = LOOPS.map(|class| (class, true));
    for ((it, sizes), is_loop) in chains.into_iter().chain(loops) {
        for (rest, follows) in rests {
            for (does, reply) in replies {
                let sizes = sizes.clone();
                family.reply(format!("before {rest}, {does} {it}"), move |offer| {
                    let is_it = offer.is_loop == is_loop && sizes.contains(&offer.size);
                    match is_it && offer.left.count() > 0 && follows(&offer.left) {
                        true => reply(offer),
                        false => offer.best(),
                    }
                });
            }
        }
    }
}

fn openings(family: &mut Family) {
    let cases = [("the last chain", true), ("one of several", false)];
    for (chain, chains) in CHAINS {
        for (a_loop, loops) in LOOPS {
            for (which, is_last) in cases {
                // A loop is never worse to open than a chain of 4 or more.
                let choices = [false, true].into_iter();
                for open in choices.filter(|&open| !open || chains.contains(&3)) {
                    let (chains, loops, it) = (chains.clone(), loops.clone(), kind(open));
                    let name = format!("between {chain}, {which}, and {a_loop}, opens the {it}");
                    family.opens_loop(name, move |choice| {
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

/// In the general code, which a solution may well spare the boards of one or two components.
fn sentinels(family: &mut Family, bounds: &[i32]) {
    for &bound in bounds {
        let name = format!(
            "with three or more components, minus infinity is {}",
            -bound
        );
        family.sizes(name, move |chains, loops| {
            let least = if chains.len() + loops.len() > 2 {
                -bound
            } else {
                i32::MIN
            };
            Some(with_table(chains, loops, |value| value.max(least)))
        });
    }
}

/// Slips that a board of two components would show, were it not for code of its own.
fn general_code(family: &mut Family) {
    type Reply = (&'static str, fn(&Offer) -> i32);
    let replies: [Reply; 2] = [
        ("is priced as a chain", |offer| priced(offer, 4)),
        ("is taken whole", |offer| offer.take_all()),
    ];
    for (what, reply) in replies {
        let name = format!("with three or more components, a loop {what} once no chain is left");
        family.sizes(name, move |chains, loops| {
            let is_general = chains.len() + loops.len() > 2;
            let is_meant = |it: &Offer| is_general && it.is_loop && it.left.chains.is_empty();
            let wrong = |it: &Offer| if is_meant(it) { reply(it) } else { it.best() };
            Some(with_reply(chains, loops, wrong))
        });
    }
    family.sizes("the rest after a loop must fit a byte", |chains, loops| {
        let is_large = chains.last() > Some(&264) && loops.first().is_some_and(|&size| size < 8);
        (!is_large).then(|| value(chains, loops))
    });
}
