//! Code of its own for one subtask, beside a right solution for the others.

use super::family::{Family, with_choice, with_reply};
use super::recurrence::priced;
use super::theory::split_short;
use crate::game::solve::Offer;
use crate::game::value;

/// Words, and whether a component of this size and kind is meant.
type Class = (&'static str, fn(i32, bool) -> bool);

const ONE: Class = ("a 1-chain", |size, _| size == 1);
const TWO: Class = ("a 2-chain", |size, _| size == 2);
const THREE: Class = ("a 3-chain", |size, _| size == 3);
const LONG_CHAIN: Class = ("a chain of 4 or more", |size, is_loop| size > 3 && !is_loop);
const LOOP: Class = ("a loop", |_, is_loop| is_loop);
const FOUR: Class = ("a 4-loop", |size, is_loop| size == 4 && is_loop);
const LONG_LOOP: Class = ("a loop of 6 or more", |size, is_loop| size > 4 && is_loop);

pub fn add(family: &mut Family) {
    one_component(family);
    missing_cases(family);
    few_long_components(family);
    two_components(family);
}

fn one_component(family: &mut Family) {
    for (words, is_meant) in [ONE, TWO, LONG_CHAIN, LONG_LOOP] {
        let name = format!("its code for one component has no case for {words}");
        family.sizes(name, move |chains, loops| match (chains, loops) {
            (&[size], []) | ([], &[size]) if is_meant(size, chains.is_empty()) => None,
            _ => Some(value(chains, loops)),
        });
    }
    family.board(
        "its code for one component supposes that it fills the board",
        |position| {
            Some(match position.components.len() {
                1 => -(position.board.grid().boxes() as i32),
                _ => position.answer,
            })
        },
    );
}

fn missing_cases(family: &mut Family) {
    let partners: [(Class, &[Class]); 6] = [
        (ONE, &[ONE, TWO, LONG_CHAIN, LOOP]),
        (TWO, &[TWO, LONG_CHAIN, LOOP]),
        (THREE, &[THREE, LONG_CHAIN, FOUR, LONG_LOOP]),
        (LONG_CHAIN, &[LONG_CHAIN, FOUR, LONG_LOOP]),
        (FOUR, &[FOUR, LONG_LOOP]),
        (LONG_LOOP, &[LONG_LOOP]),
    ];
    for ((one, is_one), others) in partners {
        for &(other, is_other) in others {
            let name = format!("its code for two components has no case for {one} with {other}");
            family.sizes(name, move |chains, loops| {
                let is_missing = match (chains, loops) {
                    (&[a, b], []) => is_one(a, false) && is_other(b, false),
                    (&[a], &[b]) => is_one(a, false) && is_other(b, true),
                    ([], &[a, b]) => is_one(a, true) && is_other(b, true),
                    _ => false,
                };
                (!is_missing).then(|| value(chains, loops))
            });
        }
    }
}

/// The short chains are played off apart, so what remains may get code of its own too.
fn few_long_components(family: &mut Family) {
    let rests = [
        ("nothing", (0, 0)),
        ("one long chain", (1, 0)),
        ("one loop", (0, 1)),
    ];
    for (words, counts) in rests {
        let name = format!("an even number of short chains cancels before {words}");
        family.sizes(name, move |chains, loops| {
            let (short, long) = split_short(chains);
            let cancels = (long.len(), loops.len()) == counts && short.len() % 2 == 0;
            Some(value(if cancels { long } else { chains }, loops))
        });
    }
}

fn two_components(family: &mut Family) {
    let mut special = |name: &str, solve: fn(&[i32], &[i32]) -> i32| {
        family.sizes(
            format!("its code for two components {name}"),
            move |chains, loops| {
                Some(match chains.len() + loops.len() {
                    2 => solve(chains, loops),
                    _ => value(chains, loops),
                })
            },
        );
    };
    special("opens the smaller", |chains, loops| {
        opening(chains, loops, |chain, in_loop| in_loop <= chain)
    });
    special("opens a chain as large as the loop", |chains, loops| {
        opening(chains, loops, |chain, in_loop| {
            chain > 2 && in_loop != chain
        })
    });
    special("opens a 3-chain before a loop", |chains, loops| {
        opening(chains, loops, |chain, _| chain > 3)
    });
    special("opens a loop before a 2-chain", |chains, loops| {
        opening(chains, loops, |chain, _| chain > 1)
    });
    special("opens a loop before a 1-chain", |chains, loops| {
        opening(chains, loops, |chain, _| chain != 2)
    });
    special(
        "opens a long chain before a loop twice its size",
        |chains, loops| {
            opening(chains, loops, |chain, in_loop| {
                chain > 2 && in_loop < 2 * chain
            })
        },
    );
    special("lets a 2-chain be declined", |chains, loops| {
        with_reply(chains, loops, |offer| match offer.size {
            2 => priced(offer, 4),
            _ => offer.best(),
        })
    });
    special("keeps control of any loop", |chains, loops| {
        with_reply(chains, loops, |offer: &Offer| {
            match offer.is_loop && offer.left.count() > 0 {
                true => offer.keep_control(),
                false => offer.best(),
            }
        })
    });
    special("takes equal sizes for a draw", |chains, loops| {
        match [chains, loops].concat()[..] {
            [a, b] if a == b => 0,
            _ => value(chains, loops),
        }
    });
}

/// `opens_loop` gets the sizes of the chain and of the loop.
fn opening(chains: &[i32], loops: &[i32], opens_loop: fn(i32, i32) -> bool) -> i32 {
    with_choice(chains, loops, |choice| {
        match opens_loop(choice.left.chains[0], choice.left.loops[0]) {
            true => choice.by_loop,
            false => choice.by_chain,
        }
    })
}
