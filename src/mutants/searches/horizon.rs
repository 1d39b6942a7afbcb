//! Searches that are exact for only a part of the game, and follow a rule of thumb in the rest.

use super::{PositionTable, openings};
use crate::game::solve::{Choice, Left};
use crate::mutants::SizesFn;
use crate::mutants::cost::SlowSearch;
use crate::mutants::registry::{Registry, value_with_choice};
use crate::mutants::theory::{after_short, all_left, controlled, open, split_short};

/// Says whether to open the smallest loop rather than the smallest chain, given their sizes.
type OpeningRule = fn(i32, i32) -> bool;

const OPENING_RULES: [(&str, OpeningRule); 4] = [
    ("the smallest component", |chain, a_loop| a_loop < chain),
    (
        "the component that is cheapest to control",
        |chain, a_loop| chain > 2 && a_loop - 8 < chain - 4,
    ),
    ("loops before long chains", |chain, _| chain > 2),
    ("loops after the 3-chains", |chain, _| chain > 3),
];

/// Guesses the opener's margin in a position that the search does not expand.
type Estimate = fn(Left) -> i32;

const ESTIMATES: [(&str, Estimate); 2] = [
    ("the controlled value, or 0", |left| {
        by_controlled_value(left, |_| 0)
    }),
    ("the controlled value, or a guess by parity", |left| {
        by_controlled_value(left, |long| 2 - long.boxes % 2)
    }),
];

pub fn add(registry: &mut Registry) {
    for (words, rule) in OPENING_RULES {
        for depth in [8, 16] {
            rule_beyond_depth(registry, (words, rule), depth);
        }
        for exact in [12, 18, 25] {
            let name = format!("opens {words} until {exact} are left, and then searches");
            registry.on_sizes(name, move |chains, loops| {
                Some(with_rule(chains, loops, rule, |left| left > exact))
            });
        }
    }
    for (words, estimate) in ESTIMATES {
        for depth in [8, 16, 30] {
            let name = format!("searches {depth} openings deep, and then takes {words}");
            registry.on_sizes(name, move |chains, loops| {
                Some(to_depth(all_left(chains, loops), depth, estimate))
            });
        }
        for most in [16, 24, 40] {
            let name = format!("searches up to {most} components, and beyond that takes {words}");
            registry.on_sizes(name, move |chains, loops| {
                let game = all_left(chains, loops);
                let depth = if game.count() <= most { most } else { 0 };
                Some(to_depth(game, depth, estimate))
            });
        }
    }
}

/// These mutants run a slow search where they can afford it, and guess where they cannot. Only a
/// game that is both costly and close exposes them.
pub fn add_budgets(registry: &mut Registry) {
    for (search, budget) in [("multisets", 1e5), ("multisets", 2e6), ("no-memo", 1e9)] {
        let search = SlowSearch::named(search).expect("a known search");
        let mut declare = |guess: String, run: Box<SizesFn>| {
            let name = format!(
                "beyond {budget:e} states of the search `{}`, {guess}",
                search.name
            );
            registry.on_sizes(name, move |chains, loops| {
                match search.states_of(chains, loops) > budget {
                    true => run(chains, loops),
                    false => Some(crate::game::value(chains, loops)),
                }
            });
        };
        for (words, rule) in OPENING_RULES {
            let run =
                move |chains: &[i32], loops: &[i32]| Some(with_rule(chains, loops, rule, |_| true));
            declare(format!("opens {words}"), Box::new(run));
        }
        for (words, estimate) in ESTIMATES {
            let run = move |chains: &[i32], loops: &[i32]| Some(estimate(all_left(chains, loops)));
            declare(format!("takes {words}"), Box::new(run));
        }
    }
}

pub fn add_extras(registry: &mut Registry) {
    for rule in OPENING_RULES {
        rule_beyond_depth(registry, rule, 30);
    }
}

fn rule_beyond_depth(registry: &mut Registry, (words, rule): (&str, OpeningRule), depth: i32) {
    let name = format!("searches {depth} openings deep, and then opens {words}");
    registry.on_sizes(name, move |chains, loops| {
        let exact_above = (chains.len() + loops.len()) as i32 - depth;
        Some(with_rule(chains, loops, rule, |left| left <= exact_above))
    });
}

/// Runs the DP, but opens by `rule` wherever `applies` holds for the number of components left.
fn with_rule(
    chains: &[i32],
    loops: &[i32],
    rule: OpeningRule,
    applies: impl Fn(i32) -> bool,
) -> i32 {
    value_with_choice(chains, loops, |choice: &Choice| {
        if !applies(choice.left.count()) {
            choice.best()
        } else if rule(choice.left.chains[0], choice.left.loops[0]) {
            choice.by_loop
        } else {
            choice.by_chain
        }
    })
}

/// Plays off the short chains and trusts the controlled value of the rest. Where that is below 2 it
/// is no guide, and `close_game` guesses the margin of the player in control.
fn by_controlled_value(left: Left, close_game: fn(Left) -> i32) -> i32 {
    let (short, long) = split_short(left.chains);
    let long = all_left(long, left.loops);
    let margin = match controlled(&long) {
        ..2 if long.count() > 0 => close_game(long),
        margin => margin,
    };
    after_short(short, -margin)
}

fn to_depth(game: Left, depth: i32, estimate: Estimate) -> i32 {
    fn value(
        left: Left,
        depth: i32,
        estimate: Estimate,
        known: &mut PositionTable<Option<i32>>,
    ) -> i32 {
        if depth == 0 {
            return estimate(left);
        }
        if let Some(value) = *known.cell(left) {
            return value;
        }
        let margins = openings(left, false).map(|opening| {
            let rest = value(opening.rest, depth - 1, estimate, known);
            open(opening.size, opening.is_loop, rest)
        });
        let best = margins.max().unwrap_or(0);
        *known.cell(left).insert(best)
    }
    value(game, depth, estimate, &mut PositionTable::new(game, None))
}

#[test]
fn a_search_that_reaches_the_end_is_right() {
    for (chains, loops) in super::sample_games() {
        let right = crate::game::value(chains, loops);
        assert_eq!(to_depth(all_left(chains, loops), 25, |_| 999), right);
        assert_eq!(with_rule(chains, loops, |_, _| true, |_| false), right);
    }
}
