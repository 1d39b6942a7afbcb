//! Extra mutants that widen or narrow one clause of Allcock's closed form, or of his rule for the
//! best opening.

use crate::mutants::formula::{self, Formula};
use crate::mutants::registry::Registry;
use crate::mutants::strategy::{LoopRule, Strategy, has_four, threes};
use crate::mutants::theory::{controlled, copies, split_short};

/// The words for a mistake, and the change that it makes to the right formula.
type FormulaChange = (&'static str, fn(&mut Formula));

pub fn add(registry: &mut Registry) {
    recurring(registry);
    zero_case(registry);
    bonus(registry);
    thresholds(registry);
    branches(registry);
    opening_rule(registry);
}

/// Declares a mutant that uses the changed formula where `applies` holds for the long components,
/// and the right formula elsewhere.
fn declare(
    registry: &mut Registry,
    words: &str,
    applies: formula::Predicate,
    change: &dyn Fn(&mut Formula),
) {
    let mut wrong = Formula::RIGHT;
    change(&mut wrong);
    registry.on_sizes(format!("closed form: {words}"), move |chains, loops| {
        let is_wrong = applies(split_short(chains).1, loops);
        let formula = if is_wrong { &wrong } else { &Formula::RIGHT };
        Some(formula.value(chains, loops))
    });
}

fn everywhere(registry: &mut Registry, words: &str, change: &dyn Fn(&mut Formula)) {
    declare(registry, words, |_, _| true, change);
}

/// Model-written solvers made these mistakes again and again, so they have high weights.
fn recurring(registry: &mut Registry) {
    registry.with_weight(8, |registry| {
        zero_case_asks(registry, "any loop", |_, loops| loops.is_empty())
    });
    let mistakes: [(&str, LoopRule); 2] = [
        ("but not at a controlled value of -1", |left| {
            (Strategy::RIGHT.level)(left) && controlled(left) != -1
        }),
        ("but at -1 only with two components left", |left| {
            (Strategy::RIGHT.level)(left) && (controlled(left) != -1 || left.count() == 2)
        }),
    ];
    for mistake in mistakes {
        registry.with_weight(20, |registry| when_level(registry, mistake));
    }
}

/// Declares a mutant with a wrong opening rule for controlled values from -1 to 1.
fn when_level(registry: &mut Registry, (when, level): (&str, LoopRule)) {
    let right = Strategy::RIGHT;
    Strategy { level, ..right }.add_to(registry, &format!("level, opens a loop {when}"));
}

/// Declares a mutant that trusts a controlled value of 0 if the position has `what`. The right
/// formula asks for a 4-loop.
fn zero_case_asks(registry: &mut Registry, what: &str, lacks_it: formula::Predicate) {
    let words = format!("a controlled value of 0 asks for {what}");
    let has_no_four = |_: &[i32], loops: &[i32]| copies(loops, 4) == 0;
    declare(registry, &words, has_no_four, &|formula| {
        formula.zero_case = |_| true;
        formula.exception = lacks_it;
    });
}

fn zero_case(registry: &mut Registry) {
    let instead: [(&str, formula::Predicate); 3] = [
        ("a 4-loop or a 6-loop", |_, loops| {
            loops.first().is_none_or(|&size| size > 6)
        }),
        ("a 4-loop or a 4-chain", |chains, loops| {
            copies(chains, 4) + copies(loops, 4) == 0
        }),
        ("a 4-loop or no loop", |_, loops| loops.first() > Some(&4)),
    ];
    for (what, lacks_it) in instead {
        zero_case_asks(registry, what, lacks_it);
    }
    let exceptions: [(&str, formula::Predicate); 10] = [
        ("any position with three or more 3-chains", |chains, _| {
            copies(chains, 3) > 2
        }),
        (
            "two 3-chains, other chains and one loop",
            |chains, loops| copies(chains, 3) == 2 && loops == [4],
        ),
        (
            "two 3-chains and a single 4-loop among others",
            |chains, loops| chains == [3, 3] && copies(loops, 4) == 1,
        ),
        ("two 3-chains and only 4-loops", |chains, loops| {
            chains == [3, 3] && loops.last() == Some(&4)
        }),
        ("any two chains and one loop", |chains, loops| {
            chains.len() == 2 && loops == [4]
        }),
        ("any three components", |chains, loops| {
            chains.len() + loops.len() == 3
        }),
        ("any position with one loop", |_, loops| loops == [4]),
        ("any position with only 3-chains", |chains, _| {
            chains.last() == Some(&3)
        }),
        ("any position with two chains", |chains, _| {
            chains.len() == 2
        }),
        ("any position with only 4-loops", |_, loops| {
            loops.last() == Some(&4)
        }),
    ];
    for (what, case) in exceptions {
        let words = format!("the exception is {what}");
        everywhere(registry, &words, &|formula| formula.exception = case);
    }
}

fn bonus(registry: &mut Registry) {
    let lost: [(&str, formula::Predicate); 7] = [
        ("beside a 4-loop", |_, loops| copies(loops, 4) > 0),
        ("beside only 4-loops", |_, loops| loops.last() == Some(&4)),
        ("beside a loop of 8 or more", |_, loops| {
            loops.last() >= Some(&8)
        }),
        ("beside one loop", |_, loops| loops.len() == 1),
        ("beside several loops", |_, loops| loops.len() > 1),
        ("by one 3-chain", |chains, _| chains.len() == 1),
        ("by three or more 3-chains", |chains, _| chains.len() > 2),
    ];
    for (when, case) in lost {
        let words = format!("the bonus of 6 is not earned {when}");
        declare(registry, &words, case, &|formula| {
            formula.bonus_with_threes = 4
        });
    }
    let gained: [(&str, formula::Predicate); 6] = [
        ("the longest chain has 4", |chains, loops| {
            chains.last() == Some(&4) && !loops.is_empty()
        }),
        ("there is one chain", |chains, loops| {
            chains.len() == 1 && !loops.is_empty()
        }),
        ("loops outnumber chains", |chains, loops| {
            loops.len() > chains.len()
        }),
        ("3-chains are the majority", |chains, _| {
            2 * copies(chains, 3) > chains.len()
        }),
        ("a loop is the largest", |chains, loops| {
            loops.last() > chains.last()
        }),
        ("3-chains stand alone", |chains, loops| {
            chains.last() == Some(&3) && loops.is_empty()
        }),
    ];
    for (when, case) in gained {
        let words = format!("the usual bonus is 6 when {when}");
        declare(registry, &words, case, &|formula| formula.bonus = 6);
    }
}

fn thresholds(registry: &mut Registry) {
    for least in [-4, -3, 3] {
        let words = format!("the controlled value is trusted from {least} up");
        everywhere(registry, &words, &|formula| formula.trusted_from = least);
    }
    for least in [-8, -4, -1, 3, 4, 5, 6, 8] {
        let words = format!("the rule for 4-loops applies from {least} up");
        everywhere(registry, &words, &|formula| formula.fours_from = least);
    }
    for weight in [1, 3, 6] {
        let words = format!("a 4-loop adds {weight} to the controlled value");
        everywhere(registry, &words, &|formula| {
            formula.weight_of_fours = weight
        });
    }
    let mistakes: [FormulaChange; 9] = [
        (
            "up to two 3-chains are special at size 3 mod 4",
            |formula| formula.like_no_three = |threes, size| threes <= 2 && size % 4 == 3,
        ),
        ("a single 3-chain is special at size 3 mod 8", |formula| {
            formula.like_no_three = |threes, size| threes == 1 && size % 8 == 3
        }),
        ("a single 3-chain is special at size 7 mod 8", |formula| {
            formula.like_no_three = |threes, size| threes == 1 && size % 8 == 7
        }),
        (
            "a single 3-chain is also special at size 0 mod 4",
            |formula| formula.like_no_three = |threes, size| threes == 1 && (size + 1) % 4 < 2,
        ),
        (
            "a single 3-chain is also special at size 2 mod 4",
            |formula| formula.like_no_three = |threes, size| threes == 1 && size % 4 > 1,
        ),
        ("8-loops are counted among the 4-loops", |formula| {
            formula.count_fours = |_, loops| copies(loops, 4) + copies(loops, 8)
        }),
        ("4-loops are counted up to 1", |formula| {
            formula.count_fours = |_, loops| copies(loops, 4).min(1)
        }),
        ("4-loops are counted up to 2", |formula| {
            formula.count_fours = |_, loops| copies(loops, 4).min(2)
        }),
        ("4-loops are counted modulo 4", |formula| {
            formula.count_fours = |_, loops| copies(loops, 4) % 4
        }),
    ];
    for (words, change) in mistakes {
        everywhere(registry, words, &change);
    }
}

/// These mutants have one wrong entry in the table of margins, in just one branch of their code.
fn branches(registry: &mut Registry) {
    let branches: [(&str, formula::Predicate); 3] = [
        ("only loops", |chains, _| chains.is_empty()),
        ("only chains of 4 or more", |chains, _| {
            chains.first() > Some(&3)
        }),
        ("some 3-chain", |chains, _| chains.first() == Some(&3)),
    ];
    let mistakes: [FormulaChange; 10] = [
        ("the entry 3 is 1", |formula| formula.odd = [1, 1]),
        ("the entry 1 is 3", |formula| formula.odd = [3, 3]),
        ("the entry 4 is 0", |formula| formula.zero_mod_four = [0, 0]),
        ("the entry 0 is 4", |formula| formula.zero_mod_four = [4, 4]),
        ("the entry 2 is 0", |formula| formula.two_mod_four = 0),
        ("any 4-loops count as an odd number", |formula| {
            formula.parities = |fours| [fours.min(1); 2]
        }),
        ("the distance is at most 2", |formula| {
            formula.distance = |value| formula::distance::<8>(value).min(2)
        }),
        ("the distance is not folded", |formula| {
            formula.distance = |value| value.abs()
        }),
        ("a controlled value of 0 is trusted", |formula| {
            formula.zero_case = |_| true
        }),
        ("a controlled value of 1 is trusted", |formula| {
            formula.trusted_from = 1
        }),
    ];
    for (branch, applies) in branches {
        for (words, change) in mistakes {
            declare(
                registry,
                &format!("with {branch}, {words}"),
                applies,
                &change,
            );
        }
    }
}

fn opening_rule(registry: &mut Registry) {
    let right = Strategy::RIGHT;
    let mistakes: [(&str, LoopRule); 4] = [
        ("before up to two 3-chains", |left| {
            left.chains == [3] || left.chains == [3, 3]
        }),
        ("before only 3-chains", |left| {
            left.chains.last() == Some(&3)
        }),
        ("unless it is a 4-loop", |left| {
            left.chains == [3] && !has_four(left)
        }),
        ("if there are several", |left| {
            left.chains == [3] && left.loops.len() > 1
        }),
    ];
    for (when, ahead) in mistakes {
        Strategy { ahead, ..right }.add_to(registry, &format!("ahead, opens a loop {when}"));
    }
    let mistakes: [(&str, LoopRule); 6] = [
        ("unless the chains are three 3-chains", |left| {
            has_four(left) && left.chains != [3; 3]
        }),
        ("unless it is the only one", |left| {
            has_four(left) && left.loops.len() > 1
        }),
        ("unless four components are left", |left| {
            has_four(left) && left.count() != 4
        }),
        ("unless two 3-chains are left", |left| {
            (Strategy::RIGHT.level)(left) && threes(left) != 2
        }),
        ("but not at a controlled value of 1", |left| {
            (Strategy::RIGHT.level)(left) && controlled(left) != 1
        }),
        ("also if it is a 6-loop", |left| {
            (Strategy::RIGHT.level)(left) || left.loops[0] == 6
        }),
    ];
    mistakes
        .into_iter()
        .for_each(|mistake| when_level(registry, mistake));
    let mistakes: [(&str, LoopRule); 6] = [
        ("of any size", |left| {
            threes(left) == 1 && left.boxes % 4 == 3
        }),
        ("at size 3 mod 8", |left| {
            has_four(left) && threes(left) == 1 && left.boxes % 8 == 3
        }),
        ("at size 7 mod 8", |left| {
            has_four(left) && threes(left) == 1 && left.boxes % 8 == 7
        }),
        ("before an odd count of 3-chains", |left| {
            has_four(left) && threes(left) % 2 == 1 && left.boxes % 4 == 3
        }),
        ("if it is the only 4-loop", |left| {
            (Strategy::RIGHT.behind)(left) && copies(left.loops, 4) == 1
        }),
        ("if there are several 4-loops", |left| {
            (Strategy::RIGHT.behind)(left) && copies(left.loops, 4) > 1
        }),
    ];
    for (when, behind) in mistakes {
        Strategy { behind, ..right }.add_to(registry, &format!("behind, opens a loop {when}"));
    }
}
