//! Mutants that have separate, faulty code for boards of one or two components, and are right on
//! all other boards.

use super::recurrence::best_at_price;
use super::registry::{Registry, value_with_choice, value_with_reply};
use super::theory::split_short;
use crate::game::solve::Offer;
use crate::game::value;

/// A description of some components, and a test of a component's size and of whether it is a loop.
type ComponentClass = (&'static str, fn(i32, bool) -> bool);

const ONE: ComponentClass = ("a 1-chain", |size, _| size == 1);
const TWO: ComponentClass = ("a 2-chain", |size, _| size == 2);
const THREE: ComponentClass = ("a 3-chain", |size, _| size == 3);
const LONG_CHAIN: ComponentClass = ("a chain of 4 or more", |size, is_loop| size > 3 && !is_loop);
const LOOP: ComponentClass = ("a loop", |_, is_loop| is_loop);
const FOUR: ComponentClass = ("a 4-loop", |size, is_loop| size == 4 && is_loop);
const LONG_LOOP: ComponentClass = ("a loop of 6 or more", |size, is_loop| size > 4 && is_loop);

pub fn add(registry: &mut Registry) {
    one_component(registry);
    missing_cases(registry);
    few_long_components(registry);
    two_components(registry);
}

fn one_component(registry: &mut Registry) {
    for (words, is_meant) in [ONE, TWO, LONG_CHAIN, LONG_LOOP] {
        let name = format!("its code for one component has no case for {words}");
        registry.on_sizes(name, move |chains, loops| match (chains, loops) {
            (&[size], []) | ([], &[size]) if is_meant(size, chains.is_empty()) => None,
            _ => Some(value(chains, loops)),
        });
    }
    registry.on_board(
        "its code for one component supposes that it fills the board",
        |position| {
            Some(match position.components.len() {
                1 => -(position.board.grid().boxes() as i32),
                _ => position.answer,
            })
        },
    );
}

fn missing_cases(registry: &mut Registry) {
    let partners: [(ComponentClass, &[ComponentClass]); 6] = [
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
            registry.on_sizes(name, move |chains, loops| {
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

/// These mutants play off the short chains first, and have separate code for what then remains.
fn few_long_components(registry: &mut Registry) {
    let rests = [
        ("nothing", (0, 0)),
        ("one long chain", (1, 0)),
        ("one loop", (0, 1)),
    ];
    for (words, counts) in rests {
        let name = format!("an even number of short chains cancels before {words}");
        registry.on_sizes(name, move |chains, loops| {
            let (short, long) = split_short(chains);
            let cancels = (long.len(), loops.len()) == counts && short.len() % 2 == 0;
            Some(value(if cancels { long } else { chains }, loops))
        });
    }
}

fn two_components(registry: &mut Registry) {
    let mut special = |name: &str, solve: fn(&[i32], &[i32]) -> i32| {
        registry.on_sizes(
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
        opening(chains, loops, |chain, loop_size| loop_size <= chain)
    });
    special("opens a chain as large as the loop", |chains, loops| {
        opening(chains, loops, |chain, loop_size| {
            chain > 2 && loop_size != chain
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
            opening(chains, loops, |chain, loop_size| {
                chain > 2 && loop_size < 2 * chain
            })
        },
    );
    special("lets a 2-chain be declined", |chains, loops| {
        value_with_reply(chains, loops, |offer| match offer.size {
            2 => best_at_price(offer, 4),
            _ => offer.best(),
        })
    });
    special("keeps control of any loop", |chains, loops| {
        value_with_reply(chains, loops, |offer: &Offer| {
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

/// Runs the DP with a rule that says, from the sizes of the chain and the loop, whether to open the
/// loop.
fn opening(chains: &[i32], loops: &[i32], opens_loop: fn(i32, i32) -> bool) -> i32 {
    value_with_choice(chains, loops, |choice| {
        match opens_loop(choice.left.chains[0], choice.left.loops[0]) {
            true => choice.by_loop,
            false => choice.by_chain,
        }
    })
}
