//! Extra mutants that search the games that they can afford, and guess in the others.

use crate::game::value;
use crate::mutants::opener::SIMPLE;
use crate::mutants::registry::{Registry, value_with_choice};
use crate::mutants::shortcuts::thinned;
use crate::mutants::theory::{after_short, all_left, controlled, split_short};

pub fn add(registry: &mut Registry) {
    registry.with_weight(4, only_loops);
    neutral_components(registry);
    for most in [2, 10, 14, 16, 20, 64] {
        for (words, rule) in SIMPLE.into_iter().skip(2) {
            let name = format!("in a game of over {most} components, {words}");
            registry.on_sizes(name, move |chains, loops| {
                let is_large = chains.len() + loops.len() > most;
                Some(value_with_choice(chains, loops, |choice| {
                    match rule(choice) {
                        _ if !is_large => choice.best(),
                        true => choice.by_loop,
                        false => choice.by_chain,
                    }
                }))
            });
        }
    }
}

/// These mutants guess when the board has no long chain and more than two loops.
fn only_loops(registry: &mut Registry) {
    type Guess = (&'static str, fn(&[i32]) -> i32);
    let guesses: [Guess; 3] = [
        ("the controlled value without its sign", |loops| {
            controlled(&all_left(&[], loops)).abs()
        }),
        ("the controlled value, or 0", |loops| {
            controlled(&all_left(&[], loops)).max(0)
        }),
        ("as if control were kept by either player", |loops| {
            loops
                .iter()
                .rev()
                .fold(8, |rest, size| (size - 8 + rest).abs())
        }),
    ];
    for (words, margin) in guesses {
        for (where_, most_short) in [("alone", 0), ("after short chains", usize::MAX)] {
            let name = format!("loops {where_} are worth {words}");
            registry.on_sizes(name, move |chains, loops| {
                let (short, long) = split_short(chains);
                let applies = long.is_empty() && loops.len() > 2 && short.len() <= most_short;
                Some(match applies {
                    true => after_short(short, -margin(loops)),
                    false => value(chains, loops),
                })
            });
        }
    }
}

/// These mutants drop 4-chains or 8-loops, because those net nothing for the player in control.
fn neutral_components(registry: &mut Registry) {
    registry.on_sizes(
        "drops 4-chains beside other long chains",
        |chains, loops| {
            let least = usize::from(split_short(chains).1.iter().all(|&size| size == 4));
            Some(value(&thinned(chains, 4, least, 1), loops))
        },
    );
    registry.on_sizes("drops 8-loops beside other loops", |chains, loops| {
        let least = usize::from(loops.iter().all(|&size| size == 8));
        Some(value(chains, &thinned(loops, 8, least, 1)))
    });
    registry.on_sizes("drops 8-loops beside a long chain", |chains, loops| {
        let least = if chains.last() > Some(&2) {
            0
        } else {
            loops.len()
        };
        Some(value(chains, &thinned(loops, 8, least, 1)))
    });
}
